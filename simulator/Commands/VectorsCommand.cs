using RelayBc.Inputs;
using RelayBc.Modem.Blocks;
using RelayBc.Simulator.Output;
using RelayBc.Simulator.Recordings;

namespace RelayBc.Simulator.Commands;

internal sealed class VectorsCommand : ToolCommand
{
    public VectorsCommand(Terminal terminal)
        : base(
            terminal,
            "vectors",
            "Write test vectors as JSON: every stage of a block, from its payload to the tag's symbols and the "
            + "relay's samples, for each format.",
            "--modulation qpsk --code-rate 3/4 --out qpsk.json")
    {
        this.AddFormatFlags();
        AddFlag("--payload", "bits", "The payload, such as 01101. [default: random bits]");
        AddFlag("--out", "file", "The file to write.", "vectors.json");
        AddSeedFlag();
    }

    protected override void Execute()
    {
        BlockFormat[] formats = this.Formats();
        string? payload = Text("--payload");
        if (payload != null && formats.DistinctBy(format => format.PayloadBits).Count() > 1)
        {
            throw new InputException("--payload", "needs --modulation and --code-rate, which set its length");
        }

        var random = new Random(Seed());
        using var files = new OutputFiles();
        TestVectors.Write(files.Create(Text("--out")!, "--out"), formats.Select(WithPayload));
        files.Commit();
        Terminal.Error.WriteLine($"Wrote {Text("--out")}. Blocks in it: {formats.Length}.");

        (BlockFormat, byte[]) WithPayload(BlockFormat format)
        {
            Terminal.Cancel.ThrowIfCancellationRequested();
            return payload == null
                ? (format, random.GetItems<byte>([0, 1], format.PayloadBits))
                : (format, BlockText.ParseBits(payload, "--payload", format.PayloadBits));
        }
    }
}
