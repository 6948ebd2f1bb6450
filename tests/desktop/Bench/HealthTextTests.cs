namespace RelayBc.Tests.Bench;

[TestClass]
public class HealthTextTests
{
    private const int Firmware11 = 0x010100;
    private const int Firmware12 = 0x010200;

    [TestMethod]
    public void EveryStateHasWordsOfItsOwnAndALikelyCause()
    {
        LinkState[] states = Enum.GetValues<LinkState>();
        string[] words = [.. states.Select(state => HealthText.Summary(Board(state)))];
        CollectionAssert.AllItemsAreUnique(words);
        Assert.IsEmpty(words.Where(text => text.Contains("newer than")));

        LinkState[] withoutCause = [.. states.Where(state => HealthText.LikelyCause(Board(state)) == null)];
        CollectionAssert.AreEqual(new[] { LinkState.Healthy, LinkState.Starting, LinkState.Stopped }, withoutCause);
    }

    [TestMethod]
    public void ARestSaysHowLongItLasts()
        => Assert.StartsWith("resting for 3240 s more", Row(Board(LinkState.Resting), "health"));

    [TestMethod]
    public void TheTableShowsOffsetsFloorsRefusalsAndTheKeptSwitch()
    {
        BoardState board = Board(LinkState.SwitchedOff);
        Assert.AreEqual("tag hop +1.0 dB, relay hop +12.5 dB, energy -0.5 dB", Row(board, "tag 0 offsets"));
        Assert.AreEqual("payloads 10%, pilots 30%", Row(board, "tag 0 error floors"));
        Assert.AreEqual($"{uint.MaxValue}", Row(board, "refused by the guard"));
        Assert.AreEqual("off, and kept off through a reset", Row(board, "transmitter"));
    }

    [TestMethod]
    public void NewColumnsFollowTheReleasedOnes()
    {
        var fields = HealthLog.Fields(Board(LinkState.SwitchedOff), default);
        var added = fields.SkipWhile(field => field.Key != "tag7_energy_offset_db").Skip(1).Take(5);
        Assert.AreEqual(
            "guard_refusals=4294967295 kept_off=1 tag0_receiver_offset_db=12.5 tag0_payload_floor=0.1 "
            + "tag0_pilot_floor=0.3",
            string.Join(' ', added.Select(field => $"{field.Key}={field.Value}")));
    }

    [TestMethod]
    public void WhatOlderFirmwareCannotSayIsNotShownAsZero()
    {
        BoardState board = Board(LinkState.Healthy, Firmware11);
        Assert.AreEqual("rate +1.0 dB, energy -0.5 dB", Row(board, "tag 0 offsets"));
        Assert.IsNull(Row(board, "tag 0 error floors"));
        Assert.IsNull(Row(board, "refused by the guard"));
        Assert.AreEqual("tag0_energy_offset_db", HealthLog.Known(HealthLog.Fields(board, default)).Keys.Last());
    }

    private static string? Row(BoardState board, string name)
        => HealthText.Rows(board).SingleOrDefault(row => row[0] == name)?[1];

    private static BoardState Board(LinkState state, int firmware = Firmware12)
    {
        var tag = new TagHealth
        {
            Condition = TagCondition.Served,
            RateOffsetDb = 1,
            ReceiverOffsetDb = 12.5,
            EnergyOffsetDb = -0.5,
            PayloadFloor = 0.1,
            PilotFloor = 0.3,
        };
        var health = new Health { State = state, Seconds = 3239.5 };
        var pace = new Pace { GuardRefusals = -1 };
        var link = new LinkReadings(health, pace, TransmitSwitch.Off, SwitchStorage.KeptOff, [tag]);
        return new BoardState(new Status { FirmwareVersion = firmware }, link);
    }
}
