namespace RelayBc.World.Baselines;

/// <summary>
/// Finds the one peak of a function in a fixed number of steps. MathNet's search leaves its bounds, and may throw.
/// </summary>
internal static class GoldenSection
{
    private const double Ratio = 0.6180339887498949;

    public static (double At, double Value) Maximum(Func<double, double> function, double low, double high, int steps)
    {
        (double At, double Value) Probe(double at) => (at, function(at));
        var left = Probe(high - Ratio * (high - low));
        var right = Probe(low + Ratio * (high - low));
        for (int step = 0; step < steps; step++)
        {
            if (left.Value < right.Value)
            {
                low = left.At;
                (left, right) = (right, Probe(low + Ratio * (high - low)));
            }
            else
            {
                high = right.At;
                (left, right) = (Probe(high - Ratio * (high - low)), left);
            }
        }

        return left.Value < right.Value ? right : left;
    }
}
