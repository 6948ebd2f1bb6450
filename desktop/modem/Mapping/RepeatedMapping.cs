using System.Numerics;
using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Mapping;

/// <summary>The layered G when M ≤ N: relay subframe n repeats carrier subframe n mod M, and Gᴴ·G = (N/M)·I.</summary>
internal static class RepeatedMapping
{
    public static void Map(in BlockFormat format, ReadOnlySpan<Complex> symbols, Span<Complex> samples)
    {
        for (int symbol = 0; symbol < symbols.Length; symbol++)
        {
            Complex copy = Weight(format, symbol) * symbols[symbol];
            for (int sample = symbol; sample < samples.Length; sample += symbols.Length)
            {
                samples[sample] = copy;
            }
        }
    }

    /// <summary>Turns the direct evidence of the symbols into that of both paths, in place.</summary>
    public static Evidence Combine(in BlockFormat format, Evidence direct, Evidence relayed)
    {
        Span<Complex> symbols = direct.Matched;
        for (int symbol = 0; symbol < symbols.Length; symbol++)
        {
            double weight = Weight(format, symbol);
            for (int sample = symbol; sample < relayed.Matched.Length; sample += symbols.Length)
            {
                symbols[symbol] += weight * relayed.Matched[sample];
            }
        }

        return new Evidence(symbols, direct.Snr + relayed.Snr * format.RelaySubframes / format.CarrierSubframes);
    }

    /// <summary>Every symbol gets the same energy, however many copies share it.</summary>
    private static double Weight(in BlockFormat format, int symbol)
    {
        int copies = (format.RelaySamples - symbol - 1) / format.TagSymbols + 1;
        return Math.Sqrt((double)format.RelaySubframes / format.CarrierSubframes / copies);
    }
}
