using System.Numerics;
using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Mapping;

/// <summary>What a pilot shows of its path.</summary>
/// <param name="Gain">h, shrunk towards 0 by the share of the estimate that is noise.</param>
/// <param name="Power">|h|², less the noise in the estimate, and at least 0.</param>
/// <param name="Noise">The noise floor, or the pilot's own scatter if that is clearly more.</param>
/// <param name="Heard">Whether the pilot stands out of that noise.</param>
internal readonly record struct PathEstimate(Complex Gain, double Power, double Noise, bool Heard);

/// <summary>The known symbols that start each phase, and the estimate of a path from them.</summary>
internal static class Pilot
{
    /// <summary>The chance that noise alone is taken for a pilot.</summary>
    public const double FalseAlarms = 1e-3;

    // Noise at the floor scatters this many standard deviations above its mean about once in 1,000 pilots.
    private const double PlausibleDeviations = 4;

    private static readonly double Threshold = -Math.Log(FalseAlarms);

    /// <summary>Repeated for as long as the pilot lasts. It is balanced, so a steady carrier is not a pilot.</summary>
    private static ReadOnlySpan<byte> Pattern => [1, 0, 1, 1, 0, 0, 1, 0];

    /// <summary>The relay's pilot is that of BPSK.</summary>
    public static void Write(TagModulation modulation, Span<Complex> pilot)
    {
        Complex point = Constellation.OfTag(modulation).PilotPoint;
        (Complex zero, Complex one) = modulation == TagModulation.Ook ? (Complex.Zero, point) : (point, -point);
        for (int i = 0; i < pilot.Length; i++)
        {
            pilot[i] = Pattern[i % Pattern.Length] == 0 ? zero : one;
        }
    }

    /// <summary>Fits h by least squares. The noise floor is the power of the noise that the listener expects.</summary>
    public static PathEstimate Estimate(ReadOnlySpan<Complex> sent, ReadOnlySpan<Complex> heard, double noiseFloor)
    {
        (Complex gain, double energy, double scatter) = Fit(sent, heard);
        int freedom = sent.Length - 1;
        bool disturbed = freedom > 0 && scatter > noiseFloor * (1 + PlausibleDeviations / Math.Sqrt(freedom));
        double noise = disturbed ? scatter : noiseFloor;

        // A noise that is itself estimated needs the higher threshold of an F-test.
        double threshold = disturbed ? freedom * (Math.Exp(Threshold / freedom) - 1) : Threshold;
        double fittedPower = gain.Power();
        double power = Math.Max(0, fittedPower - noise / energy);
        Complex shrunk = power > 0 ? gain * (power / fittedPower) : Complex.Zero;
        return new PathEstimate(shrunk, power, noise, Heard: fittedPower * energy > threshold * noise);
    }

    /// <summary>The least-squares h, the pilot's energy, and the noise power that the fit leaves over.</summary>
    public static (Complex Gain, double Energy, double Scatter) Fit(
        ReadOnlySpan<Complex> sent, ReadOnlySpan<Complex> heard)
    {
        Complex correlation = Complex.Zero;
        double energy = 0;
        for (int i = 0; i < sent.Length; i++)
        {
            correlation += Complex.Conjugate(sent[i]) * heard[i];
            energy += sent[i].Power();
        }

        Complex gain = correlation / energy;
        double leftOver = 0;
        for (int i = 0; i < sent.Length; i++)
        {
            leftOver += (heard[i] - gain * sent[i]).Power();
        }

        return (gain, energy, leftOver / Math.Max(1, sent.Length - 1));
    }

    public static double Power(this Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;
}
