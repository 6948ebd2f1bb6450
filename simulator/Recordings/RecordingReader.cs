using System.Numerics;
using System.Text.Json;
using RelayBc.Inputs;
using RelayBc.Modem.Blocks;

namespace RelayBc.Simulator.Recordings;

/// <summary>An annotated block. The start counts the data file's samples. An unknown payload is null.</summary>
internal sealed record RecordedBlock(long Number, long Start, BlockFormat Format, byte[]? Payload)
{
    public int Length => Format.CarrierPhaseLength + Format.RelayPhaseLength;
}

/// <summary>Opens a SigMF recording, and checks every block's annotation before any is decoded.</summary>
internal sealed class RecordingReader : IDisposable
{
    private readonly SampleFile _samples;

    public RecordingReader(string path)
    {
        string name = Sigmf.BaseName(path);
        if (Path.GetExtension(path) == ".sigmf" && File.Exists(path))
        {
            throw new InputException(path, $"is an archive; unpack it with tar, and name the {Sigmf.MetaEnding} file");
        }

        using JsonDocument document = Parse(name + Sigmf.MetaEnding);
        var meta = new JsonFields(document.RootElement, name + Sigmf.MetaEnding);
        JsonFields global = meta.Object("global");
        RefuseOtherLayouts(meta, global);
        long offset = global.Whole("core:offset", 0, JsonFields.MaxWhole, otherwise: 0);
        JsonFields[] annotations = [.. meta.Objects("annotations").Where(one => one.HasKeyStarting(Sigmf.Prefix))];
        Blocks = annotations.Length > 0
            ? [.. annotations.Select((annotation, index) => BlockOf(annotation, index, offset))]
            : throw new InputException(meta.Place, $"no annotation has the {Sigmf.Prefix} fields of a block");

        const string Type = "core:datatype";
        _samples = new SampleFile(name + Sigmf.DataEnding, global.Text(Type), global.PlaceOf(Type));
        int cutOff = Blocks.FindIndex(block => block.Start + block.Length > _samples.Length);
        if (cutOff >= 0)
        {
            Dispose();
            throw new InputException(
                annotations[cutOff].Place,
                $"the block needs {Blocks[cutOff].Start + Blocks[cutOff].Length} samples in the data file, "
                + $"which has {_samples.Length}");
        }
    }

    public List<RecordedBlock> Blocks { get; }

    public Complex[] SamplesOf(RecordedBlock block) => _samples.Read(block.Start, block.Length);

    public void Dispose() => _samples.Dispose();

    private static JsonDocument Parse(string path)
    {
        try
        {
            return JsonDocument.Parse(File.ReadAllText(path));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Sigmf.Unreadable(path, e);
        }
        catch (JsonException e)
        {
            string place = $"{path}, line {e.LineNumber + 1}, byte {e.BytePositionInLine + 1}";
            throw new InputException(place, "this is not JSON");
        }
    }

    private static void RefuseOtherLayouts(JsonFields meta, JsonFields global)
    {
        if (global.Whole("core:num_channels", 1, JsonFields.MaxWhole, otherwise: 1) > 1)
        {
            throw new InputException(global.PlaceOf("core:num_channels"), "only one channel can be decoded");
        }

        bool HasHeader(JsonFields capture) => capture.Whole("core:header_bytes", 0, JsonFields.MaxWhole, 0) > 0;
        if (meta.Has("captures") && meta.Objects("captures").FirstOrDefault(HasHeader) is { } withHeader)
        {
            throw new InputException(withHeader.PlaceOf("core:header_bytes"), "the data file must hold only samples");
        }
    }

    private static RecordedBlock BlockOf(JsonFields annotation, int index, long offset)
    {
        const string Payload = $"{Sigmf.Prefix}payload";
        BlockFormat format = FormatOf(annotation);
        var block = new RecordedBlock(
            annotation.Whole($"{Sigmf.Prefix}block", 0, JsonFields.MaxWhole, otherwise: index),
            annotation.Whole("core:sample_start", offset, JsonFields.MaxWhole) - offset,
            format,
            annotation.Has(Payload)
                ? BlockText.ParseBits(annotation.Text(Payload), annotation.PlaceOf(Payload), format.PayloadBits)
                : null);

        long count = annotation.Whole("core:sample_count", 0, JsonFields.MaxWhole, otherwise: block.Length);
        return count == block.Length
            ? block
            : throw new InputException(
                annotation.PlaceOf("core:sample_count"),
                $"is {count}, but with their pilots this format's carrier phase has {format.CarrierPhaseLength} "
                + $"samples and its relay phase has {format.RelayPhaseLength}");
    }

    private static BlockFormat FormatOf(JsonFields annotation)
    {
        const string Rate = $"{Sigmf.Prefix}code_rate";
        int Count(string key, int least, int? otherwise = null)
            => (int)annotation.Whole(Sigmf.Prefix + key, least, BlockFormat.MaxSamples, otherwise);

        var format = new BlockFormat(
            annotation.OneOf<TagModulation>($"{Sigmf.Prefix}modulation"),
            BlockText.ParseRate(annotation.Text(Rate), annotation.PlaceOf(Rate)),
            Count("m", least: 1),
            Count("n", least: 0),
            Count("s", least: 1))
        {
            Pilots = Count("pilots", least: 1, BlockFormat.DefaultPilots),
            RelayIsOff = !annotation.Flag($"{Sigmf.Prefix}relay", otherwise: true),
            IsProbe = annotation.Flag($"{Sigmf.Prefix}probe", otherwise: false),
        };
        if (format.Relays)
        {
            format = format with { Mapping = annotation.OneOf<RelayMapping>($"{Sigmf.Prefix}mapping") };
        }

        return format.Problem() is { } problem ? throw new InputException(annotation.Place, problem) : format;
    }
}
