using System.Numerics;
using RelayBc.Modem.Blocks;
using RelayBc.Modem.Mapping;
using RelayBc.Modem.Stations;

namespace RelayBc.Modem.Air;

/// <summary>
/// Sends random payloads from the tag, through the HAP, to the receiver. The same seed and calls give the same results,
/// and a block no larger than an earlier one allocates nothing.
/// </summary>
internal sealed class ModemLink(int seed)
{
    private const double ThermalNoise = 1;

    private readonly Random _random = new(seed);
    private readonly Transmitter _transmitter = new();
    private readonly Receiver _hap = new();
    private readonly Receiver _receiver = new();
    private readonly Buffer<byte> _payload = new();
    private readonly Buffer<Complex> _sent = new();
    private readonly Buffer<Complex> _heard = new();
    private readonly Buffer<Complex> _carrierPhase = new();
    private readonly Buffer<Complex> _relayPhase = new();

    /// <summary>The last block's payload, a bit to a byte.</summary>
    public ReadOnlySpan<byte> Payload => _payload.Span;

    /// <summary>What the receiver heard of the tag in the last block, with the HAP's carrier cancelled.</summary>
    public ReadOnlySpan<Complex> CarrierPhase => _carrierPhase.Span;

    /// <summary>What the receiver heard of the relay in the last block.</summary>
    public ReadOnlySpan<Complex> RelayPhase => _relayPhase.Span;

    /// <exception cref="ArgumentException">The format has a <see cref="BlockFormat.Problem"/>.</exception>
    public BlockResult Send(in BlockFormat format, in BlockChannel channel)
    {
        if (format.Problem() is { } problem)
        {
            throw new ArgumentException(problem, nameof(format));
        }

        Reception atHap = SendCarrierPhase(format, channel);
        int clipped = SendRelayPhase(format, channel);
        Reception atReceiver = _receiver.Receive(format, CarrierPhase, RelayPhase, ThermalNoise);
        return new BlockResult
        {
            PilotHeard = atHap.Tag.Heard,
            PilotHeardAtReceiver = atReceiver.Tag.Heard,
            RelayPilotHeard = atReceiver.Relay.Heard,
            TagToHapSnr = atHap.Tag.Power,
            TagToReceiverSnr = atReceiver.Tag.Power,
            HapToReceiverSnr = atReceiver.Relay.Power,
            CarrierToReceiverSnr = channel.CarrierToReceiver == Complex.Zero ? 0 : MeasureCarrier(format, channel),
            HapCrcPassed = atHap.CrcPassed,
            ReceiverCrcPassed = atReceiver.CrcPassed,
            Delivered = atReceiver.CrcPassed && _receiver.Payload.SequenceEqual(Payload),
            ClippedSamples = clipped,
        };
    }

    private Reception SendCarrierPhase(in BlockFormat format, in BlockChannel channel)
    {
        Span<byte> payload = _payload.Resize(format.PayloadBits);
        _random.NextBytes(payload);
        foreach (ref byte bit in payload)
        {
            bit &= 1;
        }

        Span<Complex> reflected = _sent.Resize(format.CarrierPhaseLength);
        _transmitter.Reflect(format, payload, reflected);
        reflected[Math.Clamp(channel.TagSymbolsSent, 0, reflected.Length)..].Clear();

        Span<Complex> atReceiver = _carrierPhase.Resize(reflected.Length);
        Propagation.Carry(reflected, channel.TagToReceiver, channel.DriftRadiansPerSymbol, atReceiver);
        Disturb(atReceiver, format, channel, ThermalNoise, channel.InterferenceAtReceiver);

        Span<Complex> atHap = _heard.Resize(reflected.Length);
        double hapNoise = ThermalNoise + channel.Leakage;
        Propagation.Carry(reflected, channel.TagToHap, channel.DriftRadiansPerSymbol, atHap);
        Disturb(atHap, format, channel, hapNoise, channel.InterferenceAtHap);
        return _hap.Receive(format, atHap, [], hapNoise);
    }

    /// <summary>Returns how many samples clipped.</summary>
    private int SendRelayPhase(in BlockFormat format, in BlockChannel channel)
    {
        Span<Complex> atReceiver = _relayPhase.Resize(format.RelayPhaseLength);
        if (!format.Relays)
        {
            return 0;
        }

        Span<Complex> relayed = _sent.Resize(atReceiver.Length);
        _transmitter.Relay(format, _hap.Payload, relayed);
        int clipped = Propagation.Clip(relayed, channel.Headroom);
        if (channel.RelayDistortion > 0)
        {
            Span<Complex> onAir = _hap.Payload.IsEmpty ? relayed[..format.Pilots] : relayed;
            Propagation.AddNoise(onAir, channel.RelayDistortion, _random);
        }

        Propagation.Carry(relayed, channel.HapToReceiver, channel.DriftRadiansPerSymbol, atReceiver);
        Disturb(atReceiver, format, channel, ThermalNoise, channel.InterferenceAtReceiver);
        return clipped;
    }

    /// <summary>The receiver listens to the bare carrier for as long as a pilot lasts.</summary>
    private double MeasureCarrier(in BlockFormat format, in BlockChannel channel)
    {
        Span<Complex> carrier = _sent.Resize(format.Pilots);
        Span<Complex> heard = _heard.Resize(format.Pilots);
        carrier.Fill(Complex.One);
        Propagation.Carry(carrier, channel.CarrierToReceiver, channel.DriftRadiansPerSymbol, heard);
        Disturb(heard, format, channel, ThermalNoise, channel.InterferenceAtReceiver);
        return Pilot.Estimate(carrier, heard, ThermalNoise).Power;
    }

    private void Disturb(
        Span<Complex> phase, in BlockFormat format, in BlockChannel channel, double noise, double interference)
    {
        double overPilots = channel.InterferenceHitsPilots ? interference : 0;
        Propagation.AddNoise(phase[..format.Pilots], noise + overPilots, _random);
        Propagation.AddNoise(phase[format.Pilots..], noise + interference, _random);
    }
}
