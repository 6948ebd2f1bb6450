using System.Text.Json;
using RelayBc.Tests.Bench;

namespace RelayBc.Tests.Firmware;

[TestClass]
public class HealthTests : Scratch
{
    private static readonly ProfileDraft Still = Delivery.Esp32.With("fading", "none");

    [TestMethod]
    [DataRow("", "healthy")]
    [DataRow("code-gap-db=8 feedback-every=20", "healthy")]
    [DataRow("duty-cycle=50% duty-window=1s", "healthy")]
    [DataRow("duty-cycle=10% duty-window=3600s", "resting")]
    [DataRow("transmit=false", "switched off")]
    [DataRow(
        "lifetime-blocks=2 link-latency=30ms",
        "no block has arrived for 6 s: the radio reports, but puts no schedule on air")]
    [DataRow("gain-sr=1e-6", "no block has arrived for 6 s: no tag answers")]
    [DataRow("gain-sr=1e-6 tags=3 protocol=1", "no tag answers")]
    [DataRow("code-gap-db=55", "no block has arrived for 6 s: the receiver reports failures")]
    [DataRow("protocol=1 feedback-delay=2", "no outcome has come for 6 s")]
    public void TroubleIsNamedWithItsLikelyCause(string world, string trouble)
    {
        BoardState state = NewBoard(Still.WithAll(world)).After(600);
        Assert.Contains(trouble, HealthText.Summary(state));
        Assert.AreEqual(trouble == "healthy", HealthText.LikelyCause(state) == null);
    }

    [TestMethod]
    [DataRow("fading=rician", "Healthy")]
    [DataRow("interference=20%", "Interference")]
    [DataRow("interference=30% interference-burst=5 interference-hits=pilot", "Interference")]
    [DataRow("relay-distortion=-22dB", "WeakRelayHop")]
    [DataRow("carrier-leakage=-85dB", "WeakTagHop")]
    [DataRow("traffic=10%", "NoData")]
    [DataRow("traffic=10% idle-tag=pilot protocol=3", "NoData")]
    [DataRow("traffic=10% idle-tag=pilot idle-outcome=lost", "Interference")]
    public void ALinkThatLosesMuchIsNotCalledHealthy(string world, string state)
        => Assert.AreEqual(state, $"{NewBoard(Still.WithAll(world)).After(5000).Link!.Health.State}");

    [TestMethod]
    public void ARestSaysHowLongItHasToGo()
    {
        Health health = NewBoard(Still.WithAll("duty-cycle=10% duty-window=3600s")).After(1000).Link!.Health;
        Assert.AreEqual(LinkState.Resting, health.State);
        Assert.AreEqual(54 * 60 - 10, health.Seconds, 1);
    }

    [TestMethod]
    public void EveryFaultHasItsWords()
    {
        bool IsUnknown(Fault fault) => StatusText.Describe(fault).Contains("newer than");
        Assert.AreEqual("", string.Join(' ', Enum.GetValues<Fault>().Where(IsUnknown)));
        Assert.IsTrue(IsUnknown((Fault)200));
    }

    [TestMethod]
    public void EachTroubleThatComesAndGoesIsFollowed()
    {
        FirmwareOnRadio board = NewBoard(Still);
        LinkState After(int blocks) => board.After(blocks).Link!.Health.State;
        Assert.AreEqual((LinkState.Starting, LinkState.Healthy), (After(0), After(200)));

        board.Radio.Reporter.HearsReceiver = false;
        Assert.AreEqual((LinkState.Healthy, LinkState.NoFeedback), (After(50), After(100)));
        Assert.AreEqual(TransmitSwitch.BackedOff, board.After(300).Link!.Transmitter);

        board.Radio.Reporter.HearsReceiver = true;
        board.Radio.Air.Tags[0].PayloadDraw = 1e3;
        Assert.AreEqual(LinkState.TagBrownsOut, After(200));
        board.Radio.Air.Tags[0].PayloadDraw = 1;

        // The next beacon is under a second away, and the missed pilots fade from the health in another.
        Assert.AreEqual(LinkState.Healthy, After(200));

        board.Hardware.Now += 3_000_000;
        Assert.AreEqual("no report has come from the radio for 3 s", HealthText.Summary(board.After(0)));
    }

