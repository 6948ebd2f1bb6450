using System.Numerics;
using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Mapping;

/// <summary>G[n, m] = exp(−2πi·n·m/max(M, N))/√M, on each column of the subframes, and its MMSE combiner.</summary>
internal sealed class DftMapping
{
    private readonly Buffer<Complex> _roots = new();
    private readonly Buffer<Complex> _predicted = new();

    public void Map(in BlockFormat format, ReadOnlySpan<Complex> symbols, Span<Complex> samples)
    {
        samples.Clear();
        AddProduct(format, symbols, samples, adjoint: false);
    }

    /// <summary>Turns the direct evidence of the symbols into that of both paths, in place.</summary>
    public Evidence Combine(in BlockFormat format, Evidence direct, Evidence relayed)
    {
        (int m, int n) = (format.CarrierSubframes, format.RelaySubframes);
        if (m <= n)
        {
            AddProduct(format, relayed.Matched, direct.Matched, adjoint: true);
            return new Evidence(direct.Matched, direct.Snr + relayed.Snr * n / m);
        }

        // The estimate from the direct path is corrected by what the relay adds to its prediction of the samples.
        double directError = 1 / (1 + direct.Snr);
        double coveredError = 1 / (1 + direct.Snr + relayed.Snr);
        Scale(direct.Matched, directError);
        Span<Complex> innovation = _predicted.Resize(relayed.Matched.Length);
        Map(format, direct.Matched, innovation);
        for (int i = 0; i < innovation.Length; i++)
        {
            innovation[i] = coveredError * (relayed.Matched[i] - relayed.Snr * innovation[i]);
        }

        AddProduct(format, innovation, direct.Matched, adjoint: true);

        // The mean square error is 1/(1 + SINR).
        double error = (n * coveredError + (m - n) * directError) / m;
        Scale(direct.Matched, 1 / error);
        return new Evidence(direct.Matched, 1 / error - 1);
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
