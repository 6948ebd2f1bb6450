using RelayBc.World.Charts;

namespace RelayBc.Simulator.Output;

/// <summary>The values that a figure's colours span. Its maps share one scale, so that they can be compared.</summary>
internal readonly record struct ColourScale(double Low, double High)
{
    // Bits fall steeply to zero at the edge of the range. Those few cells would take up most of the colours.
    private const double ShareBelowScale = 0.05;

    /// <summary>Cells of zero are left out, as they get a colour of their own.</summary>
    public static ColourScale Of(IEnumerable<HeatMap> maps)
    {
        double[] rising = [.. maps.SelectMany(map => map.Values.Cast<double>()).Where(value => value > 0).Order()];
        if (rising.Length == 0)
        {
            return new ColourScale(0, 1);
        }

        double high = rising[^1];
        double usualLow = rising[(int)(ShareBelowScale * rising.Length)];
        double low = usualLow < high ? usualLow : rising[0];
        return low < high ? new ColourScale(low, high) : new ColourScale(0.99 * high, 1.01 * high);
    }

    /// <summary>Where a cell stands on the scale; NaN if it is zero.</summary>
    public double Place(double value) => value > 0 ? Math.Max(value, Low) : double.NaN;
}
