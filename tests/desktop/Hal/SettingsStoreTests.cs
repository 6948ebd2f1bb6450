namespace RelayBc.Tests.Hal;

/// <summary>The store takes any bytes as settings, so these use short ones.</summary>
[TestClass]
public class SettingsStoreTests
{
    private static readonly byte[] Old = [.. "RB old"u8];
    private static readonly byte[] New = [.. "RB newer"u8];

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void APowerCutAtAnyByteOfASwitchLeavesTheSettingsAndEitherState(bool keepsOff)
    {
        List<bool> states = [];
        for (int cut = 0; cut <= 2 * (Old.Length + 12); cut++)
        {
            Flash flash = Holding(Old, isKeptOff: !keepsOff);
            flash.CutAfter(cut, store => store.SaveSwitch(keepsOff));
            bool state = Booted(flash, Old).IsKeptOff;
            states.Add(state);

            // The boot has settled it: damage to either slot now changes nothing.
            flash.Slots[cut % 2]![0] ^= 1;
            Assert.AreEqual(state, Booted(flash, Old).IsKeptOff, $"cut at {cut}");
        }

        Assert.AreEqual((!keepsOff, keepsOff), (states[0], states[^1]));
    }

    [TestMethod]
    public void NoPowerCutInASaveOrInTheBootAfterItEndsAKeptOff()
    {
        int length = New.Length + 12;
        for (int cut = 0; cut <= 2 * length; cut++)
        {
            for (int secondCut = 0; secondCut <= length; secondCut++)
            {
                Flash flash = Holding(Old, isKeptOff: true);
                flash.CutAfter(cut, store => store.Save(New));
                flash.CutAfter(secondCut, store =>
                {
                    store.Load();
                    store.BringIntoStep();
                });
                Assert.IsTrue(Booted(flash, cut < length ? Old : New).IsKeptOff);
            }
        }
    }

