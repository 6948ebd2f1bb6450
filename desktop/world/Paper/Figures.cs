using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Charts;

namespace RelayBc.World.Paper;

/// <summary>The paper's Figures 2 to 8, computed with the shipped solvers.</summary>
internal sealed class Figures(FigureSetting setting)
{
    private const string AlphaAxis = "path-loss exponent α1, tag to receiver";
    private const string BitsAxis = "throughput (bits per block)";

    public static readonly double[] Alphas = [.. Enumerable.Range(25, 16).Select(tenths => tenths / 10.0)];

    private static readonly SolverKind[] Solvers = [SolverKind.Exact, SolverKind.Sca];

    public (string Name, Func<Chart[]> Panels, string Caption)[] All =>
    [
        ("fig2-convergence", Convergence, Captions.Convergence),
        ("fig3-optimum", AgainstOptimum, Captions.Optimum),
        ("fig4-gap", GapAgainstSubframes, Captions.Gap),
        ("fig5-fixed-time", FixedTimeSchemes, Captions.FixedTime),
        ("fig6-upper-bound", AgainstEarlierWork, Captions.UpperBound),
        ("fig7-hap-position", HapPosition, Captions.HapPosition),
        ("fig8-split", Split, Captions.Split),
    ];

    public static ProfileDraft TableI(int peakWatts, double alpha) => FigureSetting.Paper.At(peakWatts, alpha);

    /// <summary>The geometry of Figure 5.</summary>
    public static ProfileDraft NearReceiver(int peakWatts, double alpha)
        => FigureSetting.Paper.NearReceiver(peakWatts, alpha);

    public static double Bits(SolverKind solver, ProfileDraft draft)
        => Schemes.Bits(SolverFactory.Create(solver), LinkOf(draft));

    /// <summary>How far a solver is below the optimum over a continuous split, in per cent.</summary>
    public static double GapPercent(SolverKind solver, ProfileDraft draft)
        => 100 * (1 - Bits(solver, draft) / ContinuousOptimum.Bits(LinkOf(draft)));

    private static Link LinkOf(ProfileDraft draft) => draft.Build().MeanLink();

    private static IEnumerable<ContinuousPoint> ScaIterates(Link link)
    {
        var sca = new ScaSolver();
        Schemes.Solve(sca, link);
        return Enumerable.Range(0, sca.IterateCount).Select(sca.GetIterate).Select(ContinuousPoint.Of);
    }

    private static ContinuousPoint WholeOptimum(Link link)
    {
        Allocation best = Schemes.Solve(new ExactSolver(), link);
        var point = new RelaxedPoint();
        point.Set(link, (double)best.CarrierSubframes / link.Subframes, best.CarrierWatts, best.RelayWatts);
        return ContinuousPoint.Of(point);
    }

    private Chart[] Convergence()
    {
        double alpha = setting.Alpha(2.5);
        IEnumerable<Series> Curves(double peak, int colour, Func<ContinuousPoint, double> value)
        {
            Link link = LinkOf(setting.At(peak, alpha));
            double[] iterates = [.. ScaIterates(link).Select(value)];
            double[] rounds = [.. Enumerable.Range(0, iterates.Length).Select(round => (double)round)];
            Series Level(string name, ContinuousPoint point, Stroke stroke)
                => Series.Of($"{name}, {peak:G4} W", [0, iterates.Length - 1], _ => value(point), stroke, colour);

            yield return new Series($"sca, {peak:G4} W", rounds, iterates, Colour: colour);

            // The rounds do not head for this point, so a line at it would mislead.
            yield return Level("exact (whole M)", WholeOptimum(link), Stroke.None);
            yield return Level("optimum, continuous split", ContinuousOptimum.Point(link), Stroke.Dashed);
        }

        LineChart Panel(string title, string axis, Func<ContinuousPoint, double> value) => new(
            $"{title}, α1 = {alpha}", "SCA round", axis,
            [.. setting.Peaks.SelectMany((peak, colour) => Curves(peak, colour, value))]);
        return
        [
            Panel("Split", "ρ = M/L", point => point.CarrierShare),
            Panel("Carrier variable", "a = P0·(1 − ρ) (W)", point => point.CarrierWatts * (1 - point.CarrierShare)),
            Panel("True rate", BitsAxis, point => point.Bits),
            Panel("Relay power", "P1 (W)", point => point.RelayWatts),
        ];
    }

    private Chart[] AgainstOptimum() => ForEachPeak(peak => new LineChart(Title(peak), AlphaAxis, BitsAxis,
    [
        .. BothSolvers(alpha => setting.At(peak, alpha)),
        Bound("optimum, continuous split", peak, ContinuousOptimum.Bits),
    ]));

