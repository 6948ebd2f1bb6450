namespace RelayBc.Simulator;

/// <summary>The paper's Figures 2 to 8, computed with the shipped solvers.</summary>
internal static class Figures
{
    private const string AlphaAxis = "path-loss exponent α1, tag to receiver";
    private const string BitsAxis = "throughput (bits per block)";

    public static readonly double[] Alphas = [.. Enumerable.Range(25, 16).Select(tenths => tenths / 10.0)];

    public static readonly (string Name, Func<Chart[]> Panels)[] All =
    [
        ("fig2-convergence", Convergence),
        ("fig3-optimum", AgainstOptimum),
        ("fig4-gap", GapAgainstSubframes),
        ("fig5-fixed-time", FixedTimeSchemes),
        ("fig6-upper-bound", AgainstEarlierWork),
        ("fig7-hap-position", HapPosition),
        ("fig8-split", Split),
    ];

    private static readonly int[] Peaks = [20, 30];
    private static readonly SolverKind[] Solvers = [SolverKind.Exact, SolverKind.Sca];
    private static readonly ProfileDraft Base = ProfileFile.Load("paper-30w");

    public static ProfileDraft TableI(int peakWatts, double alpha) => Base.With("max-power", peakWatts).With("alpha-sd", alpha);

    /// <summary>The geometry of Figure 5.</summary>
    public static ProfileDraft NearReceiver(int peakWatts, double alpha) => TableI(peakWatts, alpha).With("alpha-sr", 3.2).With("receiver-x", 50);

    public static double Bits(SolverKind solver, ProfileDraft draft) => Schemes.Bits(SolverFactory.Create(solver), LinkOf(draft));

    /// <summary>How far a solver is below the optimum over a continuous split, in per cent.</summary>
    public static double GapPercent(SolverKind solver, ProfileDraft draft) => 100 * (1 - Bits(solver, draft) / ContinuousOptimum.Bits(LinkOf(draft)));

    private static Link LinkOf(ProfileDraft draft) => draft.Build().MeanLink();

    private static Chart[] Convergence()
    {
        IEnumerable<Series> Curves(int peak, int colour, Func<RelaxedPoint, double> value)
        {
            Link link = LinkOf(TableI(peak, 2.5));
            var (sca, optimum, best) = (new ScaSolver(), new RelaxedPoint(), Schemes.Solve(new ExactSolver(), link));
            Schemes.Solve(sca, link);
            optimum.Set(link, (double)best.CarrierSubframes / link.Subframes, best.CarrierWatts, best.RelayWatts);
            yield return Series.Of($"sca, {peak} W", Enumerable.Range(0, sca.IterateCount).Select(round => (double)round), round => value(sca.GetIterate((int)round)), colour: colour);
            yield return Series.Of($"exact (whole M), {peak} W", [0, ScaSolver.MaxRounds], _ => value(optimum), Stroke.Dashed, colour);
        }

        LineChart Panel(string title, string axis, Func<RelaxedPoint, double> value)
            => new($"{title}, α1 = 2.5", "SCA round", axis, [.. Peaks.SelectMany((peak, colour) => Curves(peak, colour, value))]);
        return
        [
            Panel("Split", "ρ = M/L", point => point.CarrierShare),
            Panel("Carrier variable", "a = P0·(1 − ρ) (W)", point => point.CarrierWatts * (1 - point.CarrierShare)),
            Panel("True rate", BitsAxis, point => point.Bits),
            Panel("Relay power", "P1 (W)", point => point.RelayWatts),
        ];
    }

    private static Chart[] AgainstOptimum() => ForEachPeak(peak => new LineChart($"Pmax = {peak} W, L = 20", AlphaAxis, BitsAxis,
    [
        .. BothSolvers(alpha => TableI(peak, alpha)),
        Series.Of("optimum, continuous split", Alphas, alpha => ContinuousOptimum.Bits(LinkOf(TableI(peak, alpha))), Stroke.Dashed),
    ]));

    private static Chart[] GapAgainstSubframes()
    {
        double[] subframes = [10, 20, 30, 40, 50, 70, 100, 150, 200, 300, 500, 700, 1000];
        (int Peak, double Alpha)[] points = [(20, 3.9), (20, 4.0), (30, 2.6), (30, 2.9)];
        return [.. points.Select(point => new LineChart(
            $"Pmax = {point.Peak} W, α1 = {point.Alpha:F1}", "subframes in a block, L", "gap to the continuous optimum (%)",
            [.. Solvers.Select(solver => Series.Of(Choice.Name(solver), subframes, l => GapPercent(solver, TableI(point.Peak, point.Alpha).With("subframes", l))))])
        { LogX = true })];
    }

    private static Chart[] FixedTimeSchemes() => ForEachPeak(peak =>
    {
        SchemeBits At(double alpha) => new Schemes().Evaluate(LinkOf(NearReceiver(peak, alpha)));
        return new LineChart($"Pmax = {peak} W, α2 = 3.2, receiver at 50 m", AlphaAxis, BitsAxis,
        [
            .. BothSolvers(alpha => NearReceiver(peak, alpha)),
            Series.Of("backscatter only", Alphas, alpha => At(alpha).BackscatterOnly),
            Series.Of("equal-time relay", Alphas, alpha => At(alpha).EqualSplit),
            Series.Of("the better of those two", Alphas, alpha => At(alpha).BetterFixed, Stroke.Dashed),
        ]);
    });

    private static Chart[] AgainstEarlierWork() => ForEachPeak(peak => new LineChart($"Pmax = {peak} W", AlphaAxis, BitsAxis,
    [
        .. BothSolvers(alpha => TableI(peak, alpha), ", L = 20"),
        .. BothSolvers(alpha => TableI(peak, alpha).With("subframes", 1000), ", L = 1000"),
        Series.Of("earlier work's upper bound", Alphas, alpha => ContinuousOptimum.EarlierWorkBits(LinkOf(TableI(peak, alpha))), Stroke.Dashed),
    ]));

    private static Chart[] HapPosition()
    {
        double[] metres = [.. Enumerable.Range(0, 33).Select(i => 5 + 1.25 * i)];
        return [.. Peaks.SelectMany(peak => Solvers.Select(solver => HeatMap.Of(
            $"{Choice.Name(solver)}, Pmax = {peak} W, α1 = 3", "HAP x (m)", "HAP y (m)", BitsAxis, metres, metres,
            (x, y) => Bits(solver, TableI(peak, 3).With("hap-x", metres[x]).With("hap-y", metres[y])))))];
    }

    private static Chart[] Split() => ForEachPeak(peak =>
    {
        Allocation At(SolverKind solver, double alpha) => Schemes.Solve(SolverFactory.Create(solver), LinkOf(TableI(peak, alpha)));
        return new LineChart($"Pmax = {peak} W, L = 20", AlphaAxis, "subframes",
        [
            .. Solvers.Select(solver => Series.Of($"M, {Choice.Name(solver)}", Alphas, alpha => At(solver, alpha).CarrierSubframes)),
            .. Solvers.Select(solver => Series.Of($"N, {Choice.Name(solver)}", Alphas, alpha => At(solver, alpha).RelaySubframes)),
        ]);
    });

    private static Chart[] ForEachPeak(Func<int, Chart> panel) => [.. Peaks.Select(panel)];

    private static IEnumerable<Series> BothSolvers(Func<double, ProfileDraft> atAlpha, string suffix = "")
        => Solvers.Select(solver => Series.Of(Choice.Name(solver) + suffix, Alphas, alpha => Bits(solver, atAlpha(alpha))));
}
