namespace RelayBc.World.Charts;

internal enum Stroke
{
    LineAndMarkers,
    Line,
    Dashed,
    Markers,

    /// <summary>In the figure's data, but not in its picture.</summary>
    None,
}

/// <summary>A curve. Curves that share a colour belong together; without one, each gets the next.</summary>
internal sealed record Series(
    string Name, double[] X, double[] Y, Stroke Stroke = Stroke.LineAndMarkers, int? Colour = null)
{
    public static Series Of(
        string name,
        IEnumerable<double> xs,
        Func<double, double> y,
        Stroke stroke = Stroke.LineAndMarkers,
        int? colour = null)
        => new(name, [.. xs], [.. xs.Select(y)], stroke, colour);

    public IEnumerable<object[]> Points() => X.Zip(Y, (x, y) => new object[] { Name, x, y, "" });
}

/// <summary>Stretches of the x axis that are shaded behind the curves, and their name in the legend.</summary>
internal sealed record Shading(string Name, IReadOnlyList<(double From, double To)> Spans);

/// <summary>One panel of a figure, as data. Labels carry their units.</summary>
internal abstract record Chart(string Title, string XLabel, string YLabel)
{
    /// <summary>Every point: series, x, y and, on a map, the value.</summary>
    public abstract IEnumerable<object[]> Points();
}

internal sealed record LineChart(string Title, string XLabel, string YLabel, params Series[] Series)
    : Chart(Title, XLabel, YLabel)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public Shading? Shading { get; init; }

    public override IEnumerable<object[]> Points() => Series.SelectMany(series => series.Points());
}

/// <summary>A named place on a map, in the units of its axes. It may lie off the map.</summary>
internal sealed record Mark(string Name, double X, double Y);

/// <summary>Bits over a grid, indexed [y, x]. Zero means that nothing gets through.</summary>
internal sealed record HeatMap(
    string Title, string XLabel, string YLabel, string ValueLabel, double[] X, double[] Y, double[,] Values)
    : Chart(Title, XLabel, YLabel)
{
    public IReadOnlyList<Mark> Marks { get; init; } = [];

    public static HeatMap Of(
        string title,
        string xLabel,
        string yLabel,
        string valueLabel,
        double[] xs,
        double[] ys,
        Func<int, int, double> valueAt)
    {
        var values = new double[ys.Length, xs.Length];
        for (int i = 0; i < values.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, xs.Length);
            values[row, column] = valueAt(column, row);
        }

        return new HeatMap(title, xLabel, yLabel, valueLabel, xs, ys, values);
    }

    /// <summary>The same grid with each value changed.</summary>
    public HeatMap Select(Func<double, double> change)
        => Of(Title, XLabel, YLabel, ValueLabel, X, Y, (column, row) => change(Values[row, column]));

    public override IEnumerable<object[]> Points()
        => Y.SelectMany((y, row) => X.Select((x, column) => new object[] { ValueLabel, x, y, Values[row, column] }));
}
