using System.Numerics;
using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Mapping;

/// <summary>G[n, m] = exp(−2πi·n·m/max(M, N))/√M, on each column of the subframes, and its MMSE combiner.</summary>
internal sealed class DftMapping
{
    private readonly Buffer<Complex> _roots = new();
    private readonly Buffer<Complex> _bins = new();

    public void Map(in BlockFormat format, ReadOnlySpan<Complex> symbols, Span<Complex> samples)
    {
        samples.Clear();
        AddProduct(format, symbols, samples, adjoint: false);
    }

    /// <summary>Turns the direct evidence of the symbols into that of both paths, in place.</summary>
    public Evidence Combine(in BlockFormat format, Evidence direct, Evidence relayed)
    {
        (int m, int n) = (format.CarrierSubframes, format.RelaySubframes);
        AddProduct(format, relayed.Matched, direct.Matched, adjoint: true);
        return m <= n
            ? new Evidence(direct.Matched, direct.Snr + relayed.Snr * n / m)
            : Equalise(format, direct.Matched, direct.Snr, relayed.Snr);
    }

    /// <summary>
    /// The MMSE estimate for M &gt; N, which weighs each bin of the DFT by its own mean square error. Real symbols meet
    /// half the noise, and each of their bins is the mirror of another, so a relayed bin covers two at half the SNR.
    /// </summary>
    private Evidence Equalise(in BlockFormat format, Span<Complex> matched, double directSnr, double relaySnr)
    {
        (int m, int n, int columns) = (format.CarrierSubframes, format.RelaySubframes, format.SymbolsPerSubframe);
        bool isReal = Constellation.OfRelay(format.Modulation).Axes == 1;
        int gain = isReal ? 2 : 1;
        foreach (ref Complex value in matched)
        {
            value = isReal ? value.Real : value;
        }

        Span<Complex> bins = _bins.Resize(format.RelaySamples);
        Map(format, matched, bins);
        double directError = 1 / (1 + gain * directSnr);
        (int covered, double coveredErrors) = (0, 0);
        for (int bin = 0; bin < n; bin++)
        {
            int covers = isReal && (m - bin) % m >= n ? 2 : 1;
            double binError = 1 / (1 + gain * (directSnr + relaySnr / covers));
            Scale(bins.Slice(bin * columns, columns), covers * (binError - directError));
            covered += covers;
            coveredErrors += covers * binError;
        }

        Scale(matched, directError);
        AddProduct(format, bins, matched, adjoint: true);

        // The mean square error is 1/(1 + SINR).
        double error = (coveredErrors + (m - covered) * directError) / m;
        Scale(matched, 1 / error);
        return new Evidence(matched, (1 / error - 1) / gain);
    }

    private static void Scale(Span<Complex> values, double factor)
    {
        foreach (ref Complex value in values)
        {
            value *= factor;
        }
    }

    /// <summary>Adds G·input to the output, or Gᴴ·input.</summary>
    private void AddProduct(in BlockFormat format, ReadOnlySpan<Complex> input, Span<Complex> output, bool adjoint)
    {
        ReadOnlySpan<Complex> roots = RootsOfUnity(Math.Max(format.CarrierSubframes, format.RelaySubframes));
        double scale = 1 / Math.Sqrt(format.CarrierSubframes);
        int columns = format.SymbolsPerSubframe;
        for (int to = 0; to * columns < output.Length; to++)
        {
            Span<Complex> sums = output.Slice(to * columns, columns);
            for (int from = 0, root = 0; from < input.Length; from += columns, root = (root + to) % roots.Length)
            {
                Complex weight = scale * (adjoint ? Complex.Conjugate(roots[root]) : roots[root]);
                for (int column = 0; column < sums.Length; column++)
                {
                    sums[column] += weight * input[from + column];
                }
            }
        }
    }

    private Span<Complex> RootsOfUnity(int size)
    {
        if (_roots.Span.Length != size)
        {
            Span<Complex> roots = _roots.Resize(size);
            for (int k = 0; k < size; k++)
            {
                roots[k] = Complex.FromPolarCoordinates(1, -2 * Math.PI * k / size);
            }
        }

        return _roots.Span;
    }
}
