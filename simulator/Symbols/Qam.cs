using System.Numerics;
using MathNet.Numerics;

namespace RelayBc.Simulator;

/// <summary>The values are the amplitudes on each axis.</summary>
internal enum Modulation
{
    Qpsk = 2,
    Qam16 = 4,
    Qam64 = 8,
}

/// <summary>A square constellation of unit mean power.</summary>
internal sealed class Qam(Modulation modulation)
{
    private readonly int _levels = (int)modulation;
    private readonly double _halfSpacing = Math.Sqrt(1.5 / ((int)modulation * (int)modulation - 1));

    public Complex Draw(Random random) => new(Amplitude(random.Next(_levels)), Amplitude(random.Next(_levels)));

    public Complex Decide(Complex estimate) => new(Nearest(estimate.Real), Nearest(estimate.Imaginary));

    /// <summary>The textbook symbol error rate in white noise.</summary>
    public double ErrorRate(double snr) => ErrorRate(1 / snr, snr, 0, 0);

    /// <summary>
    /// The symbol error rate of an estimate that has Gaussian noise, and is also pulled towards what the HAP decoded.
    /// </summary>
    /// <param name="noise">The variance of the noise.</param>
    /// <param name="hapSnr">The SNR at which the HAP decoded.</param>
    /// <param name="pull">The share of the HAP's error in this symbol that reaches the estimate.</param>
    /// <param name="spill">The share of the power of its errors in the other symbols that does, taken as Gaussian.</param>
    public double ErrorRate(double noise, double hapSnr, double pull, double spill)
    {
        var pairs = (from sent in Enumerable.Range(0, _levels)
                     from decoded in Enumerable.Range(0, _levels)
                     select (Sent: sent, Error: Amplitude(decoded) - Amplitude(sent), Chance: Lands(decoded, Amplitude(sent), 1 / hapSnr) / _levels)).ToArray();
        noise += spill * 2 * pairs.Sum(pair => pair.Chance * pair.Error * pair.Error);
        double axisError = pairs.Sum(pair => pair.Chance * (1 - Lands(pair.Sent, Amplitude(pair.Sent) + pull * pair.Error, noise)));
        return axisError * (2 - axisError);
    }

    private double Amplitude(int level) => (2 * level - _levels + 1) * _halfSpacing;

    private double Nearest(double value) => Amplitude((int)Math.Clamp(Math.Floor(value / (2 * _halfSpacing) + _levels / 2.0), 0, _levels - 1));

    /// <summary>The chance that one axis is decided as a level, given its mean and the complex noise variance.</summary>
    private double Lands(int level, double mean, double noise)
    {
        double Above(double edge) => SpecialFunctions.Erfc((edge - mean) / Math.Sqrt(noise)) / 2;
        return (level == 0 ? 1 : Above(Amplitude(level) - _halfSpacing)) - (level == _levels - 1 ? 0 : Above(Amplitude(level) + _halfSpacing));
    }
}
