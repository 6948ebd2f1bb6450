using RelayBc.World.Baselines;
using RelayBc.World.Codes;

namespace RelayBc.Tests.World;

[TestClass]
public class BaselineTests
{
    [TestMethod]
    [DataRow("esp32")]
    [DataRow("paper-30w")]
    public void WithNoFlawTheSearchedBoundIsTheExactOptimum(string board)
    {
        Profile profile = ProfileFile.Load(board).WithAll("fading=rayleigh correlation=0").Build();
        var bound = new FlawedBound(profile);
        using var channel = new FadingChannel(profile, seed: 1);
        for (int block = 0; block < 500; block++)
        {
            Gains gains = channel.Next()[0];
            SchemeBits exact = new Schemes().Evaluate(profile.LinkFor(gains));
            SchemeBits searched = bound.Evaluate(gains);
            Assert.AreEqual(exact.Best, searched.Best, 0.005 * exact.Best);
            Assert.AreEqual(exact.BackscatterOnly, searched.BackscatterOnly, 0.005 * exact.Best);
        }
    }

    [TestMethod]
    [DataRow("fading=rician k-factor=4 relay-distortion=-25dB interference=20%")]
    [DataRow("fading=rician capacitor=1uJ traffic=50% carrier-leakage=-95dB")]
    [DataRow("error-curve-db=1")]
    public void TheBestFixedScheduleDeliversOnAirWhatItIsSaidTo(string settings)
    {
        var radio = new ScriptedRadio(settings);
        BestFixed best = Find(radio.Profile, blocks: 3000);
        Assert.AreEqual(best.Bits, radio.Play(best.Schedule!, 3000).Sum(block => block.BitsDelivered));
    }

    [TestMethod]
    [DataRow("esp32", "fading=none")]
    [DataRow("esp32", "k-factor=4 hap-x=6 relay-distortion=-22dB")]
    [DataRow("esp32", "hap-x=2.5 carrier-leakage=-92dB receiver-x=60")]
    [DataRow("esp32-qam", "hap-x=5")]
    [DataRow("esp32-modem", "hap-x=6")]
    public void TheSearchMatchesABruteForce(string board, string settings)
    {
        const int blocks = 100;
        Profile profile = ProfileFile.Load(board).WithAll($"correlation=0 {settings}").Build();
        using var channel = new FadingChannel(profile, ScriptedRadio.Seed);
        Gains[] gains = [.. Enumerable.Range(0, blocks).Select(_ => channel.Next()[0])];
        var (grid, budget) = (new ScheduleGrid(profile.Settings), new LinkBudget(profile));
        Coding coding = Coding.Of(profile.Settings);
        var yields =
            from m in Enumerable.Range(1, 20)
            from carrier in grid.Powers.Where(watts => watts > 0.1 && m * watts <= 16)
            from beta in grid.Reflections
            from relay in coding.RelayLimits(m).Select(limit => grid.Relay(m, carrier, limit)).Distinct()
            let lit = gains.Where(block => beta <= budget.MostReflection(block, carrier))
            let plan = new Allocation
            {
                CarrierSubframes = m,
                RelaySubframes = 20 - m,
                CarrierWatts = carrier,
                RelayWatts = relay,
                Reflection = beta,
            }
            select coding.BestFormat(plan, [.. lit.Select(block => budget.SnrsOf(block, plan))]).Bits;
        Assert.IsInRange(0.99, 1.000001, Find(profile, blocks).Bits / yields.Max());
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("relay-distortion=-25dB carrier-leakage=-95dB")]
    [DataRow("error-curve-db=1.5")]
    public void OnAStaticChannelAFixedScheduleComesCloseToTheGenie(string flaws)
    {
        var trial = new Trial("paper-30w", $"fading=none {flaws}", Seed: 1) { Skipped = 100, Counted = 5000 };
        Assert.IsInRange(0.985, 1.005, trial.BestFixedBits() / trial.GenieBits());
    }

    [TestMethod]
    public void NoScheduleIsNamedWhereNoneDelivers()
        => Assert.AreEqual(new BestFixed(null, 0), Find(new ScriptedRadio("hap-x=100").Profile, blocks: 10));

    private static BestFixed Find(Profile profile, int blocks)
    {
        var hindsight = new Hindsight(profile, ScriptedRadio.Seed);
        using var channel = new FadingChannel(profile, ScriptedRadio.Seed);
        for (int block = 0; block < blocks; block++)
        {
            hindsight.Add(channel.Next());
        }

        return hindsight.Best(channel)!;
    }
}
