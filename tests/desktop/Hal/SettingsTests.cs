namespace RelayBc.Tests.Hal;

[TestClass]
public class SettingsTests
{
    [TestMethod]
    [DataRow(0, false)]
    [DataRow(0, true)]
    [DataRow(1, false)]
    [DataRow(1, true)]
    public void APowerCutAtAnyByteLeavesTheOldOrTheNew(int earlierSaves, bool truncates)
    {
        byte[] old = earlierSaves == 0 ? BuiltInProfile.Bytes() : Encoded("paper-20w");
        (byte[] next, byte[] last) = (Encoded("esp32-exact"), Encoded("paper-30w"));
        HashSet<bool> sawNew = [];
        for (int cut = 0; cut <= 2 * (next.Length + 8); cut++)
        {
            var flash = new FailingFlash(truncates);
            Enumerable.Range(0, earlierSaves).ToList().ForEach(_ => flash.Save(old, int.MaxValue));
            flash.Save(next, cut);
            var found = new StoredSettings(flash);
            Assert.IsTrue(found.Bytes.SequenceEqual(old) || found.Bytes.SequenceEqual(next), $"cut at {cut}");
            Assert.AreNotEqual(Fault.SettingsUnreadable, found.Fault);
            sawNew.Add(found.Bytes.SequenceEqual(next));

            // A second cut, before the first was mended.
            flash.Save(last, 20);
            var after = new StoredSettings(flash);
            CollectionAssert.AreEqual(found.Bytes, after.Bytes, $"cut at {cut}, and again");
            Assert.AreNotEqual(Fault.SettingsUnreadable, after.Fault);
        }

        Assert.HasCount(2, sawNew);
    }

    [TestMethod]
    public void WhateverTheDecoderAcceptsCanRun() => new Rewritten(Esp32Arithmetic.Apply).Run(() =>
    {
        var (random, accepted, crc) = (new Random(1), 0, new Crc16());
        var writer = new ScheduleWriter(crc);
        for (int i = 0; i < 6000; i++)
        {
            byte[] bytes = i % 2 == 0 ? Encoded("esp32-qam") : Encoded("paper-30w");
            Array.Resize(ref bytes, random.Next(10) == 0 ? random.Next(5, 400) : bytes.Length);
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                bytes[random.Next(i % 4 < 2 ? Math.Min(bytes.Length, 140) : bytes.Length)] = (byte)random.Next(256);
            }

            Crc32.Seal(bytes);
            if (SettingsCodec.Decode(bytes) is { } settings)
            {
                accepted++;
                CollectionAssert.AreEqual(bytes, SettingsCodec.Encode(settings));
                var board = new SimulatedBoard();
                Fault fault = new SelfTest(board, board, crc, writer).Run(settings, new Status());
                Assert.AreEqual(Fault.None, fault, Convert.ToHexString(bytes));
            }

            bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
            Assert.IsNull(SettingsCodec.Decode(bytes));
        }

        Assert.IsInRange(500, 5500, accepted);
    });

    [TestMethod]
    public void TheCrcIsTheStandardOne()
    {
        byte[] record = [.. "123456789"u8, 0, 0, 0, 0];
        Crc32.Seal(record);
        Assert.AreEqual(0xCBF43926, BitConverter.ToUInt32(record, 9));
    }

    private static byte[] Encoded(string board) => SettingsCodec.Encode(ProfileFile.Load(board).Build().Settings);

    /// <summary>
    /// Loses power after so many bytes. A file is emptied before it is written; raw flash keeps its old tail.
    /// </summary>
    private sealed class FailingFlash(bool truncates) : ISettingsSlots
    {
        private readonly byte[]?[] _slots = new byte[]?[2];
        private int _bytesLeft;

        public void Save(byte[] settings, int bytesBeforeCut)
        {
            _bytesLeft = bytesBeforeCut;
            try
            {
                new SettingsStore(this).Save(settings);
            }
            catch (InvalidOperationException) when (_bytesLeft < 0)
            {
                // The store has found that its record is not there.
            }
        }

        public byte[]? Read(int slot) => _slots[slot];

        public void Write(int slot, byte[] bytes)
        {
            if (_bytesLeft >= 0)
            {
                _slots[slot] = _bytesLeft >= bytes.Length ? bytes : CutShort(bytes, _slots[slot] ?? []);
                _bytesLeft -= bytes.Length;
            }
        }

        private byte[] CutShort(byte[] bytes, byte[] old)
        {
            IEnumerable<byte> tail = truncates ? [] : old.Skip(_bytesLeft);
            return [.. bytes.Take(_bytesLeft), .. tail];
        }
    }
}
