using RelayBc.Core.Hardware;

namespace RelayBc.Inputs.Curves;

/// <summary>Watts into a harvester, and watts out.</summary>
internal readonly record struct CurvePoint(double Input, double Output);

/// <summary>Fits a table that never falls under a measured curve. Both are straight between their points.</summary>
internal sealed class HarvesterFit
{
    // So that rounding in the device's interpolation cannot lift the fit over the measurement.
    private const double Shave = 1 - 1e-12;

    private readonly CurvePoint[] _measured;
    private readonly CurvePoint[] _floor;
    private readonly double _circuitWatts;

    /// <param name="measured">Two or more points, by rising input.</param>
    /// <param name="circuitWatts">The output at which the fit matters most, since the tag wakes there.</param>
    public HarvesterFit(CurvePoint[] measured, double circuitWatts)
    {
        (_measured, _circuitWatts) = (measured, circuitWatts);
        _floor = NeverFalling(measured);
        int last = _floor.Length - 1;

        // With their neighbours kept too, the two points around the tag's need are never lowered.
        int awake = Array.FindIndex(_floor, point => point.Output >= circuitWatts);
        int dead = Array.FindLastIndex(_floor, point => point.Output == 0);
        int[] kept = [0, last, dead, dead + 1, awake - 2, awake - 1, awake, awake + 1];
        SortedSet<int> knots = [.. kept.Select(index => Math.Clamp(index, 0, last))];
        while (knots.Count < Math.Min(_floor.Length, Harvester.MaxTablePoints))
        {
            knots.Add(Spans(knots).SelectMany(Between).MaxBy(point => Math.Abs(point.Ratio - 1)).Index);
        }

        Table = TableOf(Lowered(knots));
    }

    public double[] Table { get; }

    public double MostWatts => Table[^1];

    public string Describe()
    {
        var fitted = new Harvester { Model = HarvesterModel.Table, Table = Table };
        var full = new Harvester { Model = HarvesterModel.Table, Table = TableOf(_measured) };
        double[] shortfalls =
        [
            .. _measured.Select(point => point.Output > 0 ? 100 * (1 - fitted.Yield(point.Input) / point.Output) : 0),
        ];

        // A search by halves could pass over the first crossing of a curve that dips.
        int awake = Array.FindIndex(_measured, point => point.Output >= _circuitWatts);
        full.Table = full.Table[..(2 * awake + 2)];
        return $"{_measured.Length} points fitted with {Table.Length / 2}, never above them, "
            + $"{shortfalls.Average():F1}% below on average and {shortfalls.Max():F1}% at worst; "
            + $"the tag needs {Dbm(fitted):F2} dBm, against {Dbm(full):F2} dBm as measured";

        double Dbm(Harvester harvester) => Unit.ToDb(harvester.InputFor(_circuitWatts * Shave * Shave)) + 30;
    }

    private static double[] TableOf(CurvePoint[] points)
        => [.. points.SelectMany(point => new[] { point.Input, point.Output * Shave })];

    /// <summary>A dip lowers everything before it.</summary>
    private static CurvePoint[] NeverFalling(CurvePoint[] points)
    {
        CurvePoint[] floor = [.. points];
        for (int i = floor.Length - 2; i >= 0; i--)
        {
            floor[i] = floor[i] with { Output = Math.Min(floor[i].Output, floor[i + 1].Output) };
        }

        return floor;
    }

    private static IEnumerable<(int From, int To)> Spans(SortedSet<int> knots) => knots.Zip(knots.Skip(1));

    /// <summary>The points inside a span, each with its output as a share of the straight line's.</summary>
    private IEnumerable<(int Index, double Ratio)> Between((int From, int To) span)
    {
        (CurvePoint from, CurvePoint to) = (_floor[span.From], _floor[span.To]);
        double slope = (to.Output - from.Output) / (to.Input - from.Input);
        for (int i = span.From + 1; i < span.To; i++)
        {
            double line = from.Output + slope * (_floor[i].Input - from.Input);
            yield return (i, line > 0 ? _floor[i].Output / line : 1);
        }
    }

    /// <summary>Lowers both ends of each line until it passes under every point between them.</summary>
    private CurvePoint[] Lowered(SortedSet<int> knots)
    {
        double[] scales = [1, .. Spans(knots).Select(span => Between(span).Select(p => p.Ratio).Append(1).Min()), 1];
        List<CurvePoint> fitted = [_floor[0] with { Output = _floor[0].Output * scales[1] }];
        foreach (var (i, (from, to)) in Spans(knots).Index())
        {
            // An end may not sink below the one before it, and a line that starts higher for that must rise less.
            (CurvePoint start, CurvePoint end) = (fitted[^1], _floor[to]);
            double lowered = Math.Max(start.Output, end.Output * Math.Min(scales[i + 1], scales[i + 2]));
            double slope = _floor[(from + 1)..(to + 1)].Min(p => (p.Output - start.Output) / (p.Input - start.Input));
            fitted.Add(end with { Output = Math.Min(lowered, start.Output + slope * (end.Input - start.Input)) });
        }

        return [.. fitted];
    }
}
