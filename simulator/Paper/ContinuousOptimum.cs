namespace RelayBc.Simulator;

/// <summary>The best rate when the split may be any real number: the paper's "exhaustive search", and earlier work's bound.</summary>
internal static class ContinuousOptimum
{
    private const int Grid = 100;

    public static double Bits(Link link) => Maximise(link, (m, n, x, relay) => Throughput.Nats(link, m, n, x, relay));

    /// <summary>With RD replaced by RSD + N·log2(1+γRD), which is never below it (Remark 2).</summary>
    public static double EarlierWorkBits(Link link) => Maximise(link, (m, n, x, relay) =>
    {
        double direct = Throughput.Combined(link, m, n, x, 0);
        return Math.Max(direct, Math.Min(Throughput.ToHap(link, m, x), direct + n * Math.Log(1 + link.HapToReceiverSnr * relay)));
    });

    private static double Maximise(Link link, Func<double, double, double, double, double> nats)
    {
        double AtSplit(double m)
        {
            double n = link.Subframes - m;
            double most = Math.Min(link.MaxWatts, link.Energy / m) - link.WakeWatts;
            return most <= 0 ? 0 : Peak(x => nats(m, n, x, n > 0 ? Math.Clamp((link.Energy - m * (x + link.WakeWatts)) / n, 0, link.MaxWatts) : 0), 0, most);
        }

        // The rate can have two peaks in the split, so a grid finds the higher before it is refined.
        double step = (double)link.Subframes / Grid;
        double best = Enumerable.Range(1, Grid).Select(i => i * step).MaxBy(AtSplit);
        return link.BitsPerNat * Peak(AtSplit, Math.Max(best - step, 1e-9), Math.Min(best + step, link.Subframes));
    }

    /// <summary>Golden section. The interval may run either way, and the peak may be at an end.</summary>
    private static double Peak(Func<double, double> f, double low, double high)
    {
        const double golden = 0.6180339887498949;
        double inner = low + golden * (high - low);
        double best = f(inner);
        for (int i = 0; i < 40; i++)
        {
            double other = high - golden * (high - low);
            double value = f(other);
            (low, high, inner, best) = value > best ? (low, inner, other, value) : (high, other, inner, best);
        }

        return best;
    }
}
