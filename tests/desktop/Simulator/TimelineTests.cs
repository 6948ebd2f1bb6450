namespace RelayBc.Tests.Simulator;

[TestClass]
public class TimelineTests
{
    [TestMethod]
    public void EveryPlotShadesTheStretchesThatHoldAFault()
    {
        // Ten blocks make a point.
        var timeline = new Timeline(blocks: 4000, blockSeconds: 1, tags: 1);
        for (int block = 0; block < 4000; block++)
        {
            timeline.Add(Record(block, faulty: block is (>= 105 and < 125) or 3000), []);
        }

        foreach (var (chart, _) in timeline.Charts())
        {
            CollectionAssert.AreEqual(new[] { (99.5, 129.5), (2999.5, 3009.5) }, chart.Shading!.Spans.ToArray());
        }
    }

    [TestMethod]
    public void EachTagsMarginsAreAveragedIntoAFixedNumberOfPoints()
    {
        var timeline = new Timeline(blocks: 800, blockSeconds: 1, tags: 2);
        for (int block = 0; block < 800; block++)
        {
            timeline.Add(Record(block, faulty: false), [default, new LearntMargins(RateDb: block, 2, -1)]);
        }

        Series SecondTag(string title) => timeline.Charts().Single(plot => plot.Chart.Title == title).Chart.Series[1];
        Series rate = SecondTag("Offset of the tag's hop");
        Assert.HasCount(400, rate.X);
        CollectionAssert.AreEqual(rate.X, rate.Y);
        Assert.AreEqual(2, SecondTag("Offset of the relay's hop").Y.Distinct().Single());
        Assert.AreEqual(-1, SecondTag("Offset of the tag's energy").Y.Distinct().Single());
    }

    [TestMethod]
    public void OnlyTheFirstFaultsAreListed()
    {
        var history = new FaultHistory(blockSeconds: 0.01);
        for (int block = 0; block < 10_000; block++)
        {
            history.Add(Record(block, faulty: block % 10 >= 7));
        }

        IReadOnlyList<string[]> rows = history.Table().Rows;
        Assert.AreEqual((1000, FaultHistory.MostListed), (history.Count, rows.Count));
        Assert.AreEqual("lost 9.97 3", string.Join(' ', rows[^1]));
    }

    private static BlockRecord Record(long block, bool faulty)
        => new(block, default, default, 0, faulty ? InjectedFault.Lost : InjectedFault.None);
}
