namespace RelayBc.Simulator;

internal enum Stroke
{
    LineAndMarkers,
    Line,
    Dashed,
    Markers,
}

/// <summary>A curve. Curves that share a <paramref name="Colour"/> belong together; without one, each gets the next.</summary>
internal sealed record Series(string Name, double[] X, double[] Y, Stroke Stroke = Stroke.LineAndMarkers, int? Colour = null)
{
    public static Series Of(string name, IEnumerable<double> xs, Func<double, double> y, Stroke stroke = Stroke.LineAndMarkers, int? colour = null)
        => new(name, [.. xs], [.. xs.Select(y)], stroke, colour);
}

/// <summary>One panel of a figure, as data. Labels carry their units.</summary>
internal abstract record Chart(string Title, string XLabel, string YLabel)
{
    /// <summary>Every point: series, x, y and, on a map, the value.</summary>
    public abstract IEnumerable<object[]> Points();
}

internal sealed record LineChart(string Title, string XLabel, string YLabel, params Series[] Series) : Chart(Title, XLabel, YLabel)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public override IEnumerable<object[]> Points() => Series.SelectMany(series => series.X.Zip(series.Y, (x, y) => new object[] { series.Name, x, y, "" }));
}

/// <summary>Values over a grid, indexed [y, x].</summary>
internal sealed record HeatMap(string Title, string XLabel, string YLabel, string ValueLabel, double[] X, double[] Y, double[,] Values) : Chart(Title, XLabel, YLabel)
{
    public static HeatMap Of(string title, string xLabel, string yLabel, string valueLabel, double[] xs, double[] ys, Func<int, int, double> valueAt)
    {
        var values = new double[ys.Length, xs.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i / xs.Length, i % xs.Length] = valueAt(i % xs.Length, i / xs.Length);
        }

        return new HeatMap(title, xLabel, yLabel, valueLabel, xs, ys, values);
    }

    public override IEnumerable<object[]> Points() => Y.SelectMany((y, row) => X.Select((x, column) => new object[] { ValueLabel, x, y, Values[row, column] }));
}
