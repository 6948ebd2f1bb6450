using System.CommandLine;
using RelayBc.Inputs;
using RelayBc.Inputs.Tables;
using RelayBc.Modem.Blocks;
using RelayBc.Modem.Measuring;
using RelayBc.Simulator.Output;
using RelayBc.Simulator.Recordings;

namespace RelayBc.Simulator.Commands;

internal sealed class DecodeCommand : ToolCommand
{
    private readonly Argument<string> _recording = new("recording")
    {
        Description = "The recording's .sigmf-meta file, or its name without that ending.",
    };

    public DecodeCommand(Terminal terminal)
        : base(
            terminal,
            "decode",
            "Decode the blocks of a SigMF recording, at any gain and phase, and compare the tag's samples and the "
            + "relay's with what the modem would have sent.",
            "recording.sigmf-meta --format csv")
    {
        Add(_recording);
        this.AddOutputFormatFlag("The form of the output. The table leaves out the payloads.");
    }

    protected override void Execute()
    {
        OutputFormat format = this.ChosenOutputFormat();
        using var recording = new RecordingReader(Parsed.GetValue(_recording)!);
        var inspector = new BlockInspector();
        List<Row> rows = [];
        Terminal.Repeat("Decoding", recording.Blocks.Count, () =>
        {
            RecordedBlock block = recording.Blocks[rows.Count];
            rows.Add(RowOf(block, inspector.Inspect(block.Format, recording.SamplesOf(block), block.Payload)));
        });

        Terminal.Cancel.ThrowIfCancellationRequested();
        Print(rows, format);
        IEnumerable<string> counts = rows.CountBy(row => row.Status).Select(count => $"{count.Value} {count.Key}");
        Terminal.Error.WriteLine($"Blocks: {string.Join(", ", counts)}.");
    }

    private static Row RowOf(RecordedBlock block, Inspection seen) => new(
        block.Number,
        Choice.Name(block.Format.Modulation),
        block.Format.Rate.Name(),
        StatusOf(block, seen.Payload),
        Db(seen.Tag.PilotSnr),
        Db(seen.Tag.Mer),
        Db(seen.Relay.PilotSnr),
        Db(seen.Relay.Mer),
        BlockText.Of(seen.Payload));

    private static string StatusOf(RecordedBlock block, byte[]? decoded) => decoded switch
    {
        null when block.Format.IsProbe => "probe",
        null => "crc-failed",
        _ when block.Payload != null && !decoded.SequenceEqual(block.Payload) => "wrong-payload",
        _ => "decoded",
    };

    /// <summary>A phase that is all zeros has no ratio.</summary>
    private static double? Db(double? ratio) => ratio > 0 ? Math.Round(Unit.ToDb(ratio.Value), 1) : null;

    private void Print(List<Row> rows, OutputFormat format)
    {
        switch (format)
        {
            case OutputFormat.Csv:
                Terminal.Out.WriteLine(
                    "block,modulation,code_rate,status,tag_pilot_db,tag_mer_db,relay_pilot_db,relay_mer_db,payload");
                rows.ForEach(row => Terminal.Out.WriteRow([.. row.Cells(), row.Payload]));
                break;
            case OutputFormat.Json:
                Terminal.Out.WriteJsonArray(rows);
                break;
            default:
                string[] headings =
                [
                    "block", "modulation", "code rate", "status",
                    "tag pilot (dB)", "tag MER (dB)", "relay pilot (dB)", "relay MER (dB)",
                ];
                LongTable.Print(Terminal, headings, rows.Select(row => row.Cells()));
                break;
        }
    }

    private sealed record Row(
        long Block,
        string Modulation,
        string CodeRate,
        string Status,
        double? TagPilotDb,
        double? TagMerDb,
        double? RelayPilotDb,
        double? RelayMerDb,
        string Payload)
    {
        public string[] Cells() =>
        [
            $"{Block}", Modulation, CodeRate, Status,
            $"{TagPilotDb:F1}", $"{TagMerDb:F1}", $"{RelayPilotDb:F1}", $"{RelayMerDb:F1}",
        ];
    }
}