    [TestMethod]
    [DataRow("protocol=1", 0)]
    [DataRow("protocol=2 tags=3", 0)]
    [DataRow("traffic=10% idle-tag=pilot", 0.05)]
    [DataRow("feedback-every=10 feedback-delay=3", 0.02)]
    public void TheTotalsAreWhatTheWorldSaw(string world, double tolerance)
    {
        FirmwareOnRadio board = NewBoard(Delivery.Esp32.WithAll(world));
        var tally = new Tally(board.Radio.Air.Tags.Length);
        Array.ForEach(board.Run(10_000), block => tally.Add(block, InjectedFault.None));
        Health health = board.After(0).Link!.Health;
        Assert.AreEqual(10_000, health.Blocks);
        Assert.AreEqual(tally.BitsDelivered, health.DeliveredBits, 600 + tolerance * tally.BitsDelivered);

        // While a few outcomes suggest a floor, a missed pilot is not counted.
        Assert.IsInRange(0.95 * tally.BrownOuts, tally.BrownOuts, health.BrownOuts);
        Assert.IsTrue(tolerance > 0 || Math.Abs(tally.Outages - health.Failures) <= 1);
    }

    [TestMethod]
    public void EachTagHasItsStateAndItsLearntMargins()
    {
        FirmwareOnRadio board = NewBoard(Still.WithAll("tags=3 tag-positions=0,0,0,1,-50,0 code-gap-db=6"));
        board.Radio.Air.Tags[1].PayloadDraw = 1e3;
        TagHealth[] tags = board.After(3000).Link!.Tags;
        TagCondition[] expected = [TagCondition.Served, TagCondition.BrownsOut, TagCondition.NeverHeard];
        CollectionAssert.AreEqual(expected, tags.Select(tag => tag.Condition).ToArray());
        Assert.AreEqual(6, tags[0].RateOffsetDb, 0.4);
        Assert.AreEqual(76.5, tags[0].RoundTripDb, 0.3);
    }

    [TestMethod]
    public void BeingAskedInEveryBlockDelaysNoSchedule()
    {
        FrameType[] requests =
            [FrameType.StatusRequest, FrameType.PaceRequest, FrameType.HealthRequest, FrameType.TagRequest];
        OnAir[] blocks = Play.Blocks(Delivery.Esp32, 3000, (run, block) =>
        {
            byte[] request = Wire.NewFrame(requests[block % requests.Length], Wire.RequestLength);
            new Crc16().Seal(request);
            run.SendToController(request);
        });
        Assert.AreEqual(1, blocks.Max(block => block.ScheduleAge));
    }

    [TestMethod]
    public void TheSecondLinkTakesSettingsToo()
    {
        FirmwareOnRadio board = NewBoard(Still);
        board.After(50);
        byte[] settings = SettingsCodec.Encode(Still.With("tags", 2).Build().Settings);
        board.Client.WriteSettings(settings);
        CollectionAssert.AreEqual(settings, board.Client.ReadSettings());
        Assert.HasCount(2, board.After(0).Link!.Tags);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = "skipped: this needs a Linux pseudo-terminal")]
    public void AWatchIsLoggedAsCsvOrJson()
    {
        using var board = new PseudoTerminalBoard();
        string watch = $"status --port {board.Port} --watch --looks 3 --interval 10ms";
        Assert.MatchesRegex("health +(starting|no report)", Succeed($"{watch} --log @log.csv"));
        List<string> loggedStates = Rows(Read("log.csv")).ConvertAll(row => row["tag0_state"]);
        CollectionAssert.AreEqual(Enumerable.Repeat("never-heard", 3).ToList(), loggedStates);

        JsonElement printed = JsonDocument.Parse(Succeed($"{watch} --log @log.json --format json")).RootElement;
        Assert.AreEqual(0, printed.GetProperty("blocks").GetInt32());
        Assert.AreEqual(3, JsonDocument.Parse(Read("log.json")).RootElement.GetArrayLength());
        Refused($"status --port {board.Port} --log @log.csv", "needs --watch");
    }

    private static FirmwareOnRadio NewBoard(ProfileDraft draft) => new(draft.Build());
}
