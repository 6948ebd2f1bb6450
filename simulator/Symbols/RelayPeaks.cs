using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using RelayBc.Inputs;
using RelayBc.Modem.Air;
using Signal = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace RelayBc.Simulator.Symbols;

/// <summary>The powers of the samples that the HAP relays, as multiples of P1. Each is a sum of M symbols.</summary>
internal sealed class RelayPeaks
{
    private const int Samples = 200_000;

    private readonly double[] _powers;

    public RelayPeaks(Matrix<Complex> mapping, Qam qam, int seed)
    {
        double ofSteadySymbols = Math.Pow(mapping.RowSums().L2Norm(), 2) / mapping.RowCount;
        PowerGain = 1 + qam.Mean * qam.Mean * (ofSteadySymbols - 1);
        var random = new Random(seed);
        _powers =
        [
            .. Enumerable.Range(0, Samples / mapping.RowCount)
                .SelectMany(_ => mapping * Signal.Build.Dense(mapping.ColumnCount, _ => qam.Draw(random)))
                .Select(sample => sample.Magnitude * sample.Magnitude / PowerGain),
        ];
        PeakToMeanDb = Unit.ToDb(_powers.Quantile(0.999) / _powers.Average());
    }

    /// <summary>What the HAP divides by to send P1. It is 1 but for OOK, whose mean adds up in one sample.</summary>
    public double PowerGain { get; }

    /// <summary>The 99.9th percentile over the mean.</summary>
    public double PeakToMeanDb { get; }

    public double ShareAbove(double headroom)
        => (double)_powers.Count(power => Propagation.Clips(power, headroom)) / _powers.Length;
}
