namespace RelayBc.Tests.Bench;

[TestClass]
public class BenchRunTests
{
    [TestMethod]
    public void ABoardThatRunsWhileTheRadioWaitsDelivers()
    {
        Profile profile = ProfileFile.Load("esp32").With("fading", "none").Build();
        var (board, reports, schedules) = (new SimulatedBoard(), new ByteQueue(), new ByteQueue());
        var application = new Application(new MemoryLink(reports, frame => schedules.Add(frame)), board, board, board);
        application.Start();
        void Pause()
        {
            board.Now += 1000;
            application.PollUntilIdle();
        }

        using var channel = new FadingChannel(profile, seed: 1);
        var line = new MemoryLink(schedules, frame => reports.Add(frame));
        var waiter = new Waiter(() => board.Now / 1e6, Pause, Pause);
        var bench = new BenchRun(profile, line, channel, seed: 1, application.Status, waiter);
        BlockRecord[] blocks = [.. Enumerable.Range(0, 150).Select(_ => bench.Step(0.01))];
        Assert.IsGreaterThan(120, blocks.Count(block => block.OnAir.BitsDelivered > 400));
    }
}
