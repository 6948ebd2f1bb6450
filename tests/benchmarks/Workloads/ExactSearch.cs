using RelayBc.Core.Solvers.Exact;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>
/// Hunts for a link on which exact's search over M misses the best split, by trying every split. Half of the cases
/// are random. The rest climb towards links on which another peak is as high as the answer, where a miss would show.
/// </summary>
internal sealed class ExactSearch(int seed)
{
    /// <summary>Newton's method leaves each split's rate this uncertain.</summary>
    public const double Tolerance = 1e-5;

    private const int StartsPerClimb = 250;
    private const int StepsPerClimb = 250;

    private readonly Random _random = new(seed);
    private readonly ExactSolver _solver = new();
    private readonly SplitRates _rates = new();
    private readonly Allocation _answer = new();
    private readonly Allocation _candidate = new();

    public int Cases { get; private set; }

    /// <summary>The cases with more than one peak in M.</summary>
    public int WithRivalPeak { get; private set; }

    /// <summary>The most that an answer fell short of the best split, as a share of it.</summary>
    public double WorstLoss { get; private set; }

    public string WorstCase { get; private set; } = "";

    /// <summary>Prints the result, and returns a counter-example if there is one.</summary>
    public static List<string> Write(TextWriter output)
    {
        ExactSearch search = new ExactSearch(seed: 1).Run(5_000_000);
        output.WriteLine($"{search.Cases:N0} cases, {search.WithRivalPeak:N0} of them with two peaks or more: "
            + $"the worst loss is {search.WorstLoss:G2}");
        return search.WorstLoss > Tolerance ? [$"exact misses the best split at {search.WorstCase}"] : [];
    }

    public ExactSearch Run(int cases)
    {
        while (Cases < cases)
        {
            Climb(subframes: (int)(3 * Math.Pow(Link.MaxSubframes / 3.0, Math.Pow(_random.NextDouble(), 1.5))));
        }

        return this;
    }

    private void Climb(int subframes)
    {
        double[] Anywhere() => [.. Enumerable.Range(0, Problems.Dimensions).Select(_ => _random.NextDouble())];
        var (point, rival) = Enumerable.Range(0, StartsPerClimb)
            .Select(_ => Anywhere())
            .Select(start => (Point: start, Rival: Check(start, subframes)))
            .MaxBy(start => start.Rival);
        for (int step = 0; step < StepsPerClimb; step++)
        {
            double reach = 0.3 * Math.Pow(0.003, _random.NextDouble());
            double[] next = [.. point.Select(x => Math.Clamp(x + reach * (2 * _random.NextDouble() - 1), 0, 1))];
            double nextRival = Check(next, subframes);
            if (nextRival >= rival)
            {
                (point, rival) = (next, nextRival);
            }
        }
    }

    /// <summary>Records the loss, and returns the second highest peak as a share of the highest.</summary>
    private double Check(double[] point, int subframes)
    {
        Cases++;
        Link link = Problems.At(point, subframes);
        _solver.Solve(link, _answer);
        double[] rates = EverySplit(link);
        double best = rates.Max();
        if (best <= 0)
        {
            return 0;
        }

        double loss = 1 - Throughput.Bits(link, _answer) / best;
        if (loss > WorstLoss)
        {
            (WorstLoss, WorstCase) = (loss, $"L = {subframes}, point {string.Join(", ", point)}");
        }

        double rival = RivalPeak(rates, Array.IndexOf(rates, best)) / best;
        WithRivalPeak += rival > 0 ? 1 : 0;
        return rival;
    }

    /// <summary>The highest rate that a true valley, and not rounding, parts from the top. Zero if none is.</summary>
    private static double RivalPeak(double[] rates, int top)
    {
        double rival = 0;
        foreach (int direction in (int[])[-1, 1])
        {
            double valley = rates[top];
            for (int m = top; m > 0 && m < rates.Length; m += direction)
            {
                valley = Math.Min(valley, rates[m]);
                rival = rates[m] > valley * (1 + Tolerance) ? Math.Max(rival, rates[m]) : rival;
            }
        }

        return rival;
    }

    /// <summary>T(M) for M from 0 to L, each found with no knowledge of the others.</summary>
    private double[] EverySplit(Link link)
    {
        double[] rates = new double[link.Subframes + 1];
        for (int m = _rates.Begin(link); m > 0; m--)
        {
            // The guess gives Newton's method its start.
            _rates.Begin(link);
            RateShape.GuessSplit(_rates.Problem, _rates.Search);
            _rates.Seek(firstOfTwo: false);
            if (m < link.Subframes)
            {
                _rates.Try(m);
            }
            else
            {
                _rates.TryWholeBlock();
            }

            _rates.Finish(link, _candidate);
            rates[m] = Throughput.Bits(link, _candidate);
        }

        return rates;
    }
}
