using System.Reflection;
using RelayBc.Firmware.Pacing;

namespace RelayBc.Tests.Firmware;

/// <summary>A board that has run for months or years works, and tells of itself, as a new one does.</summary>
[TestClass]
public class WrapTests
{
    // The most that the radio's counter can advance between two reports.
    private const int LongestStep = short.MaxValue;

    private const long MicrosecondsPerYear = 365L * 24 * 3600 * 1_000_000;

    private static readonly ProfileDraft Still = Delivery.Esp32.With("fading", "none");

    [TestMethod]
    [DataRow(int.MaxValue - 150)]
    [DataRow(-150)]
    public void CountersWrapAndChangeNothingElse(int start)
    {
        Profile profile = Delivery.Esp32.With("interference", 0.2).Build();
        var (young, old) = (new FirmwareOnRadio(profile), new FirmwareOnRadio(profile));
        Status status = old.Application.Status;
        PaceMeter meter = Part<PaceMeter>(Part<BlockLoop>(old.Application));
        Health totals = Part<BlockController>(old.Application).Statistics.Totals;
        status.Blocks = status.BadFrames = status.LateBlocks = status.GuardRefusals = start;
        meter.Answers = meter.Solves = start;
        totals.Blocks = totals.Deliveries = totals.Failures = totals.BrownOuts = start;
        totals.DeliveredBits = (uint)start;

        // The pacer's first turn is to catch up with the count, so the two boards' blocks are alike but not equal.
        double youngBits = young.Run(3000).Sum(block => block.BitsDelivered);
        OnAir[] blocks = old.Run(3000);
        double oldBits = blocks.Sum(block => block.BitsDelivered);
        Assert.AreEqual(youngBits, oldBits, 0.04 * youngBits);

        BoardState state = BoardState.Read(old.Client);
        (Health health, Pace pace) = (state.Link!.Health, state.Link.Pace);
        Assert.AreEqual((3000, 3000), (state.Status.Blocks - start, health.Blocks - start));
        Assert.AreEqual((start, start, start), (state.Status.BadFrames, state.Status.LateBlocks, pace.GuardRefusals));
        Assert.AreEqual(blocks.Count(block => block.BitsDelivered > 0), health.Deliveries - start, 1);
        Assert.IsInRange(500, 800, health.Failures - start);
        Assert.AreEqual(oldBits, health.DeliveredBits - (uint)start, 0.01 * oldBits);
        Assert.AreEqual(1, pace.BlocksPerAnswer);
        Assert.IsInRange(4, 9, pace.BlocksPerSolve);
        Assert.AreEqual(BoardState.Read(young.Client).Link!.Health.State, health.State);
    }

    [TestMethod]
    public void TheCountOfRefusalsOutlastsLaterFaults()
    {
        var board = new FirmwareOnRadio(Still.Build());
        board.Run(50);
        Plan plan = Part<BlockController>(board.Application).Tag.Plan;
        board.Application.Status.GuardRefusals = int.MaxValue;
        plan.IsOnGrid = false;
        board.Run(1);
        plan.IsOnGrid = true;
        Assert.AreEqual(Fault.GuardRefused, board.Client.ReadStatus().LastFault);

        board.Hardware.MicrosecondsPerReading = 1_000_000;
        board.Run(1);
        Assert.AreEqual(Fault.LateBlock, board.Client.ReadStatus().LastFault);
        Assert.AreEqual(int.MinValue, board.Client.ReadPace().GuardRefusals);
    }

    [TestMethod]
    [DataRow("", 1_000_000_000L)]
    [DataRow("", 1L << 31)]
    [DataRow("protocol=1", 1L << 31)]
    [DataRow("tags=3", 1L << 32)]
    [DataRow("tag-modulations=bpsk,qpsk", 1L << 31)]
    public void HealthFollowsTheLinkAfterBillionsOfBlocks(string keys, long blocks)
    {
        var board = new FirmwareOnRadio(Still.WithAll(keys).Build());
        double youngBits = board.Run(1500)[1000..].Average(block => block.BitsDelivered);
        Age(board, untilBlock: blocks - 2000);
        Assert.IsGreaterThan(0.95 * youngBits, board.Run(2500)[2000..].Average(block => block.BitsDelivered));
        Assert.IsGreaterThan(blocks, Part<BlockController>(board.Application).Now);
        Assert.AreEqual((LinkState.Healthy, 0), StateAndSeconds(board));

        board.Radio.Reporter.HearsReceiver = false;
        board.Run(500);
        Assert.AreEqual((LinkState.NoFeedback, 5), StateAndSeconds(board));
        board.Radio.Reporter.HearsReceiver = true;
        board.Run(300);
        Assert.AreEqual((LinkState.Healthy, 0), StateAndSeconds(board));
    }

    [TestMethod]
    [DataRow(1L << 31)]
    [DataRow(1L << 32)]
    [DataRow(100 * MicrosecondsPerYear)]
    public void TheClocksValueChangesNothing(long microseconds)
    {
        Profile profile = Delivery.Esp32.WithAll("duty-cycle=10%").Build();
        var (young, old) = (new FirmwareOnRadio(profile), new FirmwareOnRadio(profile, microseconds - 1_050_000));
        CollectionAssert.AreEqual(young.Run(1000), old.Run(1000));
        Assert.AreEqual(young.Hardware.Beats, old.Hardware.Beats);
        old.Hardware.Now += 5000 * 1_000_000L;
        Assert.AreEqual((LinkState.NoReports, 5000), StateAndSeconds(old));
    }

    [TestMethod]
    public void FiguresThatOutgrowTheirFramesStayAtTheMost()
    {
        var board = new FirmwareOnRadio(Still.Build());
        board.Run(200);
        Age(board, untilBlock: 1e9);
        board.Hardware.Now += MicrosecondsPerYear;
        Assert.AreEqual((LinkState.NoReports, 0xFFFFFF / 10), StateAndSeconds(board));

        var meter = new PaceMeter(new Status(), Still.Build().Settings, now: 0);
        meter.NoteAnswer(taken: 0, withReview: 0);
        meter.NoteSolve();
        meter.Update(Part<BlockController>(board.Application), now: 1);
        Assert.IsInRange(8e6, int.MaxValue / 256, meter.Pace.BlocksPerSolve);
    }

    /// <summary>Lets blocks pass quickly, with few of their reports read.</summary>
    private static void Age(FirmwareOnRadio board, double untilBlock)
    {
        BlockController controller = Part<BlockController>(board.Application);
        while (controller.Now < untilBlock)
        {
            int skipped = (int)Math.Min(LongestStep, untilBlock - controller.Now) - 1;
            board.Radio.Block += skipped;
            board.Hardware.Now += skipped * FirmwareOnRadio.BlockMicroseconds;
            board.Run(1);
        }
    }

    private static (LinkState, int) StateAndSeconds(FirmwareOnRadio board)
    {
        Health health = BoardState.Read(board.Client).Link!.Health;
        return (health.State, (int)(health.Seconds + 0.3));
    }

    /// <summary>The owner's one field of that type. The firmware has no way to set its counters.</summary>
    private static T Part<T>(object owner) => (T)owner.GetType()
        .GetFields(BindingFlags.Instance | BindingFlags.NonPublic)
        .Single(field => field.FieldType == typeof(T))
        .GetValue(owner)!;
}
