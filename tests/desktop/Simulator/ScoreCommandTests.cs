namespace RelayBc.Tests.Simulator;

[TestClass]
public class ScoreCommandTests : Scratch
{
    private const string Header = "id,subframes,block_s,bandwidth_hz,noise_w,efficiency,circuit_w,average_w,max_w,"
        + "gain_sd,gain_sr,gain_rd,m,p0_w,p1_w,beta";

    // The tag wakes at 4 W.
    private const string Problem = "a,20,0.01,10000,1e-9,0.5,0.0002,20,30,1e-6,1e-4,1e-5";

    [TestMethod]
    [DataRow("random")]
    [DataRow("edges")]
    public void TheOptimumScoresInFull(string vectors)
    {
        File.Copy(Problems.VectorPath(vectors), PathOf("cases.csv"));
        var answers = Rows(Succeed("solve --cases @cases.csv --format csv"));
        var lines = Rows(Read("cases.csv")).Zip(answers, (problem, answer) => string.Join(
            ',', Header.Split(',').Select(column => answer.GetValueOrDefault(column) ?? problem[column])));
        Write("mine.csv", string.Join('\n', lines.Prepend(Header)));
        var scores = Rows(Succeed("score --cases @mine.csv --format csv"));
        CollectionAssert.AreEqual(
            answers.ConvertAll(answer => (answer["id"], answer["bits"], "1", "")),
            scores.ConvertAll(score => (score["id"], score["bits"], score["share"], score["broken"])));
    }

    [TestMethod]
    public void AnAllocationOnItsLimitsGetsThePapersRate()
    {
        // The HAP's SNR is 160, and that link is the weaker: 50 symbols carry log2(161) bits each.
        var score = ScoreOf("10,20.000000000001,20,0.8");
        Assert.AreEqual(50 * Math.Log2(161), double.Parse(score["bits"]), 1e-6);
        Assert.AreEqual(double.Parse(score["bits"]) / double.Parse(score["best_bits"]), double.Parse(score["share"]));
    }

    [TestMethod]
    [DataRow("0,0,0,0", "")]
    [DataRow("10,30.0001,1,0.5", "peak-power")]
    [DataRow("10,20,-1,0.5", "peak-power")]
    [DataRow("10,20,20.0001,0.5", "energy")]
    [DataRow("10,20,20,0.800001", "tag-energy")]
    [DataRow("10,20,20,1.1", "reflection")]
    [DataRow("21,10,10,0.5", "split")]
    [DataRow("9.5,10,10,0.5", "split")]
    [DataRow("10,nan,10,0.5", "not-finite")]
    public void ABrokenLimitIsNamedAndScoresNothing(string allocation, string limit)
    {
        var score = ScoreOf(allocation);
        Assert.AreEqual(("0", "0", limit), (score["bits"], score["share"], score["broken"]));
    }

    [TestMethod]
    public void ABadCellLeavesNoOutput()
    {
        Write("mine.csv", $"{Header}\n{Problem},10,20,20,0.5\n{Problem},10,high,20,0.5\n");
        Refused("score --cases @mine.csv --format csv", "row 3", "p0_w");
    }

    private Dictionary<string, string> ScoreOf(string allocation)
    {
        Write("mine.csv", $"{Header}\n{Problem},{allocation}\n");
        return Rows(Succeed("score --cases @mine.csv --format csv")).Single();
    }
}
