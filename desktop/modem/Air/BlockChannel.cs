using System.Numerics;

namespace RelayBc.Modem.Air;

/// <summary>What one block meets. Amplitudes and powers are in units in which the thermal noise has power 1.</summary>
/// <param name="TagToHap">The amplitude whose power is γSR.</param>
/// <param name="TagToReceiver">The amplitude whose power is γSD.</param>
/// <param name="HapToReceiver">The amplitude whose power is γRD.</param>
internal readonly record struct BlockChannel(Complex TagToHap, Complex TagToReceiver, Complex HapToReceiver)
{
    /// <summary>The amplitude of the carrier at a receiver that measures r from it, or 0 at any other.</summary>
    public Complex CarrierToReceiver { get; init; }

    /// <summary>The amplifier's peak power over P1. A sample above it keeps its phase and is cut to the peak.</summary>
    public double Headroom { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// The power of the carrier that the HAP fails to cancel. What is left of a carrier is its phase noise, so this
    /// raises the HAP's noise floor.
    /// </summary>
    public double Leakage { get; init; }

    /// <summary>How fast the phase of every path turns. No listener tracks it past the pilot.</summary>
    public double DriftRadiansPerSymbol { get; init; }

    /// <summary>The power of the noise that the relay sends with its signal, as a share of P1.</summary>
    public double RelayDistortion { get; init; }

    /// <summary>The power of Gaussian interference over the payload.</summary>
    public double InterferenceAtHap { get; init; }

    /// <summary>The power of Gaussian interference over the payload of both phases.</summary>
    public double InterferenceAtReceiver { get; init; }

    public bool InterferenceHitsPilots { get; init; }

    /// <summary>The symbols, counting its pilot, after which the tag stops reflecting. A dark tag sends 0.</summary>
    public int TagSymbolsSent { get; init; } = int.MaxValue;
}
