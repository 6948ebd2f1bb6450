using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;
using RelayBc.World.Charts;
using RelayBc.World.Paper;

namespace RelayBc.Simulator.Commands;

/// <summary>Bits per block at one point of a sweep, for one board and solver.</summary>
internal sealed record SweepResult(string Board, string Solver, double Delivered, SchemeBits Ideal)
{
    public double[] ByTag { get; init; } = [Delivered];

    public double WorstTag => ByTag.Min();
}

/// <summary>One quantity at every point of a sweep, with the first axis running fastest.</summary>
internal sealed record SweepCurve(string Board, string Name, double[] Bits, bool IsDelivered);

/// <summary>Turns a sweep's results into curves, and those into charts or a table.</summary>
internal static class SweepCurves
{
    private const string BitsAxis = "bits per block";
    private const int MaxCurvesInPanel = 6;

    /// <summary>For each board: what each solver delivered, the best possible, and the baselines asked for.</summary>
    public static IEnumerable<SweepCurve> Of(List<SweepResult> results, Baseline[] baselines)
    {
        var boards = results.GroupBy(result => result.Board).ToList();
        foreach (var board in boards)
        {
            string prefix = boards.Count > 1 ? $"{board.Key}: " : "";
            var solvers = board.GroupBy(result => result.Solver).ToList();
            foreach (var solver in solvers)
            {
                double[] delivered = [.. solver.Select(result => result.Delivered)];
                yield return new(board.Key, $"{prefix}firmware, {solver.Key}", delivered, IsDelivered: true);
                if (solver.Any(result => result.ByTag.Length > 1))
                {
                    double[] worst = [.. solver.Select(result => result.WorstTag)];
                    yield return new(board.Key, $"{prefix}worst-served tag, {solver.Key}", worst, IsDelivered: true);
                }
            }

            SweepCurve Ideal(string name, Func<SchemeBits, double> bits)
                => new(board.Key, prefix + name, [.. solvers[0].Select(r => bits(r.Ideal))], IsDelivered: false);
            yield return Ideal("best possible", bits => bits.Best);
            foreach (Baseline baseline in baselines)
            {
                yield return baseline == Baseline.NoRelay
                    ? Ideal("no relay", bits => bits.BackscatterOnly)
                    : Ideal("equal split", bits => bits.EqualSplit);
            }
        }
    }

    public static Chart[] Charts(SweepAxis[] axes, Fading fading, SweepCurve[] curves, params Mark[] marks)
    {
        string channel = fading == Fading.None ? "Static channel" : $"{fading} fading";
        SweepAxis x = axes[0];
        if (axes is not [_, var y])
        {
            // Where one panel would be crowded, the boards meet in the first, and each has another for its bounds.
            if (curves.Length <= MaxCurvesInPanel)
            {
                return [Lines(channel, curves)];
            }

            var ofEachBoard = curves.GroupBy(c => c.Board).Select(board => Lines($"{channel}: {board.Key}", board));
            return [Lines($"{channel}: every board", curves.Where(c => c.IsDelivered)), .. ofEachBoard];
        }

        return
        [
            .. curves.Select(curve => HeatMap.Of(
                $"{channel}: {curve.Name}", x.Label, y.Label, BitsAxis, x.Values, y.Values,
                (column, row) => curve.Bits[row * x.Values.Length + column]) with { Marks = marks }),
        ];

        LineChart Lines(string title, IEnumerable<SweepCurve> shown) => new(title, x.Label, BitsAxis,
        [
            .. shown.Select(curve => new Series(
                curve.Name, x.Values, curve.Bits, curve.IsDelivered ? Stroke.LineAndMarkers : Stroke.Dashed)),
        ]);
    }

    public static string Caption(Baseline[] baselines)
    {
        var meanings = baselines.Select(baseline => baseline == Baseline.NoRelay
            ? " No relay is backscatter alone, with the same knowledge."
            : " An equal split relays for half of each block, with the same knowledge.");
        return "The firmware is simulated block by block. The best possible knows the channel perfectly and at once."
            + string.Concat(meanings);
    }

    public static TextTable Table(SweepAxis axis, SweepCurve[] curves) => new(
        [axis.Label, .. curves.Select(curve => curve.Name)],
        [.. axis.Values.Select((value, i) => (string[])[$"{value:G5}", .. curves.Select(c => $"{c.Bits[i]:F1}")])]);
}