    [TestMethod]
    [DataRow(0, 1)]
    [DataRow(1, 1)]
    [DataRow(0, int.MaxValue)]
    [DataRow(1, int.MaxValue)]
    [DataRow(1, -1)]
    public void TheLaterSequenceNumberHoldsThroughItsWrap(int newSlot, int oldSequence)
    {
        var flash = new Flash();
        flash.Slots[1 - newSlot] = SlotRecord.Of(oldSequence, false, Old, null).Bytes;
        flash.Slots[newSlot] = SlotRecord.Of(oldSequence + 1, false, New, null).Bytes;
        Booted(flash, New);
        CollectionAssert.AreEqual(flash.Slots[0], flash.Slots[1]);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void ABitFlippedInBothSlotsLosesTheSettingsButNotTheSwitch(bool isKeptOff)
    {
        for (int at = 0; at < Old.Length + 8; at++)
        {
            Flash flash = Holding(Old, isKeptOff);
            Array.ForEach(flash.Slots, slot => slot![at] ^= 4);
            SettingsStore store = Booted(flash, null);
            Assert.IsTrue(store.IsLost);
            Assert.ThrowsExactly<InvalidOperationException>(() => store.SaveSwitch(!isKeptOff));
            store.Save(New);
            Assert.AreEqual((isKeptOff, false), (Booted(flash, New).IsKeptOff, store.IsLost), $"byte {at}");
        }
    }

    [TestMethod]
    public void OfTwoRecordsWithOneSequenceNumberTheFirstHolds()
    {
        Flash flash = Holding(Old, isKeptOff: false);
        flash.Slots[1] = Holding(New, isKeptOff: false).Slots[1];
        Booted(flash, Old);
    }

    [TestMethod]
    public void SlotsThatEndAfterTheMarkAreStillKeptOff()
    {
        Flash flash = Holding(Old, isKeptOff: true);
        flash.Slots[0] = flash.Slots[1] = flash.Slots[0]![..8];
        Assert.IsTrue(Booted(flash, null).IsKeptOff);
    }

    /// <summary>The CRC-32 of four erased bytes is four erased bytes.</summary>
    [TestMethod]
    public void ErasedBytesAreNoRecord()
    {
        var flash = new Flash();
        flash.Slots[0] = flash.Slots[1] = Convert.FromHexString("FFFFFFFFFFFFFFFF");
        Assert.IsTrue(Booted(flash, null).IsLost);
    }

    [TestMethod]
    [DataRow(new byte[] { 1 })]
    [DataRow(new byte[] { 0, 0 })]
    public void OnlyOneZeroByteStandsForTheBuiltInProfile(byte[] settings)
        => Booted(Holding(settings, isKeptOff: false), settings);

    [TestMethod]
    public void TheHeartBeatsBeforeEachReadAndAfterEachWrite()
    {
        var flash = new Flash();
        new SettingsStore(flash, flash).Save(Old);
        Assert.MatchesRegex("^(B+R){2}B*(WB+){2}(RB+){2}$", flash.Calls);
    }

    [TestMethod]
    public void AFlashThatCannotBeReadCountsAsKeptOff()
    {
        SettingsStore store = Booted(new Flash { UnreadableSlot = 1 }, null);
        Assert.AreEqual((true, true), (store.IsLost, store.IsKeptOff));
    }

    [TestMethod]
    public void ARepeatedSwitchWritesOnlyToMendASlot()
    {
        Flash flash = Holding(Old, isKeptOff: true);
        byte[] before = flash.Slots[0]!;
        new SettingsStore(flash).SaveSwitch(true);
        Assert.AreSame(before, flash.Slots[0]);

        flash.Slots[1] = null;
        new SettingsStore(flash).SaveSwitch(true);
        CollectionAssert.AreEqual(flash.Slots[0], flash.Slots[1]);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void TheStartIsAgreedOnlyIfBothSlotsHaveIt(bool isKeptOff)
    {
        Flash flash = Holding(Old, isKeptOff);
        var store = new SettingsStore(flash);
        CollectionAssert.AreEqual(Old[..4], store.AgreedStart(4));
        flash.Slots[1] = flash.Slots[1]![..^4];
        CollectionAssert.AreEqual(Old, store.AgreedStart(Old.Length));
        Assert.IsNull(store.AgreedStart(Old.Length + 1));
        flash.Slots[1]![^1] ^= 1;
        Assert.IsNull(store.AgreedStart(Old.Length));
    }

    private static Flash Holding(byte[] settings, bool isKeptOff)
    {
        var flash = new Flash();
        new SettingsStore(flash).Save(settings);
        new SettingsStore(flash).SaveSwitch(isKeptOff);
        return flash;
    }

    private static SettingsStore Booted(Flash flash, byte[]? expected)
    {
        var store = new SettingsStore(flash);
        CollectionAssert.AreEqual(expected, store.Load());
        Assert.IsTrue(store.BringIntoStep());
        return store;
    }

    private sealed class Flash : ISettingsSlots, IHeartbeat
    {
        private int _bytesLeft = int.MaxValue;

        public byte[]?[] Slots { get; } = new byte[]?[2];

        /// <summary>A letter for each beat, read and write.</summary>
        public string Calls { get; private set; } = "";

        public int UnreadableSlot { get; set; } = -1;

        /// <summary>Loses power once so many bytes have been written.</summary>
        public void CutAfter(int bytes, Action<SettingsStore> work)
        {
            _bytesLeft = bytes;
            try
            {
                work(new SettingsStore(this));
            }
            catch (IOException) when (_bytesLeft < 0)
            {
                // The power is off.
            }

            _bytesLeft = int.MaxValue;
        }

        public void Beat() => Calls += "B";

        public byte[]? Read(int slot)
        {
            Calls += "R";
            return slot == UnreadableSlot ? throw new IOException() : Slots[slot];
        }

        public void Write(int slot, byte[] bytes)
        {
            Calls += "W";
            Slots[slot] = [.. bytes.Take(_bytesLeft)];
            _bytesLeft -= bytes.Length;
            if (_bytesLeft < 0)
            {
                throw new IOException();
            }
        }
    }
}
