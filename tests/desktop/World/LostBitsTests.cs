namespace RelayBc.Tests.World;

[TestClass]
public class LostBitsTests
{
    [TestMethod]
    [DataRow(0, 0, false, 0, "Silence")]
    [DataRow(20, 0, false, 0, "Probe")]
    [DataRow(20, 0, true, 0, "Probe")]
    [DataRow(14, 80, false, 0, "BrownOut")]
    [DataRow(14, 120, true, 0, "TooFast")]
    [DataRow(14, 80, true, 80, "Caution")]
    public void ABlocksShortfallHasOneCause(int m, int sent, bool awake, int delivered, string cause)
    {
        var lost = new LostBits();
        var block = new OnAir { M = m, BitsSent = sent, TagAwake = awake, BitsDelivered = delivered };
        lost.Add(new BlockRecord(0, block, default, BestBits: 100, InjectedFault.None));
        Assert.AreEqual((100.0 - delivered, 100.0 - delivered), (lost[Enum.Parse<LossCause>(cause)], lost.Total));
    }

    [TestMethod]
    [DataRow("paper-30w", 1)]
    [DataRow("esp32-qam", 3)]
    public void TheCausesAddUpToBestLessDelivered(string board, int tags)
    {
        ProfileDraft draft = ProfileFile.Load(board).With("solver", "exact").With("tags", tags);
        Profile profile = draft.With("estimate-error-db", 2).With("fading", "rayleigh").Build();
        var run = new LinkRun(profile, seed: 1, new FaultPlan(FaultPlan.AllKinds));
        var world = new Simulation(profile, new FadingChannel(profile, seed: 1), run);
        var lost = new LostBits();
        while (world.Blocks < 5000)
        {
            lost.Add(world.Step());
        }

        double[] bits = [.. Enum.GetValues<LossCause>().Except([LossCause.Unusable]).Select(cause => lost[cause])];
        Assert.AreEqual(world.BestBits - run.Tally.BitsDelivered, bits.Sum(), 1e-4);
        Assert.IsGreaterThan(0, bits.Min());
    }
}
