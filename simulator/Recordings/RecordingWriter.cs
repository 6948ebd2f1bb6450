using System.Buffers.Binary;
using System.Numerics;
using System.Text.Json;
using RelayBc.Modem.Air;
using RelayBc.Modem.Blocks;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Recordings;

/// <summary>Writes what the receiver heard as a SigMF recording, with an annotation for each block.</summary>
internal sealed class RecordingWriter : IDisposable
{
    private readonly Stream _data;
    private readonly Utf8JsonWriter _meta;
    private long _samples;

    public RecordingWriter(OutputFiles files, string name, string flag, string description, double symbolsPerSecond)
    {
        _data = files.Create(name + Sigmf.DataEnding, flag);
        _meta = new Utf8JsonWriter(
            files.Create(name + Sigmf.MetaEnding, flag), new JsonWriterOptions { Indented = true, NewLine = "\n" });
        _meta.WriteStartObject();
        _meta.WritePropertyName("global");
        JsonSerializer.Serialize(_meta, new Dictionary<string, object>
        {
            ["core:datatype"] = "cf32_le",
            ["core:version"] = "1.2.0",
            ["core:sample_rate"] = symbolsPerSecond,
            ["core:recorder"] = "relaybc",
            ["core:description"] = description,
            ["core:extensions"] = new[] { new { name = Sigmf.Extension, version = "1.0.0", optional = true } },
        });
        _meta.WritePropertyName("captures");
        _meta.WriteRawValue("""[{ "core:sample_start": 0 }]""");
        _meta.WriteStartArray("annotations");
    }

    public long Blocks { get; private set; }

    public long Delivered { get; private set; }

    /// <summary>Adds the block that a link has just sent.</summary>
    public void Add(long block, in BlockFormat format, ModemLink link, in BlockResult result)
    {
        _meta.WriteStartObject();
        _meta.WriteNumber("core:sample_start", _samples);
        _meta.WriteNumber("core:sample_count", format.CarrierPhaseLength + format.RelayPhaseLength);
        _meta.WriteString("core:label", $"block {block}");
        _meta.WriteNumber($"{Sigmf.Prefix}block", block);
        _meta.WriteFormat(format, Sigmf.Prefix);
        _meta.WriteBoolean($"{Sigmf.Prefix}relay", format.Relays);
        _meta.WriteBoolean($"{Sigmf.Prefix}probe", format.IsProbe);
        _meta.WriteString($"{Sigmf.Prefix}payload", BlockText.Of(link.Payload));
        _meta.WriteBoolean($"{Sigmf.Prefix}delivered", result.Delivered);
        _meta.WriteEndObject();
        _meta.Flush();

        WriteSamples(link.CarrierPhase);
        WriteSamples(link.RelayPhase);
        Blocks++;
        Delivered += result.Delivered ? 1 : 0;
    }

    /// <summary>Closes the metadata. Call it before the files are committed.</summary>
    public void Finish()
    {
        _meta.WriteEndArray();
        _meta.WriteEndObject();
        Dispose();
    }

    public void Dispose() => _meta.Dispose();

    private void WriteSamples(ReadOnlySpan<Complex> samples)
    {
        Span<byte> bytes = stackalloc byte[2 * sizeof(float)];
        foreach (Complex sample in samples)
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes, (float)sample.Real);
            BinaryPrimitives.WriteSingleLittleEndian(bytes[sizeof(float)..], (float)sample.Imaginary);
            _data.Write(bytes);
        }

        _samples += samples.Length;
    }
}
