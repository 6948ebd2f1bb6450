namespace RelayBc.Tests.Firmware;

[TestClass]
public class DeliveryTests
{
    private static readonly ProfileDraft Noisy =
        ProfileFile.Load("paper-30w").With("solver", "exact").With("estimate-error-db", 1);

    private static readonly ProfileDraft Still = Noisy.With("fading", "none");

    [TestMethod]
    [DataRow("none", "exact", 1, 0.95)]
    [DataRow("rician", "exact", 1, 0.88)]
    [DataRow("none", "sca", 32, 0.90)]
    [DataRow("none", "exact", 5000, 0.75)]
    public void MostBitsArriveDespiteEstimateError(string fading, string solver, int coherenceBlocks, double share)
    {
        ProfileDraft draft = Noisy
            .With("fading", fading)
            .With("solver", solver)
            .With("coherence-blocks", coherenceBlocks);
        for (int seed = 1; seed <= 3; seed++)
        {
            var (world, run) = Simulation.Of(draft.Build(), 20_000, seed);
            Assert.IsInRange(share, 1, run.Tally.BitsDelivered / world.BestBits);
            Assert.IsLessThanOrEqualTo(200, run.Tally.BrownOuts);
        }
    }

    [TestMethod]
    public void WithoutAdaptationItSitsOnBothCliffs()
    {
        ProfileDraft paper = Still.With("adaptive", "false");
        Tally noisy = Simulation.Of(paper.Build(), 10_000, 1).Run.Tally;
        Assert.AreEqual(0.5, (double)noisy.BrownOuts / (noisy.Blocks - noisy.Probes), 0.03);

        // A silent block, a probe, and then the optimum's 566.86 bits, less what the wire rounds away.
        Tally errorFree = Simulation.Of(paper.With("estimate-error-db", 0).Build(), 100, 1).Run.Tally;
        Assert.AreEqual(98 * 566, errorFree.BitsDelivered);
    }

    [TestMethod]
    public void ADarkTagGetsLongerProbesAndIsServedAsSoonAsItReturns()
    {
        Profile profile = Still.Build();
        var run = new LinkRun(profile, seed: 1);
        Gains lit = profile.Scenario.MeanGains(0);
        Gains dark = lit with { Sr = 1e-7 };
        Gains GainsIn(int block) => block is >= 700 and < 1000 ? dark : lit;
        OnAir[] blocks = [.. Enumerable.Range(0, 1010).Select(block => run.Step([GainsIn(block)]))];
        Assert.IsTrue(blocks[720..1001].All(block => block is { M: 13, CarrierWatts: 30, BitsSent: 0 }));
        Assert.IsGreaterThan(500, blocks[1001].BitsDelivered);
    }

    [TestMethod]
    public void AfterAGapInFadingOneMeasurementCatchesUp()
    {
        var (tracker, random) = (new LossTracker(filters: true), new Random(1));
        for (int block = 0; block < 2000; block++)
        {
            tracker.Update(80 + 5 * Math.Sin(block / 10.0) + 3 * random.NextDouble(), block);
            tracker.Retune();
        }

        double before = tracker.LossDb;
        Assert.IsGreaterThan(3 * tracker.DeviationDb(2000), tracker.DeviationDb(2050));
        tracker.Update(before + 4, 2050);
        Assert.AreEqual(before + 4, tracker.LossDb, 0.3);
    }

    [TestMethod]
    public void TheFirstOfSeveralTagsToAnswerIsServedAtOnce()
    {
        Profile profile = Still.With("tags", 8).Build();
        var (run, channel) = (new LinkRun(profile, seed: 1), new FadingChannel(profile, seed: 1));
        Assert.IsGreaterThan(0, Enumerable.Range(0, 3).Sum(_ => run.Step(channel.Next()).BitsSent));
    }

    [TestMethod]
    public void ServiceGoesOnThroughASecondWithoutTheReceiversFeedback()
    {
        Profile profile = Still.Build();
        var run = new LinkRun(profile, seed: 1);
        RunAtMeanGains(run, profile, blocks: 1000);
        run.Radio.Reporter.HearsReceiver = false;
        Assert.IsGreaterThan(0.95 * 566, RunAtMeanGains(run, profile, blocks: 100));
    }

