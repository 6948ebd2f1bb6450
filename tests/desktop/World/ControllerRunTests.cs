using RelayBc.World.Controllers;

namespace RelayBc.Tests.World;

[TestClass]
public class ControllerRunTests
{
    private static readonly Request Modest = new(M: 10, CarrierWatts: 0.7, RelayWatts: 0.3, Beta: 0.52, 100, Tag: 0);

    [TestMethod]
    [DataRow("esp32", 100)]
    [DataRow("esp32-qam", 100)]
    [DataRow("esp32-modem", 84)]
    public void ARequestIsRoundedDownToTheHardware(string board, int bits)
    {
        var (run, blocks) = Play(board, "", Modest);
        Assert.AreEqual((0.5, bits, 0L), (blocks[1].Beta, blocks[1].BitsDelivered, run.LimitViolations));
        Assert.AreEqual(Unit.FromDb(-1.75), blocks[1].CarrierWatts, 1e-9);
    }

    [TestMethod]
    [DataRow("max-power=0.6", "power.max")]
    [DataRow("average-power=0.49", "power.average")]
    [DataRow("relay-backoff=6", "power.relay_backoff")]
    [DataRow("min-power=0.8", "power.min")]
    [DataRow("subframes=5", "link.subframes")]
    [DataRow("beta-states=0.6,0.7", "tag.beta_states")]
    [DataRow("tag-rates=4,20", "tag.rates")]
    [DataRow("transmit=false", "air.transmit")]
    public void ARequestThatBreaksALimitIsCountedAndNotSent(string settings, string limit)
    {
        var (run, blocks) = Play("esp32", settings, Modest);
        Assert.AreEqual((0L, limit), run.FirstViolation);
        Assert.AreEqual((blocks.Length - 1L, 0), (run.LimitViolations, blocks.Sum(block => block.M)));
    }

    [TestMethod]
    [DataRow("max-on-time=20ms min-off-time=30ms", ".##...##...#")]
    [DataRow("duty-cycle=50% duty-window=60ms", ".###...###..")]
    [DataRow("link-latency=20ms", "...#########")]
    public void TimeOnAirFollowsTheLimitsAndTheLatency(string settings, string onAir) => Assert.AreEqual(
        onAir, string.Concat(Play("esp32", settings, Modest).Blocks.Select(block => block.M > 0 ? '#' : '.')));

    [TestMethod]
    public void TheRadioTakesTheNearestOfTwoLevelsWithinTheWiresResolution()
    {
        // These levels are 0.23 uW apart, and the wire's unit is 1 uW.
        Profile profile = ProfileFile.Load("esp32").WithAll("max-power=100uW min-power=90uW power-step=0.01").Build();
        var radio = new Radio(profile, new MemoryLink(new ByteQueue(), _ => { }), seed: 1);
        var schedule = new Schedule { Answers = radio.Block, Lifetime = 1 };
        schedule.Allocation.Set(20, 0, 95e-6, 0, 0.5);
        radio.Take(schedule);
        Assert.AreEqual(95e-6, radio.RunBlock([profile.Scenario.MeanGains(0)]).CarrierWatts, 0.12e-6);
    }

    private static (ControllerRun Run, OnAir[] Blocks) Play(string board, string settings, Request request)
    {
        Profile profile = ProfileFile.Load(board).WithAll($"fading=none {settings}".Trim()).Build();
        var run = new ControllerRun(profile, seed: 1, new Constant(request));
        return (run, [.. Enumerable.Range(0, 12).Select(_ => run.Step([profile.Scenario.MeanGains(0)]))]);
    }

    private sealed class Constant(Request request) : IController
    {
        public Request Answer(long block, Report report) => request;
    }
}
