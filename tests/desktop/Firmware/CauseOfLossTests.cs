namespace RelayBc.Tests.Firmware;

/// <summary>Losses that no margin mends, and the traps that a controller can fall into.</summary>
[TestClass]
public class CauseOfLossTests
{
    private static readonly ProfileDraft Still = Delivery.Esp32.With("fading", "none");

    [TestMethod]
    [DataRow("none")]
    [DataRow("rician")]
    public void EachFlawCostsLittleMoreThanItCostsTheGenie(string fading)
    {
        foreach (FlawsReport.Case flaw in FlawsReport.Cases)
        {
            Trial[] trials = FlawsReport.Trials("esp32", fading, flaw);
            double share = trials.Sum(trial => trial.FirmwareBits()) / trials.Sum(trial => trial.GenieBits());
            int target = fading == "none" ? flaw.StaticPercent : flaw.RicianPercent;
            Assert.IsInRange(target, 100, 100 * share, flaw.Name);
        }
    }

    [TestMethod]
    [DataRow(2)]
    [DataRow(3)]
    public void EachHopLearnsOnlyItsOwnFlaw(int protocol)
    {
        LearntMargins After(string flaw)
        {
            Profile profile = Still.WithAll($"protocol={protocol} {flaw}").Build();
            return new MarginReader(Simulation.Of(profile, 6000, seed: 1).Run.Chip).Read().Single();
        }

        LearntMargins distorted = After("relay-distortion=-25dB");
        Assert.IsInRange(10, 18, distorted.ReceiverDb);
        Assert.IsLessThan(1.5, distorted.RateDb);

        LearntMargins leaky = After("carrier-leakage=-92dB");
        Assert.IsInRange(6, 10, leaky.RateDb);
        Assert.IsLessThan(3, leaky.ReceiverDb);

        LearntMargins jammed = After("interference=10%");
        Assert.IsLessThan(2, Math.Max(jammed.RateDb, jammed.ReceiverDb));
    }

    [TestMethod]
    [DataRow("gain-sd=-110dB gain-sr=-38.2dB gain-rd=-104dB")]
    [DataRow("subframes=1000")]
    [DataRow("capacitor=5uJ")]
    [DataRow("capacitor=0.01uJ wake-time=1ms")]
    public void BackingOffIsNeverForGood(string world)
    {
        Profile profile = Still.WithAll(world).Build();
        var run = new LinkRun(profile, seed: 1);
        Gains clear = profile.Scenario.MeanGains(0);
        double MeanBits(Gains gains, int blocks)
            => Enumerable.Range(0, blocks).Average(_ => run.Step([gains]).BitsDelivered);

        MeanBits(clear, 1000);
        double before = MeanBits(clear, 1000);
        Assert.AreEqual(0, MeanBits(new Gains(1e-20, 1e-9, 1e-20), 600), 0.05 * before);
        MeanBits(clear, 1500);
        Assert.IsGreaterThan(10, before);
        Assert.IsGreaterThan(0.8 * before, MeanBits(clear, 1000));
    }

    [TestMethod]
    public void ListedRatesAreNotHeldUpByASlowSearch()
    {
        ProfileDraft draft = ProfileFile.Load("esp32-qam")
            .WithAll("fading=none estimate-error-db=1 gain-sr=-38.2dB gain-rd=-86dB gain-sd=-100dB");
        double MeanBits(int microseconds)
            => Play.Blocks(draft.With("us-per-instruction", microseconds), 4000).Average(block => block.BitsDelivered);
        Assert.IsGreaterThan(0.95 * MeanBits(0), MeanBits(2));
        Assert.IsGreaterThan(90, MeanBits(2));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(2)]
    public void RoundRobinServesEveryTagWhateverTheRests(int microseconds)
    {
        const string rules = "tags=8 scheduler=round-robin max-on-time=40ms min-off-time=40ms";
        Profile profile = Still.WithAll($"{rules} us-per-instruction={microseconds}").Build();
        long[] bits = Simulation.Of(profile, 5000, seed: 1).Run.Tally.BitsByTag;
        Assert.IsGreaterThan(0.1 * bits.Max(), bits.Min());
    }
}
