namespace RelayBc.Tests;

[TestClass]
public class FrameFuzzTests
{
    private static readonly Crc16 Crc = new();

    [TestMethod]
    [DataRow(Wire.RequestLength)]
    [DataRow(Wire.ReplyLength)]
    public void EveryWholeFrameIsFoundAmongNoiseHoweverTheBytesArrive(int length)
    {
        var (random, line, impostors) = (new Random(length), new ByteQueue(), 0);
        var reader = new FrameReader(new MemoryLink(line, _ => { }), Crc, length);
        for (int i = 0; i < 2000; i++)
        {
            byte[] frame = RandomFrame(random, length);
            byte[] damaged = RandomFrame(random, length);
            damaged[random.Next(length)] ^= (byte)(1 << random.Next(8));
            byte[] noise = [.. Enumerable.Range(0, random.Next(40)).Select(_ => random.Next(4) == 0 ? Wire.Sync : (byte)random.Next(256))];
            List<byte[]> found = [];
            foreach (byte[] piece in noise.Concat(damaged).Concat(frame).Chunk(random.Next(1, 50)))
            {
                for (line.Add(piece); line.Count > 0;)
                {
                    found.AddRange(reader.Next() ? [[.. reader.Frame]] : []);
                }
            }

            CollectionAssert.AreEqual(frame, found[^1]);
            impostors += found.Count - 1;
        }

        // Some 16,000 false starts, each with a chance of 1 in 65,536.
        Assert.IsLessThanOrEqualTo(2, impostors);
    }

    [TestMethod]
    [DataRow("esp32")]
    [DataRow("esp32-exact")]
    [DataRow("paper-30w")]
    public void NoWellFormedFrameMakesTheControllerThrowOrBreakALimit(string name) => new Rewritten(Esp32Arithmetic.Apply).Run(
        (string board) =>
        {
            var (random, schedule, line, schedules) = (new Random(1), new Schedule(), new ByteQueue(), 0);
            DeviceSettings settings = ProfileFile.Load(board).With("tags", 3).Build().Settings;
            var hardware = new SimulatedBoard();
            new SettingsStore(hardware).Save(SettingsCodec.Encode(settings));
            var application = new Application(new MemoryLink(line, Check), hardware, hardware, hardware);
            application.Start();
            for (int i = 0; i < 100_000; i++)
            {
                byte[] frame = RandomFrame(random, Wire.RequestLength);
                frame[1] = (byte)(random.Next(10) == 0 ? random.Next(0x10, 0x20) : 0x11);
                (frame[2], frame[3]) = random.Next(50) == 0 ? (frame[2], frame[3]) : frame[1] == 0x11 ? ((byte)i, (byte)(i >> 8)) : (frame[2], (byte)random.Next(6));
                frame[12] &= (byte)(random.Next(20) == 0 ? 0xFF : 0x11);
                frame[13] |= (byte)(random.Next(2) * 15);
                Crc.Seal(frame);
                line.Add(frame);
                application.Poll();
                Assert.AreNotEqual(Fault.GuardRefused, application.Status.LastFault);
            }

            Assert.IsGreaterThan(50_000, schedules);

            void Check(byte[] frame)
            {
                if (frame[1] == (byte)FrameType.Schedule)
                {
                    schedules++;
                    Assert.IsTrue(schedule.Read(frame, Crc));
                    Assert.AreEqual(Violation.None, Guard.Check(settings.NewLink(), schedule.Allocation));
                }
            }
        },
        name);

    private static byte[] RandomFrame(Random random, int length)
    {
        byte[] frame = new byte[length];
        random.NextBytes(frame);
        frame[0] = Wire.Sync;
        Crc.Seal(frame);
        return frame;
    }
}
