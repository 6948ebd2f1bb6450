namespace RelayBc.Tests.Bench;

/// <summary>The two kinds of device, with no thread and no real clock.</summary>
[TestClass]
public class DeviceTimingTests
{
    private static readonly DeviceClient Requests = new(new MemoryLink(new ByteQueue(), _ => { }), default, default);

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void InLockStepEachFrameOfABurstIsAnsweredInFullBeforeTheNext(int version)
    {
        byte[] barrier = Requests.Request(FrameType.StatusRequest);
        using var port = new ScriptedPort(
            Enumerable.Range(0, 300).SelectMany(block => new[] { Report(block, version), barrier }));
        var device = new LockStepDevice(port, new SimulatedBoard(), port.Stop);
        device.Run();

        int statuses = 0;
        foreach (byte[] frame in port.Sent.Skip(1))
        {
            if (frame[1] == (byte)FrameType.Status)
            {
                Assert.AreEqual(statuses++, Parse(frame).Blocks);
            }
            else
            {
                Assert.AreEqual(statuses - 1, Wire.Get16(frame, 2));
            }
        }

        Assert.AreEqual(301, statuses);
        Assert.IsGreaterThan(2 + 2 * 300, port.Sent.Count, "a finished solve sends a second schedule");
        Assert.AreEqual(3_000_000, device.Microseconds);
    }

    [TestMethod]
    public void InLockStepDamageIsCountedAndMovesNoClock()
    {
        byte[] falseStarts = [.. Enumerable.Repeat(Wire.Sync, 5000)];
        using var port = new ScriptedPort(
            [Report(0)[..9], falseStarts, Report(1), Report(2), Requests.Request(FrameType.StatusRequest)]);
        var device = new LockStepDevice(port, new SimulatedBoard(), port.Stop);
        device.Run();
        Status status = Parse(port.Sent[^1]);
        Assert.AreEqual((2, 1, 20_000L), (status.Blocks, status.BadFrames, device.Microseconds));
    }

    [TestMethod]
    public void InLockStepABlockIsThatOfTheSettingsInUse()
    {
        byte[] settings = SettingsCodec.Encode(ProfileFile.Load("esp32").With("block", "25ms").Build().Settings);
        var writes = settings.Chunk(SettingsTransfer.WriteBytes).Select(
            (chunk, index) => Requests.Request(FrameType.SettingsWrite, index * SettingsTransfer.WriteBytes, chunk));
        using var port = new ScriptedPort(
            [Report(0), .. writes, Requests.Request(FrameType.SettingsCommit, settings.Length), Report(1)]);
        var device = new LockStepDevice(port, new SimulatedBoard(), port.Stop);
        device.Run();
        Assert.AreEqual(35_000, device.Microseconds);
    }

    [TestMethod]
    public void InRealTimeASlowerChipTakesLongerAndSaysSo()
    {
        (double fastSeconds, Status fast) = BootAt(2);
        (double slowSeconds, Status slow) = BootAt(20);
        Assert.IsGreaterThan(0.1, fastSeconds);
        Assert.AreEqual(10, slowSeconds / fastSeconds, 0.2);
        Assert.AreEqual(10, (double)slow.SelfTestMicroseconds / fast.SelfTestMicroseconds, 0.2);
    }

    /// <summary>When the status came, on a PC whose every sleep lasts as long as on Windows.</summary>
    private static (double Seconds, Status Status) BootAt(double microsecondsPerInstruction)
    {
        (double now, double sentAt) = (0, 0);
        var waiter = new Waiter(() => now, () => now += 0.0156, () => now += 0.00001);
        waiter.Pause(0);
        now = 0;
        using var port = new ScriptedPort([]) { Sending = () => sentAt = now };
        new RealTimeDevice(port, new SimulatedBoard(), microsecondsPerInstruction, waiter, port.Stop).Run();
        return (sentAt, Parse(port.Sent[^1]));
    }

    private static Status Parse(byte[] frame)
    {
        Assert.AreEqual((byte)FrameType.Status, frame[1]);
        var status = new Status();
        status.Read(frame);
        return status;
    }

    private static byte[] Report(int block, int version = 1)
    {
        byte[] frame = Wire.NewFrame(FrameType.Report, Wire.RequestLength);
        var report = new Report { Version = version, Block = block, ScheduleAge = 1 };
        (report.RoundTripLoss, report.CascadeLoss, report.RelayLoss) = (19_600, 26_900, 15_500);
        report.Write(frame, new Crc16());
        return frame;
    }
}
