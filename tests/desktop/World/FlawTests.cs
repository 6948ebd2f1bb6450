using RelayBc.World.Baselines;
using RelayBc.World.Codes;

namespace RelayBc.Tests.World;

/// <summary>Each flaw against a schedule that is made by hand.</summary>
[TestClass]
public class FlawTests
{
    private static readonly FixedSchedule Good = new(Tag: 0, M: 14, CarrierWatts: 1, RelayWatts: 0.3, Beta: 0.8, 300);
    private static readonly FixedSchedule ShortProbe = new(Tag: 0, M: 1, CarrierWatts: 1, RelayWatts: 0, Beta: 0.05, 0);

    [TestMethod]
    [DataRow(0.1, 1, 1 / 0.9)]
    [DataRow(0.3, 5, 5)]
    public void InterferenceHasItsShareAndItsBursts(double share, int burst, double meanBurst)
    {
        OnAir[] blocks = new ScriptedRadio($"interference={share} interference-burst={burst}").Play(Good, 40_000);
        int lost = blocks.Count(block => block.BitsDelivered == 0);
        int bursts = blocks.Zip(blocks.Skip(1)).Count(pair => !pair.First.Jammed && pair.Second.Jammed);
        Assert.AreEqual(share, (double)lost / blocks.Length, 0.015);
        Assert.AreEqual(meanBurst, (double)lost / bursts, 0.05 * meanBurst);
    }

    [TestMethod]
    [DataRow("interference=1", true, true)]
    [DataRow("interference=1 interference-hits=pilot", false, false)]
    [DataRow("traffic=0", false, false)]
    [DataRow("traffic=0 idle-tag=pilot", true, false)]
    [DataRow("traffic=0 idle-tag=pilot idle-outcome=lost", true, true)]
    public void AnUnusableBlockIsReportedAsTheRadioSeesIt(string flaw, bool heard, bool hasOutcome)
    {
        var radio = new ScriptedRadio(flaw);
        Assert.AreEqual(0, radio.Play(Good, 3).Sum(block => block.BitsDelivered));
        Assert.AreEqual((heard, hasOutcome), (radio.Report.RoundTripLoss > 0, radio.Report.OutcomeAge > 0));
    }

    [TestMethod]
    public void TheGenieLosesTheBlocksThatARunLoses()
    {
        var radio = new ScriptedRadio("interference=20% traffic=60% traffic-burst=4");
        var genie = new Genie(radio.Profile, ScriptedRadio.Seed);
        foreach (OnAir block in radio.Play(Good, 500))
        {
            Assert.AreEqual(block.BitsDelivered > 0, genie.Next([radio.Gains]).Best > 0);
        }
    }

    [TestMethod]
    public void LeakageCostsTheHapAloneAndDistortionCapsTheRelay()
    {
        static Snrs Of(string flaws, double relayWatts)
        {
            var radio = new ScriptedRadio(flaws);
            return new LinkBudget(radio.Profile).SnrsOf(radio.Gains, carrierWatts: 0.5, relayWatts, reflection: 0.5);
        }

        // The noise is 1e-10 W, so this leakage doubles it at half a watt.
        Snrs clean = Of("", 1);
        Snrs leaky = Of("carrier-leakage=2e-10", 1);
        Assert.AreEqual(clean.Hap / 2, leaky.Hap, 1e-9);
        Assert.AreEqual(clean with { Hap = 0 }, leaky with { Hap = 0 });
        Assert.AreEqual(1 / (1 / clean.Relay + 0.01), Of("relay-distortion=-20dB", 1).Relay, 1e-9);
    }

    [TestMethod]
    public void ASaturatedMeterReadsLowUntilThePilotIsWeaker()
    {
        Allocation best = Schemes.Solve(new ExactSolver(), new ScriptedRadio("").Profile.MeanLink());
        Assert.AreEqual(3, ReadLowByDb("meter-saturation-db=-3", beta: best.Reflection * best.CarrierWatts), 0.01);
        Assert.AreEqual(0, ReadLowByDb("meter-saturation-db=-3", beta: 0.2), 0.01);
    }

    [TestMethod]
    public void ASteppedMeterErrsByUpToHalfAStep()
    {
        double[] errors = [.. Enumerable.Range(1, 16).Select(step => ReadLowByDb("meter-step-db=3", 0.05 * step))];
        Assert.IsInRange(1.2, 1.51, errors.Max(Math.Abs));
    }

    [TestMethod]
    [DataRow("0.01uJ", 1)]
    [DataRow("5uJ", 16)]
    public void ACapacitorNeedsALongCarrierAndThenCostsNothing(string size, int blocksToFill)
    {
        var radio = new ScriptedRadio($"capacitor={size}");
        Assert.IsFalse(radio.Play(ShortProbe, 500).Any(block => block.TagAnswered));

        // 50 µW for 7 ms, less 10 µW for 3 ms, is 0.32 µJ a block.
        OnAir[] probes = radio.Play(ShortProbe with { M = 14 }, 30);
        Assert.AreEqual(blocksToFill, Array.FindIndex(probes, block => block.TagAnswered));
        Assert.IsTrue(radio.Play(Good, 500).All(block => block.BitsDelivered > 0));
    }

    [TestMethod]
    public void ATagThatReflectsTooMuchRunsOnItsCapacitorUntilThatIsEmpty()
    {
        var radio = new ScriptedRadio("capacitor=0.3uJ");
        radio.Play(ShortProbe with { M = 16 }, 5);

        // It lacks 4.8 µW for 7 ms, which is 0.033 µJ a block.
        OnAir[] blocks = radio.Play(Good with { Beta = 0.9 }, 12);
        Assert.AreEqual(9, blocks.Count(block => block.BitsDelivered > 0));
        Assert.IsTrue(blocks[9] is { TagRanDown: true, TagAnswered: true, BrownOut: true });
        Assert.IsFalse(blocks[10].TagAnswered);
    }

    [TestMethod]
    [DataRow(0, 0.5)]
    [DataRow(1, 0.841)]
    public void ASoftCurveFollowsTheNormalDistribution(double marginDb, double delivered)
    {
        var radio = new ScriptedRadio("error-curve-db=1");
        Snrs snrs = new LinkBudget(radio.Profile).SnrsOf(radio.Gains, Good.CarrierWatts, Good.RelayWatts, Good.Beta);
        int payload = (int)Math.Round(5 * Capacity.Joint(14, 6, snrs.Over(Unit.FromDb(marginDb))).EndToEnd);
        OnAir[] blocks = radio.Play(Good with { PayloadBits = payload }, 5000);
        Assert.AreEqual(delivered, blocks.Average(block => block.BitsDelivered > 0 ? 1 : 0), 0.03);
    }

    private static double ReadLowByDb(string flaw, double beta)
    {
        var radio = new ScriptedRadio(flaw);
        radio.Play(Good with { Beta = beta }, 1);
        return radio.Report.RoundTripLoss / Report.UnitsPerDb + 2 * Unit.ToDb(radio.Gains.Sr);
    }
}