    private Chart[] GapAgainstSubframes()
    {
        double[] subframes = [10, 20, 30, 40, 50, 70, 100, 150, 200, 300, 500, 700, 1000];
        (double Peak, double Alpha)[] papers = [(20, 3.9), (20, 4.0), (30, 2.6), (30, 2.9)];
        return [.. papers.Select(point => (Peak: setting.Peak(point.Peak), Alpha: setting.Alpha(point.Alpha)))
            .Distinct().Select(point => Panel(point.Peak, point.Alpha))];

        LineChart Panel(double peak, double alpha)
        {
            IEnumerable<Series> gaps = Solvers.Select(solver => Series.Of(
                Choice.Name(solver), subframes, l => GapPercent(solver, setting.At(peak, alpha).With("subframes", l))));
            string title = $"Pmax = {peak:G4} W, α1 = {alpha:0.0##}";
            return new(title, "subframes in a block, L", "gap to the continuous optimum (%)", [.. gaps])
            {
                LogX = true,
            };
        }
    }

    private Chart[] FixedTimeSchemes() => ForEachPeak(peak =>
    {
        SchemeBits At(double alpha) => new Schemes().Evaluate(LinkOf(setting.NearReceiver(peak, alpha)));
        Scenario place = setting.NearReceiver(peak, Alphas[0]).Build().Scenario;
        double metres = double.Hypot(place.ReceiverX - place.TagX, place.ReceiverY - place.TagY);
        string title = $"Pmax = {peak:G4} W, α2 = {place.AlphaSr}, receiver at {metres:G4} m";
        return new LineChart(title, AlphaAxis, BitsAxis,
        [
            .. BothSolvers(alpha => setting.NearReceiver(peak, alpha)),
            Series.Of("backscatter only", Alphas, alpha => At(alpha).BackscatterOnly),
            Series.Of("equal-time relay", Alphas, alpha => At(alpha).EqualSplit),
            Series.Of("the better of those two", Alphas, alpha => At(alpha).BetterFixed, Stroke.Dashed),
        ]);
    });

    private Chart[] AgainstEarlierWork() => ForEachPeak(peak => new LineChart(
        $"Pmax = {peak:G4} W", AlphaAxis, BitsAxis,
    [
        .. BothSolvers(alpha => setting.At(peak, alpha), $", L = {setting.Subframes}"),
        .. BothSolvers(alpha => setting.At(peak, alpha).With("subframes", 1000), ", L = 1000"),
        Bound("earlier work's upper bound", peak, ContinuousOptimum.EarlierWorkBits),
    ]));

    private Chart[] HapPosition()
    {
        (double[] xs, double[] ys) = setting.HapGrid();
        double alpha = setting.Alpha(3);
        return [.. setting.Peaks.SelectMany(peak => Solvers.Select(solver => HeatMap.Of(
            $"{Choice.Name(solver)}, Pmax = {peak:G4} W, α1 = {alpha}", "HAP x (m)", "HAP y (m)", BitsAxis, xs, ys,
            (x, y) => Bits(solver, setting.At(peak, alpha).With("hap-x", xs[x]).With("hap-y", ys[y])))))];
    }

    private Chart[] Split() => ForEachPeak(peak =>
    {
        IEnumerable<Series> Curves(string name, Func<Allocation, int> subframes) => Solvers.Select(solver => Series.Of(
            $"{name}, {Choice.Name(solver)}",
            Alphas,
            alpha => subframes(Schemes.Solve(SolverFactory.Create(solver), LinkOf(setting.At(peak, alpha))))));
        return new LineChart(
            Title(peak), AlphaAxis, "subframes",
            [.. Curves("M", plan => plan.CarrierSubframes), .. Curves("N", plan => plan.RelaySubframes)]);
    });

    private string Title(double peak) => $"Pmax = {peak:G4} W, L = {setting.Subframes}";

    private Series Bound(string name, double peak, Func<Link, double> bits)
        => Series.Of(name, Alphas, alpha => bits(LinkOf(setting.At(peak, alpha))), Stroke.Dashed);

    private Chart[] ForEachPeak(Func<double, Chart> panel) => [.. setting.Peaks.Select(panel)];

    private static IEnumerable<Series> BothSolvers(Func<double, ProfileDraft> atAlpha, string suffix = "")
    {
        Series Curve(SolverKind solver)
            => Series.Of(Choice.Name(solver) + suffix, Alphas, alpha => Bits(solver, atAlpha(alpha)));
        return Solvers.Select(Curve);
    }
}
