namespace RelayBc.Tests.Docs;

/// <summary>Holds the worked cases of docs/algorithms.md to what the solvers give.</summary>
[TestClass]
public class WorkedCaseTests
{
    private readonly Link _link = new(20, 0.01, 1e4, 1e-9, averageWatts: 20, maxWatts: 30);

    public WorkedCaseTests() => _link.SetChannel(gainSd: 1e-6, gainSr: 1.2e-4, gainRd: 6.7e-6, tagInputWatts: 4e-4);

    [TestMethod]
    public void TheExactSolversTableHasTheBestPowersOfEachSplit()
    {
        string section = Manual.Section("docs/algorithms.md", "`exact`");
        var (rates, best) = (new SplitRates(), new Allocation());
        for (int m = 12; m <= 15; m++)
        {
            rates.Begin(_link);
            int guess = RateShape.GuessSplit(rates.Problem, rates.Search);
            rates.Seek(firstOfTwo: false);
            rates.Try(m);
            rates.Finish(_link, best);
            double x = best.Reflection * best.CarrierWatts;
            double toHap = _link.BitsPerNat * Throughput.ToHap(_link, m, x);
            double combined = _link.BitsPerNat * Throughput.Combined(_link, m, best.RelaySubframes, x, best.RelayWatts);
            string powers = $"{best.CarrierWatts:F1} | {best.RelayWatts:F1}";
            Assert.Contains($"| {m} | {powers} | {toHap:F0} | {combined:F0} |", section);
            Assert.Contains($"guesses M = {guess},", section);
        }

        Assert.Contains($"so {Schemes.Solve(new ExactSolver(), _link).CarrierSubframes} is the answer", section);
    }

    [TestMethod]
    public void TheScaSolversTableHasItsIterates()
    {
        string section = Manual.Section("docs/algorithms.md", "`sca`");
        var solver = new ScaSolver();
        Allocation answer = Schemes.Solve(solver, _link);
        foreach (int round in new[] { 0, 1, solver.IterateCount - 1 })
        {
            RelaxedPoint point = solver.GetIterate(round);
            string powers = $"{point.CarrierWatts:F1} | {point.RelayWatts:F1}";
            Assert.Contains($"| {round} | {20 * point.CarrierShare:F2} | {powers} | {point.Bits:F1} |", section);
        }

        Assert.Contains($"M = {answer.CarrierSubframes}, for {Throughput.Bits(_link, answer):F0} bits", section);
    }
}
