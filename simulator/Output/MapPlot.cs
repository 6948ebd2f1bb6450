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

        // Every map has both entries, so that the panels of a figure are of one size.
        plot.Legend.ManualItems.Add(Swatch("no bits get through", ZeroColour));
        plot.Legend.ManualItems.Add(Swatch($"{scale.Low:0.#} or fewer", cells.Colormap.GetColor(0)));
    }

    private static LegendItem Swatch(string text, Color colour) => new() { LabelText = text, FillColor = colour };

    private static NumericManual CellTicks(double[] values)
    {
        int stride = (values.Length + MostTicks - 1) / MostTicks;
        var labelled = values.Index().Where(cell => cell.Index % stride == 0);
        return new([.. labelled.Select(cell => new Tick(cell.Index, $"{cell.Item:G4}", isMajor: true))]);
    }
}
