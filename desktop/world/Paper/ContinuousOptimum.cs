namespace RelayBc.World.Paper;

/// <summary>
/// The best rate when the split may be any real number: the paper's "exhaustive search", and earlier work's bound.
/// </summary>
internal static class ContinuousOptimum
{
    private const int Grid = 100;

    /// <summary>A block's rate for M, N, the carrier's watts above those that wake the tag, and P1.</summary>
    private delegate double Nats(double m, double n, double spareWatts, double relayWatts);

    public static double Bits(Link link) => Point(link).Bits;

    /// <summary>The optimum of P5, the problem that SCA's rounds work on.</summary>
    public static ContinuousPoint Point(Link link)
        => Maximise(link, (m, n, spareWatts, relayWatts) => Throughput.Nats(link, m, n, spareWatts, relayWatts));

    /// <summary>With RD replaced by RSD + N·log2(1+γRD), which is never below it (Remark 2).</summary>
    public static double EarlierWorkBits(Link link) => Maximise(link, (m, n, spareWatts, relayWatts) =>
    {
        double direct = Throughput.Combined(link, m, n, spareWatts, 0);
        double combined = direct + n * Math.Log(1 + link.HapToReceiverSnr * relayWatts);
        return Math.Max(direct, Math.Min(Throughput.ToHap(link, m, spareWatts), combined));
    }).Bits;

    private static ContinuousPoint Maximise(Link link, Nats nats)
    {
        double NatsAt(double m) => BestCarrier(link, nats, m).Value;

        // The rate can have two peaks in the split, so a grid finds the higher before it is refined.
        double step = (double)link.Subframes / Grid;
        double coarse = Enumerable.Range(1, Grid).Select(i => i * step).MaxBy(NatsAt);
        var (bestM, bestNats) = Peak(NatsAt, Math.Max(coarse - step, 1e-9), Math.Min(coarse + step, link.Subframes));
        double spareWatts = BestCarrier(link, nats, bestM).At;
        return new ContinuousPoint(
            bestM / link.Subframes,
            link.WakeWatts + spareWatts,
            RelayWatts(link, bestM, spareWatts),
            link.BitsPerNat * bestNats);
    }

    /// <summary>The best watts above those that wake the tag, for one split.</summary>
    private static (double At, double Value) BestCarrier(Link link, Nats nats, double m)
    {
        double NatsAt(double spareWatts) => nats(m, link.Subframes - m, spareWatts, RelayWatts(link, m, spareWatts));

        double mostSpareWatts = Math.Min(link.MaxWatts, link.Energy / m) - link.WakeWatts;
        return mostSpareWatts <= 0 ? (0, 0) : Peak(NatsAt, 0, mostSpareWatts);
    }

    /// <summary>The relay gets the energy that the carrier leaves.</summary>
    private static double RelayWatts(Link link, double m, double spareWatts)
    {
        double n = link.Subframes - m;
        double energyLeft = link.Energy - m * (spareWatts + link.WakeWatts);
        return n > 0 ? Math.Clamp(energyLeft / n, 0, link.MaxWatts) : 0;
    }

    /// <summary>Golden section. The interval may run either way, and the peak may be at an end.</summary>
    private static (double At, double Value) Peak(Func<double, double> f, double low, double high)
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

        return (inner, best);
    }
}

/// <summary>ρ = M/L, P0, P1 and the bits per block, where M need not be whole.</summary>
internal readonly record struct ContinuousPoint(
    double CarrierShare, double CarrierWatts, double RelayWatts, double Bits)
{
    public static ContinuousPoint Of(RelaxedPoint point)
        => new(point.CarrierShare, point.CarrierWatts, point.RelayWatts, point.Bits);
}
