using RelayBc.World.Charts;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RelayBc.Simulator.Output;

/// <summary>Draws a <see cref="HeatMap"/>.</summary>
internal static class MapPlot
{
    public static readonly Color ZeroColour = Color.FromHex("#D0D0D0");

    private const int MostTicks = 9;

    /// <summary>Cells stand at whole numbers and are labelled with their values, however those are spaced.</summary>
    public static void Draw(Plot plot, HeatMap map, ColourScale scale)
    {
        var cells = plot.Add.Heatmap(map.Select(scale.Place).Values);
        cells.Colormap = new ScottPlot.Colormaps.Viridis();
        cells.NaNCellColor = ZeroColour;
        cells.FlipVertically = true;
        cells.ManualRange = new ScottPlot.Range(scale.Low, scale.High);
        var bar = plot.Add.ColorBar(cells);
        bar.Label = map.ValueLabel;
        bar.LabelStyle.FontSize = 15;
        plot.Axes.Bottom.TickGenerator = CellTicks(map.X);
        plot.Axes.Left.TickGenerator = CellTicks(map.Y);
        plot.Axes.Margins(0, 0);
        plot.HideGrid();
        foreach (Mark mark in map.Marks)
        {
            DrawMark(plot, map, mark);
        }

        // Every map has both entries, so that the panels of a figure are of one size.
        plot.Legend.ManualItems.Add(Swatch("no bits get through", ZeroColour));
        plot.Legend.ManualItems.Add(Swatch($"{scale.Low:0.#} or fewer", cells.Colormap.GetColor(0)));
    }

    /// <summary>A mark that is off the map stands hollow at its edge, with its true place in its label.</summary>
    private static void DrawMark(Plot plot, HeatMap map, Mark mark)
    {
        (double column, double row) = (CellOf(map.X, mark.X), CellOf(map.Y, mark.Y));
        bool isOnMap = Covers(map.X, mark.X) && Covers(map.Y, mark.Y);
        var marker = plot.Add.Marker(column, row, isOnMap ? MarkerShape.FilledCircle : MarkerShape.OpenCircle, 12);
        marker.Color = Colors.Red;
        marker.LineWidth = 2;

        // The label points to the middle, so that it stays on the map.
        (bool isLeft, bool isLow) = (2 * column < map.X.Length - 1, 2 * row < map.Y.Length - 1);
        var label = plot.Add.Text(isOnMap ? mark.Name : $"{mark.Name}, at ({mark.X:G4}, {mark.Y:G4})", column, row);
        label.LabelFontSize = 14;
        label.LabelFontColor = Colors.Black;
        label.LabelBackgroundColor = Colors.White.WithAlpha(0.85);
        label.LabelPadding = 2;
        label.LabelAlignment = isLeft ? Alignment.MiddleLeft : Alignment.MiddleRight;
        (label.OffsetX, label.OffsetY) = (isLeft ? 9 : -9, isLow ? -12 : 12);

        static bool Covers(double[] values, double value) => value >= values.Min() && value <= values.Max();
    }

    /// <summary>Where a value lies among the cells: between two neighbours, or else at the nearest.</summary>
    private static double CellOf(double[] values, double value)
    {
        for (int cell = 0; cell + 1 < values.Length; cell++)
        {
            if ((value - values[cell]) / (values[cell + 1] - values[cell]) is >= 0 and <= 1 and var share)
            {
                return cell + share;
            }
        }

        return values.Index().MinBy(cell => Math.Abs(cell.Item - value)).Index;
    }

    private static LegendItem Swatch(string text, Color colour) => new() { LabelText = text, FillColor = colour };

    private static NumericManual CellTicks(double[] values)
    {
        int stride = (values.Length + MostTicks - 1) / MostTicks;
        var labelled = values.Index().Where(cell => cell.Index % stride == 0);
        return new([.. labelled.Select(cell => new Tick(cell.Index, $"{cell.Item:G4}", isMajor: true))]);
    }
}
