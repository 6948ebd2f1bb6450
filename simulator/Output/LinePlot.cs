using RelayBc.World.Charts;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RelayBc.Simulator.Output;

/// <summary>Draws a <see cref="LineChart"/>.</summary>
internal static class LinePlot
{
    // Okabe and Ito's colours, which stay apart under colour blindness. Markers differ too.
    private static readonly Color[] Colours =
        Color.FromHex(["#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00"]);

    private static readonly Color Shade = Color.FromHex("#F7E9A8");

    // Filled and open shapes alternate, and the open ones are larger, so both show where two curves coincide.
    private static readonly (MarkerShape Shape, float Size)[] Markers =
    [
        (MarkerShape.FilledCircle, 7),
        (MarkerShape.OpenSquare, 11),
        (MarkerShape.FilledTriangleUp, 9),
        (MarkerShape.OpenDiamond, 14),
        (MarkerShape.Eks, 8),
        (MarkerShape.OpenCircle, 11),
    ];

    // For the same reason, dashed curves take these in turn.
    private static readonly LinePattern[] Dashes = [LinePattern.DenselyDashed, new([2, 4], 0, "short dashes")];

    public static void Draw(Plot plot, LineChart chart)
    {
        if (chart.Shading is { Spans.Count: > 0 } shading)
        {
            DrawShading(plot, shading);
        }

        Series[] drawn = [.. chart.Series.Where(series => series.Stroke != Stroke.None)];
        int dashed = 0;
        foreach (var (index, series) in drawn.Index())
        {
            int style = series.Colour ?? index;
            Coordinates[] points = PointsOf(series, chart);
            var curve = plot.Add.Scatter(points, Colours[style % Colours.Length]);
            curve.LegendText = series.Name;
            curve.LineWidth = series.Stroke == Stroke.Markers ? 0 : 1.8f;
            curve.LinePattern = series.Stroke == Stroke.Dashed ? Dashes[dashed++ % Dashes.Length] : LinePattern.Solid;

            // When the colours come round again, the markers differ.
            var marker = Markers[(style + style / Colours.Length) % Markers.Length];
            bool isBareLine = series.Stroke is Stroke.Line or Stroke.Dashed && points.Length > 1;
            curve.MarkerSize = isBareLine ? 0 : marker.Size;
            curve.MarkerShape = marker.Shape;
            curve.MarkerLineWidth = 1.5f;
        }

        plot.Axes.Bottom.TickGenerator = chart.LogX ? LogTicks() : LinearTicks(drawn.SelectMany(series => series.X));
        plot.Axes.Left.TickGenerator = chart.LogY ? LogTicks() : LinearTicks(drawn.SelectMany(series => series.Y));
        plot.Axes.Right.MinimumSize = 20;
        if (drawn.All(series => series.Stroke is Stroke.Line or Stroke.Dashed))
        {
            // With no markers to make room for, a wider margin would only show times before the start.
            plot.Axes.Margins(horizontal: 0.005, vertical: 0.1);
        }
    }

    private static void DrawShading(Plot plot, Shading shading)
    {
        foreach (var (from, to) in shading.Spans)
        {
            var span = plot.Add.HorizontalSpan(from, to, Shade);
            span.LineColor = Shade;
        }

        plot.Legend.ManualItems.Add(new LegendItem { LabelText = shading.Name, FillColor = Shade });
    }

    private static Coordinates[] PointsOf(Series series, LineChart chart)
    {
        IEnumerable<double> xs = chart.LogX ? series.X.Select(Math.Log10) : series.X;
        IEnumerable<double> ys = chart.LogY ? series.Y.Select(Math.Log10) : series.Y;
        return [.. xs.Zip(ys, (x, y) => new Coordinates(x, y)).Where(point => point.AreReal)];
    }

    private static NumericAutomatic LogTicks() => new()
    {
        IntegerTicksOnly = true,
        MinorTickGenerator = new LogMinorTickGenerator(),
        LabelFormatter = exponent => exponent < -2 ? $"1e{exponent}" : $"{Math.Pow(10, exponent):G6}",
    };

    private static NumericAutomatic LinearTicks(IEnumerable<double> values) => new()
    {
        IntegerTicksOnly = values.All(double.IsInteger) && values.Distinct().Count() > 1,
        LabelFormatter = value => $"{(Math.Abs(value) < 1e-15 ? 0 : value):G7}",
    };
}