    [TestMethod]
    public void TheOuterLoopAbsorbsABiasedEstimate()
    {
        Profile profile = Still.With("estimate-error-db", 0).Build();
        var run = new LinkRun(profile, seed: 1);
        run.Radio.Reporter.Distort = gain => gain * Unit.FromDb(2);
        RunAtMeanGains(run, profile, blocks: 1000);
        Assert.IsGreaterThan(0.9 * 566, RunAtMeanGains(run, profile, blocks: 4000));
    }

    [TestMethod]
    public void WildEstimatesLeaveNoLastingMargin()
    {
        Profile profile = Still.With("estimate-error-db", 0).Build();
        var (run, random) = (new LinkRun(profile, seed: 1), new Random(1));
        RunAtMeanGains(run, profile, blocks: 1000);
        run.Radio.Reporter.Distort = gain => gain * Unit.FromDb(random.Next(-20, 60));
        RunAtMeanGains(run, profile, blocks: 100);
        run.Radio.Reporter.Distort = null;
        RunAtMeanGains(run, profile, blocks: 200);
        Assert.IsGreaterThan(0.95 * 566, RunAtMeanGains(run, profile, blocks: 200));
        Assert.IsGreaterThan(0.97 * 566, RunAtMeanGains(run, profile, blocks: 1000));
    }

    [TestMethod]
    [DataRow("esp32-exact", 2, 8)]
    [DataRow("esp32-exact", 8, 40)]
    [DataRow("esp32", 8, 96)]
    public void EveryTagIsServedSoonAfterAFault(string board, int tags, int blocks)
    {
        ProfileDraft draft = ProfileFile.Load(board).With("tags", tags);
        Assert.IsInRange(1, blocks, TagRecovery.Waits(draft, [InjectedFault.NonFinite], 20)[^1]);
        Assert.IsInRange(1, blocks, TagRecovery.Waits(draft, [InjectedFault.Absurd], 40)[35]);
    }

    [TestMethod]
    public void ATagThatLookedPoorIsMeasuredAgain()
    {
        Profile profile = Noisy.With("tags", 8).With("fading", "rayleigh").Build();
        var (run, channel) = (new LinkRun(profile, seed: 1), new FadingChannel(profile, seed: 1));
        int[] lastTurn = new int[8];
        for (int block = 0; block < 50_000; block++)
        {
            lastTurn[run.Step(channel.Next()).Tag] = block;

            // All eight can fall due at once, and a tag that has just come back goes first.
            Assert.IsLessThanOrEqualTo(128 + 16, block - lastTurn.Min());
        }
    }

    [TestMethod]
    public void ProportionalFairnessStarvesNoTagAndBeatsRoundRobin()
    {
        ProfileDraft eight = Noisy.With("tags", 8);
        Tally fair = Simulation.Of(eight.Build(), 20_000, 1).Run.Tally;
        Tally inTurn = Simulation.Of(eight.With("scheduler", "round-robin").Build(), 20_000, 1).Run.Tally;
        Assert.IsGreaterThan(1.07 * inTurn.BitsDelivered, fair.BitsDelivered);
        Assert.IsTrue(fair.BitsByTag.Zip(inTurn.BitsByTag).All(tag => tag.First > 0.9 * tag.Second && tag.First > 0));
    }

    [TestMethod]
    public void SevenDarkTagsDoNotStallTheEighth()
    {
        string positions = string.Join(',', Enumerable.Range(0, 8).Select(tag => tag == 5 ? "0,0" : "-500,0"));
        Profile profile = Still.With("tags", 8).With("tag-positions", positions).Build();
        Assert.IsGreaterThan(0.92 * 566, Simulation.Of(profile, 10_000, 1).Run.Tally.BitsPerBlock);
    }

    [TestMethod]
    public void EveryPromiseHoldsThroughFaults()
        => Assert.AreEqual("", string.Join('\n', Soak.Cases.SelectMany(soak => Soak.Run(soak, 150_000, Console.Out))));

    /// <summary>Returns the bits delivered per block.</summary>
    private static double RunAtMeanGains(LinkRun run, Profile profile, int blocks)
        => Enumerable.Range(0, blocks).Average(_ => run.Step([profile.Scenario.MeanGains(0)]).BitsDelivered);
}
