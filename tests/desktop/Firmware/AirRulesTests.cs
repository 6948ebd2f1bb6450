namespace RelayBc.Tests.Firmware;

/// <summary>The air rules, as the simulated radio sees them kept. A block is 10 ms.</summary>
[TestClass]
public class AirRulesTests
{
    private static readonly ProfileDraft Still = Delivery.Esp32.With("fading", "none");

    [TestMethod]
    [DataRow("max-on-time=400ms", 40, 1, 100, 100)]
    [DataRow("max-on-time=4s min-off-time=100ms", 400, 10, 100, 100)]
    [DataRow("max-on-time=300ms min-off-time=200ms protocol=1", 30, 20, 100, 60)]
    [DataRow("duty-cycle=10%", 10, 90, 100, 10)]
    [DataRow("duty-cycle=25% duty-window=3s max-on-time=0.2s link-latency=30ms", 20, 1, 300, 75)]
    [DataRow("duty-cycle=50% duty-window=2s max-on-time=0.7s us-per-instruction=10 tags=2", 70, 1, 200, 100)]
    public void TheAirRulesHoldThroughEveryFault(string rules, int mostOn, int leastOff, int window, int mostInWindow)
    {
        var faults = new FaultPlan(FaultPlan.AllKinds, MeanGapBlocks: 150, MaxBlocks: 40);
        string air = Timeline(Play.Blocks(Delivery.Esp32.WithAll(rules), 60_000, faults: faults));
        Assert.IsInRange(mostOn * 2 / 3, mostOn, LongestBurst(air, leastOff));
        Assert.IsLessThanOrEqualTo(mostInWindow, BusiestWindow(air, window));

        string calm = Timeline(Play.Blocks(Still.WithAll(rules), 3000));
        string[] rests = calm.TrimEnd('.').Split('#', StringSplitOptions.RemoveEmptyEntries);
        Assert.IsGreaterThanOrEqualTo(leastOff, rests.Min(rest => rest.Length));
        Assert.IsGreaterThan(0.7 * mostInWindow / window, calm.Count('#') / 3000.0);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void ADutyCycleHoldsThroughARadiosOutageAndRestart(int protocol)
    {
        Profile profile = Still.WithAll($"duty-cycle=10% us-per-instruction=0 protocol={protocol}").Build();
        int firstOnAir = PlayOutage(profile, start: 0, blocks: 0, counterStep: 0).IndexOf('#');
        var outages =
            from phase in Enumerable.Range(-2, 14)
            from blocks in new[] { 1, 5, 50, 90, 97, 150 }
            from counterStep in new[] { -30_000, -50, 0, 1, 4, 95, 30_000 }
            select (Start: firstOnAir + phase, Blocks: blocks, CounterStep: counterStep);
        foreach (var outage in outages)
        {
            string air = PlayOutage(profile, outage.Start, outage.Blocks, outage.CounterStep);
            Assert.AreEqual(10, BusiestWindow(air, 100), $"{outage}");
            Assert.AreEqual(10, LongestBurst(air, leastOff: 90), $"{outage}");
            Assert.AreEqual(10, air.AsSpan(^100).Count('#'), $"{outage}");
        }
    }

    [TestMethod]
    public void ARestartedControllerRestsAfterWhatIsStillOnAir()
    {
        ProfileDraft draft = Still.WithAll("duty-cycle=10% us-per-instruction=0");
        int firstOnAir = Timeline(Play.Blocks(draft, 200)).IndexOf('#');

        // Its frames are lost for a while, so the radio keeps to the last schedule from before the restart.
        string air = PlayRestart(draft.Build(), restartAt: firstOnAir + 1, lostBlocks: 20);
        Assert.AreEqual(10, LongestBurst(air, leastOff: 90));
        Assert.AreEqual(20, air.Count('#'));
    }

    /// <summary>The radio is down for some blocks, and comes back with its counter so far from where it was.</summary>
    private static string PlayOutage(Profile profile, int start, int blocks, int counterStep)
    {
        var board = new FirmwareOnRadio(profile);
        List<OnAir> air = [.. board.Run(start)];
        int counter = board.Radio.Block;
        board.Radio.Reboot();
        board.Radio.Block = (ushort)(counter + counterStep - 1);
        board.LoseSchedules();
        board.Hardware.Now += blocks * FirmwareOnRadio.BlockMicroseconds;
        return Timeline([.. air, .. new OnAir[blocks], .. board.Run(350)]);
    }

    private static string PlayRestart(Profile profile, int restartAt, int lostBlocks)
    {
        var board = new FirmwareOnRadio(profile);
        List<OnAir> air = [.. board.Run(restartAt)];
        board.Radio.Listen();
        board.Application.Start();
        for (int block = 0; block < lostBlocks; block++)
        {
            board.LoseSchedules();
            air.AddRange(board.Run(1));
        }

        return Timeline([.. air, .. board.Run(130)]);
    }

    /// <summary>A character for each block: '#' on air, '.' silent.</summary>
    private static string Timeline(IEnumerable<OnAir> blocks)
        => string.Concat(blocks.Select(block => block.M > 0 ? '#' : '.'));

    /// <summary>A fault may leave gaps in a burst. Only a rest of the least off-time ends one.</summary>
    private static int LongestBurst(string air, int leastOff)
        => air.Split(new string('.', leastOff)).Max(burst => burst.Trim('.').Length);

    private static int BusiestWindow(string air, int window)
        => Enumerable.Range(0, air.Length - window).Max(at => air.AsSpan(at, window).Count('#'));
}
