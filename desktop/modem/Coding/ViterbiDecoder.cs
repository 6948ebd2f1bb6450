using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Coding;

/// <summary>
/// Finds the most likely tail-biting codeword. A pass that may start anywhere bounds the metric of the codewords
/// through each state, and its best path mostly bites its tail already. If it does not, the states are tried as starts,
/// highest bound first, until no bound beats the best codeword found.
/// </summary>
internal sealed class ViterbiDecoder
{
    // Leaves room for values of four times the mean, and still resolves a weak layer's.
    private const double MeanSoft = 64;

    private readonly Trellis _trellis = new();
    private readonly Buffer<short> _soft = new();

    /// <summary>Takes ln(P(0)/P(1)) for each bit of the codeword, on any scale, with 0 for a bit not sent.</summary>
    public void Decode(ReadOnlySpan<double> llrs, Span<byte> message)
    {
        ReadOnlySpan<short> soft = Quantise(llrs);
        Span<long> bounds = stackalloc long[Trellis.States];
        _trellis.Run(soft, start: null, bounds);
        int state = IndexOfLargest(bounds);
        if (_trellis.TraceBack(state, message) == state)
        {
            return;
        }

        Span<long> endMetrics = stackalloc long[Trellis.States];
        for (long best = long.MinValue; bounds[state] > best; state = IndexOfLargest(bounds))
        {
            _trellis.Run(soft, state, endMetrics);
            if (endMetrics[state] > best)
            {
                best = endMetrics[state];
                _trellis.TraceBack(state, message);
            }

            bounds[state] = long.MinValue;
        }
    }

    private static int IndexOfLargest(ReadOnlySpan<long> values)
    {
        int largest = 0;
        for (int i = 1; i < values.Length; i++)
        {
            largest = values[i] > values[largest] ? i : largest;
        }

        return largest;
    }

    private Span<short> Quantise(ReadOnlySpan<double> llrs)
    {
        double total = 0;
        int sent = 0;
        foreach (double llr in llrs)
        {
            total += Math.Abs(llr);
            sent += llr == 0 ? 0 : 1;
        }

        double scale = total > 0 ? MeanSoft * sent / total : 0;
        Span<short> soft = _soft.Resize(llrs.Length);
        for (int i = 0; i < soft.Length; i++)
        {
            soft[i] = (short)Math.Clamp((int)Math.Round(scale * llrs[i]), -Trellis.MaxSoft, Trellis.MaxSoft);
        }

        return soft;
    }
}
