using System.Numerics;
using RelayBc.Modem.Blocks;
using RelayBc.Modem.Coding;
using RelayBc.Modem.Mapping;

namespace RelayBc.Modem.Stations;

/// <summary>From a payload to the tag's samples or the relay's. Each stage's output holds until the next use.</summary>
internal sealed class Transmitter
{
    private readonly Buffer<byte> _message = new();
    private readonly Buffer<byte> _codeword = new();
    private readonly Buffer<byte> _matched = new();
    private readonly Buffer<byte> _interleaved = new();
    private readonly Buffer<Complex> _symbols = new();
    private readonly DftMapping _dft = new();

    /// <summary>The payload and its CRC.</summary>
    public ReadOnlySpan<byte> Message => _message.Span;

    /// <summary>The code's output, which is the message if there is no code.</summary>
    public ReadOnlySpan<byte> Codeword => _codeword.Span;

    public ReadOnlySpan<byte> Matched => _matched.Span;

    public ReadOnlySpan<byte> Interleaved => _interleaved.Span;

    /// <summary>Writes the carrier phase: the pilot, and then the payload's symbols.</summary>
    public void Reflect(in BlockFormat format, ReadOnlySpan<byte> payload, Span<Complex> phase)
    {
        Pilot.Write(format.Modulation, phase[..format.Pilots]);
        if (!format.IsProbe)
        {
            Encode(format, payload);
            Constellation.OfTag(format.Modulation).Map(Interleaved, phase[format.Pilots..]);
        }
    }

    /// <summary>Writes the relay phase. Given no payload, the relay is silent after its pilot.</summary>
    public void Relay(in BlockFormat format, ReadOnlySpan<byte> payload, Span<Complex> phase)
    {
        Pilot.Write(TagModulation.Bpsk, phase[..format.Pilots]);
        Span<Complex> samples = phase[format.Pilots..];
        if (payload.IsEmpty)
        {
            samples.Clear();
            return;
        }

        Encode(format, payload);
        Span<Complex> symbols = _symbols.Resize(format.TagSymbols);
        Constellation.OfRelay(format.Modulation).Map(Interleaved, symbols);
        if (format.Mapping == RelayMapping.Dft)
        {
            _dft.Map(format, symbols, samples);
        }
        else if (format.HasLayers)
        {
            LayeredMapping.Map(format, symbols, samples);
        }
        else
        {
            RepeatedMapping.Map(format, symbols, samples);
        }
    }

    private void Encode(in BlockFormat format, ReadOnlySpan<byte> payload)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(payload.Length, format.PayloadBits);
        BlockCrc.Attach(payload, _message.Resize(format.MessageBits));
        if (format.Rate == CodeRate.Uncoded)
        {
            Message.CopyTo(_codeword.Resize(format.CodedBits));
            Message.CopyTo(_matched.Resize(format.CodedBits));
        }
        else
        {
            ConvolutionalCode.Encode(Message, _codeword.Resize(ConvolutionalCode.Outputs * format.MessageBits));
            RateMatching.Puncture(format.Rate, Codeword, _matched.Resize(format.CodedBits));
        }

        Interleaver.Interleave(Matched, _interleaved.Resize(format.CodedBits));
    }
}
