using System.Numerics;
using RelayBc.Modem.Mapping;

namespace RelayBc.Modem.Air;

/// <summary>What the amplifier, a path and the noise do to samples.</summary>
internal static class Propagation
{
    /// <summary>A sample that is at the peak, but for rounding, does not clip.</summary>
    public static bool Clips(double power, double peakPower) => power > peakPower * (1 + 1e-9);

    /// <summary>Cuts each sample to a peak power, and counts those that were above it.</summary>
    public static int Clip(Span<Complex> samples, double peakPower)
    {
        int clipped = 0;
        foreach (ref Complex sample in samples)
        {
            if (Clips(sample.Power(), peakPower))
            {
                sample *= Math.Sqrt(peakPower / sample.Power());
                clipped++;
            }
        }

        return clipped;
    }

    public static void Carry(ReadOnlySpan<Complex> sent, Complex gain, double radiansPerSample, Span<Complex> heard)
    {
        Complex turn = Complex.FromPolarCoordinates(1, radiansPerSample);
        for (int i = 0; i < sent.Length; i++, gain *= turn)
        {
            heard[i] = gain * sent[i];
        }
    }

    /// <summary>Adds circular Gaussian noise, by Marsaglia's polar method.</summary>
    public static void AddNoise(Span<Complex> samples, double power, Random random)
    {
        foreach (ref Complex sample in samples)
        {
            Complex inDisc;
            do
            {
                inDisc = new Complex(2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1);
            }
            while (inDisc.Power() is >= 1 or 0);

            sample += inDisc * Math.Sqrt(-power * Math.Log(inDisc.Power()) / inDisc.Power());
        }
    }
}
