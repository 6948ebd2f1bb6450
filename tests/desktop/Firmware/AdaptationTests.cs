namespace RelayBc.Tests.Firmware;

/// <summary>The controller in worlds that differ from its profile, and that it is told nothing of.</summary>
[TestClass]
public class AdaptationTests
{
    private static readonly ProfileDraft Still = Delivery.Esp32.With("fading", "none");

    [TestMethod]
    [DataRow("code-gap-db=8", 0.92, 0.75)]
    [DataRow("code-gap-db=3 feedback-delay=3", 0.92, 0.75)]
    [DataRow("code-gap-db=4 feedback-every=20", 0.85, 0.65)]
    [DataRow("code-gap-db=5 estimate-bias-db=2 power-error-db=-1", 0.88, 0.70)]
    [DataRow("estimate-bias-db=-3", 0.92, 0.80)]
    [DataRow("relay-estimate=while-relaying", 0.92, 0.80)]
    [DataRow("protocol=1 relay-estimate=while-relaying", 0.92, 0.80)]
    [DataRow("protocol=1 code-gap-db=8", 0.92, 0.75)]
    [DataRow("protocol=1 code-gap-db=4 feedback-every=20", 0.85, 0.65)]
    [DataRow("protocol=1 estimate-bias-db=-3", 0.92, 0.80)]
    public void ItFindsTheTruthWithinAThousandBlocks(string flaws, double whenStatic, double inFading)
    {
        Delivery still = Delivery.Of(Still.WithAll(flaws), seeds: 2, blocks: 6000, skipped: 1000);
        Assert.IsInRange(whenStatic, 1, still.Share);

        Delivery fading = Delivery.Of(Delivery.Esp32.WithAll(flaws), seeds: 2, skipped: 1000);
        Assert.IsInRange(inFading, 1, fading.Share);
    }

    [TestMethod]
    public void AnyMixOfFlawsIsLearnt()
    {
        var random = new Random(1);
        for (int i = 0; i < 30; i++)
        {
            string flaws = string.Join(
                ' ',
                $"code-gap-db={random.Next(13)}",
                $"estimate-bias-db={random.Next(-4, 5)}",
                $"power-error-db={random.Next(-2, 3)}",
                $"feedback-delay={random.Next(8)}",
                $"feedback-every={1 + random.Next(2) * random.Next(25)}",
                $"relay-estimate={(i % 2 == 0 ? "always" : "while-relaying")}");
            Delivery delivery = Delivery.Of(Still.WithAll(flaws), seeds: 1, blocks: 5000, skipped: 1000);
            Assert.IsInRange(0.8, 1, delivery.Share, flaws);
        }
    }

    [TestMethod]
    [DataRow(-5)]
    [DataRow(20)]
    public void TheWholeRangeIsCovered(int gapDb)
    {
        Delivery delivery = Delivery.Of(Still.With("code-gap-db", gapDb), seeds: 1, blocks: 5000, skipped: 1000);
        Assert.IsInRange(0.85, 1, delivery.Share);
    }

    [TestMethod]
    public void TheEnergyMarginLearnsABiasBothWays()
    {
        foreach (int biasDb in new[] { -4, 4 })
        {
            // The tag needs 19% of the strongest carrier. Unlearnt, these biases would leave it 30% and 12%.
            OnAir[] settled = Play.Blocks(Still.With("estimate-bias-db", biasDb).With("beta-states", ""), 4000)[2000..];
            var sending = settled.Where(block => block.BitsSent > 0);
            double wattsLeftToTag = sending.Average(block => (1 - block.Beta) * block.CarrierWatts);
            Assert.IsInRange(0.19, 0.215, wattsLeftToTag);
        }
    }

    [TestMethod]
    public void RepeatedFeedbackIsNotTakenForFresh()
    {
        ProfileDraft sparse = Delivery.Esp32.With("feedback-every", 10);
        Delivery version2 = Delivery.Of(sparse, seeds: 2);
        Delivery version1 = Delivery.Of(sparse.With("protocol", 1), seeds: 2);
        Assert.AreEqual(version2.Share, version1.Share, 0.01);
    }

    [TestMethod]
    [DataRow("sca", -4, 0.45)]
    [DataRow("exact", -4, 0.45)]
    [DataRow("sca", -3.8, 0.6)]
    [DataRow("exact", -3.8, 0.6)]
    public void ATagAtTheEdgeOfItsRangeIsNotTakenForDark(string solver, double x, double share)
    {
        ProfileDraft edge = ProfileFile.Load("esp32-exact")
            .WithAll($"solver={solver} tag-x={x} fading=none estimate-error-db=2");
        Delivery delivery = Delivery.Of(edge, seeds: 2, blocks: 10_000);
        Assert.IsInRange(share, 1, delivery.Share);
        Assert.IsLessThan(0.05, delivery.Probes);
    }

    [TestMethod]
    public void TheBestSuffersTheSameCodeAndAmplifier()
    {
        static double Best(string settings)
            => Simulation.Of(Still.WithAll(settings).Build(), 1, seed: 1).World.BestBits;

        Assert.AreEqual(Best("noise=-107dBm/Hz"), Best("code-gap-db=3"), 1e-6);
        double withATenthOfThePower = Best("max-power=0.1 average-power=0.08 gain-sr=1e-3");
        Assert.AreEqual(withATenthOfThePower, Best("power-error-db=-10 gain-sr=1e-3"), 1e-6);
        Assert.AreEqual(Best(""), Best("estimate-bias-db=5"));
    }
}
