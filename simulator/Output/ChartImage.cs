using RelayBc.World.Charts;
using ScottPlot;
using SkiaSharp;

namespace RelayBc.Simulator.Output;

/// <summary>Draws charts to PNG with a font of its own, so that a machine with no fonts still gets the text.</summary>
internal static class ChartImage
{
    private const int Margin = 14;
    private const int CaptionSize = 16;
    private const int CaptionLineHeight = 24;

    // Keeps the y axis's name clear of its numbers, and lines up plots that stand one above another.
    private const int LeftAxisWidth = 68;

    private static readonly SKTypeface Typeface =
        SKTypeface.FromStream(typeof(ChartImage).Assembly.GetManifestResourceStream("DejaVuSans.ttf"));

    static ChartImage()
    {
        Fonts.FontResolvers.Insert(0, new BundledFont());
        Fonts.Default = "DejaVu Sans";
    }

    /// <summary>Lays the panels out two to a row, with the caption below them.</summary>
    public static byte[] Png(
        IReadOnlyList<Chart> panels, int panelWidth = 760, int panelHeight = 540, string caption = "")
    {
        int width = Math.Min(2, panels.Count) * panelWidth;
        int panelsHeight = (panels.Count + 1) / 2 * panelHeight;
        using var font = new SKFont(Typeface, CaptionSize);
        List<string> lines = Wrap(caption, font, width - 4 * Margin);
        int captionHeight = lines.Count > 0 ? lines.Count * CaptionLineHeight + Margin : 0;

        using SKSurface surface = SKSurface.Create(new SKImageInfo(width, panelsHeight + captionHeight));
        surface.Canvas.Clear(SKColors.White);
        ColourScale scale = ColourScale.Of(panels.OfType<HeatMap>());
        foreach (var (index, chart) in panels.Index())
        {
            using Plot plot = Draw(chart, scale);
            byte[] bytes = plot.GetImageBytes(panelWidth - 2 * Margin, panelHeight - Margin, ImageFormat.Png);
            using SKImage panel = SKImage.FromEncodedData(bytes);
            surface.Canvas.DrawImage(panel, index % 2 * panelWidth + Margin, index / 2 * panelHeight + Margin / 2);
        }

        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        foreach (var (index, line) in lines.Index())
        {
            int baseline = panelsHeight + CaptionSize + index * CaptionLineHeight;
            surface.Canvas.DrawText(line, 2 * Margin, baseline, font, ink);
        }

        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode();
        return png.ToArray();
    }

    private static Plot Draw(Chart chart, ColourScale scale)
    {
        var plot = new Plot();
        plot.Title(chart.Title, 16);
        plot.XLabel(chart.XLabel, 15);
        plot.YLabel(chart.YLabel, 15);
        plot.Axes.Bottom.TickLabelStyle.FontSize = plot.Axes.Left.TickLabelStyle.FontSize = 13;
        plot.Axes.Left.MinimumSize = LeftAxisWidth;
        if (chart is HeatMap map)
        {
            MapPlot.Draw(plot, map, scale);
        }
        else
        {
            LinePlot.Draw(plot, (LineChart)chart);
        }

        plot.Legend.FontSize = 13;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.ShowLegend(Edge.Bottom);
        return plot;
    }

    private static List<string> Wrap(string text, SKFont font, int width)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && font.MeasureText($"{lines[^1]} {word}") <= width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    private sealed class BundledFont : IFontResolver
    {
        public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width)
            => Typeface;

        public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Typeface;
    }
}
