using System.Numerics;
using RelayBc.Modem.Blocks;
using RelayBc.Modem.Coding;
using RelayBc.Modem.Mapping;

namespace RelayBc.Modem.Stations;

/// <summary>What a listener made of a block. A path that it did not listen to has the default estimate.</summary>
internal readonly record struct Reception(PathEstimate Tag, PathEstimate Relay, bool CrcPassed);

/// <summary>From samples to a payload, for the receiver and for the HAP, which has no relay phase to hear.</summary>
internal sealed class Receiver
{
    private readonly Buffer<Complex> _pilot = new();
    private readonly Buffer<Complex> _direct = new();
    private readonly Buffer<Complex> _relayed = new();
    private readonly Buffer<double> _interleaved = new();
    private readonly Buffer<double> _matched = new();
    private readonly Buffer<double> _codeword = new();
    private readonly Buffer<byte> _message = new();
    private readonly DftMapping _dft = new();
    private readonly ViterbiDecoder _viterbi = new();

    /// <summary>The last block's payload, if its CRC passed. Otherwise it is empty.</summary>
    public ReadOnlySpan<byte> Payload => _message.Span[..Math.Max(0, _message.Span.Length - BlockFormat.CrcBits)];

    /// <summary>
    /// Decodes both phases together. If the CRC fails, the relay may have been silent, so the carrier phase is then
    /// decoded alone. Each phase starts with its pilot, and the relay phase may be empty.
    /// </summary>
    public Reception Receive(
        in BlockFormat format, ReadOnlySpan<Complex> carrierPhase, ReadOnlySpan<Complex> relayPhase, double noiseFloor)
    {
        bool hasRelay = !relayPhase.IsEmpty;
        PathEstimate tag = Estimate(format.Modulation, carrierPhase[..format.Pilots], noiseFloor);
        PathEstimate relay = hasRelay ? Estimate(TagModulation.Bpsk, relayPhase[..format.Pilots], noiseFloor) : default;
        bool passed = false;
        if (!format.IsProbe && hasRelay)
        {
            Evidence relayed = Match(relayPhase[format.Pilots..], relay.Gain, Complex.Zero, relay.Noise, _relayed);
            DemapBoth(format, MatchTag(format, carrierPhase, tag), relayed);
            passed = Decode(format);
        }

        if (!format.IsProbe && !passed)
        {
            Demap(format, MatchTag(format, carrierPhase, tag));
            passed = Decode(format);
        }

        if (!passed)
        {
            _message.Resize(0);
        }

        return new Reception(tag, relay, passed);
    }

    private static Evidence Match(
        ReadOnlySpan<Complex> samples, Complex gain, Complex mean, double noise, Buffer<Complex> buffer)
    {
        Span<Complex> matched = buffer.Resize(samples.Length);
        Complex filter = Complex.Conjugate(gain) / noise;
        for (int i = 0; i < matched.Length; i++)
        {
            matched[i] = filter * (samples[i] - mean);
        }

        return new Evidence(matched, gain.Power() / noise);
    }

    /// <summary>The evidence is of the relay's symbols c. An OOK tag sends (1 − c)/√2, and any other sends c.</summary>
    private Evidence MatchTag(in BlockFormat format, ReadOnlySpan<Complex> phase, PathEstimate tag)
    {
        bool isOok = format.Modulation == TagModulation.Ook;
        Complex mean = isOok ? tag.Gain / Math.Sqrt(2) : Complex.Zero;
        return Match(phase[format.Pilots..], isOok ? -mean : tag.Gain, mean, tag.Noise, _direct);
    }

    private PathEstimate Estimate(TagModulation modulation, ReadOnlySpan<Complex> heard, double noiseFloor)
    {
        Pilot.Write(modulation, _pilot.Resize(heard.Length));
        return Pilot.Estimate(_pilot.Span, heard, noiseFloor);
    }

    private void DemapBoth(in BlockFormat format, Evidence direct, Evidence relayed)
    {
        if (format.Mapping == RelayMapping.Dft)
        {
            Demap(format, _dft.Combine(format, direct, relayed));
        }
        else if (format.HasLayers)
        {
            LayeredMapping.Demap(format, direct, relayed, _interleaved.Resize(format.CodedBits));
        }
        else
        {
            Demap(format, RepeatedMapping.Combine(format, direct, relayed));
        }
    }

    private void Demap(in BlockFormat format, Evidence symbols)
        => Constellation.OfRelay(format.Modulation).Demap(symbols, _interleaved.Resize(format.CodedBits));

    /// <summary>Decodes the demapped bits, and checks the CRC.</summary>
    private bool Decode(in BlockFormat format)
    {
        Span<double> matched = _matched.Resize(format.CodedBits);
        Span<byte> message = _message.Resize(format.MessageBits);
        Interleaver.Deinterleave(_interleaved.Span, matched);
        if (format.Rate == CodeRate.Uncoded)
        {
            for (int i = 0; i < message.Length; i++)
            {
                message[i] = matched[i] < 0 ? (byte)1 : (byte)0;
            }
        }
        else
        {
            RateMatching.Restore(format.Rate, matched, _codeword.Resize(ConvolutionalCode.Outputs * message.Length));
            _viterbi.Decode(_codeword.Span, message);
        }

        return BlockCrc.Passes(message);
    }
}
