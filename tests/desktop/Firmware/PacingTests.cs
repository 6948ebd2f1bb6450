namespace RelayBc.Tests.Firmware;

/// <summary>
/// The controller on chips of every speed. The time is counted instructions, so all of this is deterministic.
/// </summary>
[TestClass]
public class PacingTests
{
    [TestMethod]
    [DataRow("us-per-instruction=1", 0.84, 0.97)]
    [DataRow("us-per-instruction=2", 0.84, 0.97)]
    [DataRow("us-per-instruction=2 link-latency=20ms", 0.78, 0.97)]
    [DataRow("us-per-instruction=6", 0.75, 0.95)]
    [DataRow("us-per-instruction=10", 0.72, 0.95)]
    [DataRow("us-per-instruction=20", 0.60, 0.95)]
    public void BothSolversDeliverAtEverySpeed(string chip, double inFading, double whenStatic)
    {
        ProfileDraft draft = Delivery.Esp32.WithAll(chip);
        Delivery sca = Delivery.Of(draft, seeds: 2);
        Assert.IsInRange(inFading, 1, sca.Share);
        Assert.IsLessThan(0.02, sca.BrownOuts);
        Assert.IsInRange(sca.Share - 0.015, 1, Delivery.Of(draft.With("solver", "exact"), seeds: 2).Share);
        Assert.IsInRange(whenStatic, 1, Delivery.Of(draft.With("fading", "none"), seeds: 1, blocks: 10_000).Share);
    }

    [TestMethod]
    [DataRow("esp32", "us-per-instruction=40")]
    [DataRow("esp32", "us-per-instruction=20 tags=8 link-latency=50ms")]
    [DataRow("esp32-exact", "us-per-instruction=3")]
    [DataRow("esp32-exact", "us-per-instruction=20 link-latency=20ms protocol=1")]
    [DataRow("paper-30w", "us-per-instruction=20")]
    public void SlownessAloneNeverSilencesTheLink(string board, string chip)
    {
        OnAir[] blocks = Play.Blocks(ProfileFile.Load(board).WithAll(chip), 5000)[20..];
        Assert.AreEqual(0, blocks.Count(block => block.M == 0));
        Assert.IsGreaterThan(100, blocks.Average(block => block.BitsDelivered));
    }

    [TestMethod]
    [DataRow(2, 1, 1)]
    [DataRow(10, 1.6, 4.5)]
    [DataRow(20, 3.2, 11)]
    public void StatusSaysHowOftenItAnswers(int speed, double least, double most)
    {
        var (run, pace) = PaceOf(Delivery.Esp32.With("us-per-instruction", speed));
        Assert.IsInRange(least, most, pace.BlocksPerAnswer);
        Assert.AreEqual(run.Tally.MeanScheduleAge, pace.ScheduleAge, 0.25 * run.Tally.MeanScheduleAge);
        Assert.AreEqual(run.Chip.Load, pace.Load, 0.15);
    }

    [TestMethod]
    [DataRow("coherence-blocks=32", 32)]
    [DataRow("coherence-blocks=1 us-per-instruction=0", 1)]
    [DataRow("coherence-blocks=32 us-per-instruction=0 tags=4 scheduler=round-robin", 8)]
    public void EachCoherenceBlockStartsASolveForEachTagWhereThereIsTime(string settings, double blocksPerSolve)
    {
        Pace pace = PaceOf(Delivery.Esp32.WithAll($"fading=none {settings}")).Pace;
        Assert.AreEqual(blocksPerSolve, pace.BlocksPerSolve, 0.1 * blocksPerSolve);
    }

    [TestMethod]
    public void AtThePlannedSpeedNoReportWaitsForASolve()
    {
        Tally tally = Simulation.Of(Delivery.Esp32.With("coherence-blocks", 1).Build(), 5000, seed: 1).Run.Tally;
        Assert.AreEqual(1, tally.WorstScheduleAge);
    }

    [TestMethod]
    public void ASlowChipStillFinishesItsSolves()
    {
        Pace pace = PaceOf(Delivery.Esp32.With("us-per-instruction", 20)).Pace;
        Assert.IsInRange(1, 1000, pace.BlocksPerSolve);
    }

    private static (LinkRun Run, Pace Pace) PaceOf(ProfileDraft draft)
    {
        Profile profile = draft.Build();
        var (run, channel) = (new LinkRun(profile, seed: 1), new FadingChannel(profile, seed: 1));
        byte[] request = Wire.NewFrame(FrameType.PaceRequest, Wire.RequestLength);
        new Crc16().Seal(request);
        for (int block = 0; block < 3030; block++)
        {
            run.Step(channel.Next());
            if (block == 3000)
            {
                run.SendToController(request);
            }
        }

        return (run, run.Radio.Pace!);
    }
}
