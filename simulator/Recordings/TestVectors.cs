using System.Numerics;
using System.Text.Json;
using RelayBc.Modem.Blocks;
using RelayBc.Modem.Stations;

namespace RelayBc.Simulator.Recordings;

/// <summary>Writes what each stage of the tag and of the relay makes of a payload.</summary>
internal static class TestVectors
{
    // Past these, the digits of a sample would differ between one maths library and another.
    private const int Decimals = 9;

    public static void Write(Stream stream, IEnumerable<(BlockFormat Format, byte[] Payload)> blocks)
    {
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartArray();
            foreach (var (format, payload) in blocks)
            {
                WriteBlock(json, format, payload);
                json.Flush();
            }

            json.WriteEndArray();
        }

        stream.WriteByte((byte)'\n');
    }

    private static void WriteBlock(Utf8JsonWriter json, BlockFormat format, byte[] payload)
    {
        var transmitter = new Transmitter();
        var carrierPhase = new Complex[format.CarrierPhaseLength];
        var relayPhase = new Complex[format.RelayPhaseLength];
        transmitter.Reflect(format, payload, carrierPhase);
        if (format.Relays)
        {
            transmitter.Relay(format, payload, relayPhase);
        }

        json.WriteStartObject();
        json.WriteFormat(format);
        json.WriteString("payload", BlockText.Of(payload));
        json.WriteString("message", BlockText.Of(transmitter.Message));
        json.WriteString("codeword", BlockText.Of(transmitter.Codeword));
        json.WriteString("rate_matched", BlockText.Of(transmitter.Matched));
        json.WriteString("interleaved", BlockText.Of(transmitter.Interleaved));
        WriteSamples(json, "tag_pilot", carrierPhase.Take(format.Pilots));
        WriteSamples(json, "tag_symbols", carrierPhase.Skip(format.Pilots));
        WriteSamples(json, "relay_pilot", relayPhase.Take(format.Pilots));
        WriteSamples(json, "relay_samples", relayPhase.Skip(format.Pilots));
        json.WriteEndObject();
    }

    /// <summary>A stage's pairs of I and Q go on one line.</summary>
    private static void WriteSamples(Utf8JsonWriter json, string name, IEnumerable<Complex> samples)
    {
        // Adding 0 turns −0 into 0.
        static double Rounded(double value) => Math.Round(value, Decimals) + 0.0;
        json.WritePropertyName(name);
        json.WriteRawValue(JsonSerializer.Serialize(
            samples.Select(sample => new[] { Rounded(sample.Real), Rounded(sample.Imaginary) })));
    }
}
