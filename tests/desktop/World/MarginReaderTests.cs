namespace RelayBc.Tests.World;

[TestClass]
public class MarginReaderTests
{
    private static readonly ProfileDraft Still = ProfileFile.Load("esp32-exact").With("fading", "none");

    [TestMethod]
    [DataRow(0)]
    [DataRow(2)]
    public void EachMarginLearnsTheErrorThatItCovers(int microsecondsPerInstruction)
    {
        ProfileDraft draft = ProfileFile.Load("paper-30w").With("fading", "none").With("solver", "exact")
            .With("us-per-instruction", microsecondsPerInstruction);
        LearntMargins poorCode = new MarginReader(Run(draft.With("code-gap-db", 6)).Chip).Read().Single();
        LearntMargins weakAmplifier = new MarginReader(Run(draft.With("power-error-db", -2)).Chip).Read().Single();
        Assert.AreEqual(6, poorCode.RateDb, 1);
        Assert.IsLessThan(0.5, poorCode.EnergyDb);
        Assert.AreEqual(2, weakAmplifier.EnergyDb, 1);
    }

    [TestMethod]
    public void ReadingCostsTheChipNoTime()
    {
        SimulatedChip chip = Run(Still.With("tags", 3)).Chip;
        long before = chip.Microseconds();
        Assert.HasCount(3, new MarginReader(chip).Read());
        Assert.IsGreaterThan(0, before);
        Assert.AreEqual(before, chip.Microseconds());
    }

    [TestMethod]
    public void ARebootForgetsTheMargins()
    {
        SimulatedChip chip = Run(Still.With("code-gap-db", 6)).Chip;
        var reader = new MarginReader(chip);
        Assert.IsGreaterThan(1, reader.Read()[0].RateDb);
        chip.Boot();
        Assert.AreEqual(default, reader.Read()[0]);
    }

    [TestMethod]
    public void AControllerThatIsNotAdaptiveLearnsNothing()
    {
        SimulatedChip chip = Run(Still.With("code-gap-db", 6).With("adaptive", "false")).Chip;
        Assert.AreEqual(default, new MarginReader(chip).Read()[0]);
    }

    private static LinkRun Run(ProfileDraft draft) => Simulation.Of(draft.Build(), blocks: 2000, seed: 1).Run;
}
