namespace RelayBc.Modem.Mapping;

internal static class MaxLog
{
    /// <summary>
    /// Given the log-likelihood of each label, returns the best with the highest bit 0 less the best with it 1. The
    /// first half of the metrics is left holding those of the labels without that bit.
    /// </summary>
    public static double TakeHighestBit(Span<double> metrics)
    {
        int half = metrics.Length / 2;
        (double bestZero, double bestOne) = (double.NegativeInfinity, double.NegativeInfinity);
        for (int rest = 0; rest < half; rest++)
        {
            (double zero, double one) = (metrics[rest], metrics[half + rest]);
            bestZero = double.MaxNative(bestZero, zero);
            bestOne = double.MaxNative(bestOne, one);
            metrics[rest] = double.MaxNative(zero, one);
        }

        return bestZero - bestOne;
    }
}
