using System.Numerics;
using RelayBc.Modem.Blocks;
using RelayBc.Modem.Mapping;
using RelayBc.Modem.Stations;

namespace RelayBc.Modem.Measuring;

/// <summary>A block as it was heard. A ratio is null without its phase, or the payload that it needs.</summary>
/// <param name="Payload">The decoded bits, or null if the CRC failed or the block is a probe.</param>
/// <param name="Tag">The carrier phase.</param>
/// <param name="Relay">The relay phase.</param>
internal sealed record Inspection(byte[]? Payload, PhaseQuality Tag, PhaseQuality Relay);

/// <summary>The power of a known signal over that of all else in its samples, after fitting one complex gain.</summary>
/// <param name="PilotSnr">The ratio over the pilot.</param>
/// <param name="Mer">The modulation error ratio, which is the ratio over the whole phase.</param>
internal readonly record struct PhaseQuality(double? PilotSnr, double? Mer);

/// <summary>
/// Decodes blocks whose scale and noise are unknown, and compares each phase with what the modem would have sent.
/// Either phase may carry a block alone, so a good CRC does not show that both transmitters are right.
/// </summary>
internal sealed class BlockInspector
{
    // The most that a ratio can be, as samples straight from a transmitter's code have no noise to divide by.
    private const double MaxRatio = 1e12;

    private readonly Receiver _receiver = new();
    private readonly Transmitter _transmitter = new();

    /// <summary>Takes the carrier phase and then the relay phase, and the true payload if it is known.</summary>
    public Inspection Inspect(BlockFormat format, Complex[] samples, byte[]? sent)
    {
        Complex[] carrierPhase = samples[..format.CarrierPhaseLength];
        Complex[] relayPhase = samples[format.CarrierPhaseLength..];
        var tagPilot = FitPilot(format.Modulation, carrierPhase[..format.Pilots]);
        var relayPilot = format.Relays ? FitPilot(TagModulation.Bpsk, relayPhase[..format.Pilots]) : tagPilot;

        double leastNoise = Math.Max(samples.Average(sample => sample.Power()) / MaxRatio, double.Epsilon);
        double noiseFloor = Math.Max((tagPilot.Noise + relayPilot.Noise) / 2, leastNoise);
        bool passed = _receiver.Receive(format, carrierPhase, relayPhase, noiseFloor).CrcPassed;
        byte[]? decoded = passed ? _receiver.Payload.ToArray() : null;

        (double? tagMer, double? relayMer) = (null, null);
        if (!format.IsProbe && (sent ?? decoded) is { } payload)
        {
            tagMer = Mer(carrierPhase, ideal => _transmitter.Reflect(format, payload, ideal));
            relayMer = format.Relays ? Mer(relayPhase, ideal => _transmitter.Relay(format, payload, ideal)) : null;
        }

        // One pilot symbol fits any sample, and so shows no noise.
        bool pilotShowsNoise = format.Pilots > 1;
        return new Inspection(
            decoded,
            new PhaseQuality(pilotShowsNoise ? tagPilot.Ratio : null, tagMer),
            new PhaseQuality(pilotShowsNoise && format.Relays ? relayPilot.Ratio : null, relayMer));
    }

    private static double Mer(Complex[] heard, Action<Complex[]> writeIdeal) => Fit(heard, writeIdeal).Ratio;

    private static (double Ratio, double Noise) FitPilot(TagModulation modulation, Complex[] heard)
        => Fit(heard, ideal => Pilot.Write(modulation, ideal));

    private static (double Ratio, double Noise) Fit(Complex[] heard, Action<Complex[]> writeIdeal)
    {
        var ideal = new Complex[heard.Length];
        writeIdeal(ideal);
        (Complex gain, _, double noise) = Pilot.Fit(ideal, heard);
        return (gain == Complex.Zero ? 0 : Math.Min(gain.Power() / noise, MaxRatio), noise);
    }
}
