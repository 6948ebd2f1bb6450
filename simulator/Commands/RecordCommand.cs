using System.Numerics;
using RelayBc.Inputs;
using RelayBc.Modem.Air;
using RelayBc.Modem.Blocks;
using RelayBc.Simulator.Output;
using RelayBc.Simulator.Recordings;

namespace RelayBc.Simulator.Commands;

internal sealed class RecordCommand : ToolCommand
{
    private const double MaxSnrDb = 100;

    public RecordCommand(Terminal terminal)
        : base(
            terminal,
            "record",
            "Send blocks of chosen formats through the modem, in turn, and write what the receiver hears as a SigMF "
            + "recording. Each path has a new phase in each block.",
            "--modulation qam16 --relay-mapping layered --snr-sd -6dB --blocks 100")
    {
        this.AddFormatFlags();
        AddFlag("--snr-sr", "dB", "γSR, the tag's SNR at the HAP.", "25dB");
        AddFlag("--snr-sd", "dB", "γSD, the tag's SNR at the receiver.", "20dB");
        AddFlag("--snr-rd", "dB", "γRD, the relay's SNR at the receiver.", "40dB");
        AddFlag("--bandwidth", "rate", "W, which the recording gives as its sample rate.", "10kHz");
        AddFlag("--blocks", "n", "Blocks to send. [default: one of each format]");
        AddFlag("--out", "name", "Write name.sigmf-meta and name.sigmf-data.", "recording");
        AddSeedFlag();
    }

    protected override void Execute()
    {
        BlockFormat[] formats = this.Formats();
        long blocks = Given("--blocks") ? Whole("--blocks", 1, 1_000_000) : formats.Length;
        (double toHapDb, double directDb, double relayDb) = (SnrDb("--snr-sr"), SnrDb("--snr-sd"), SnrDb("--snr-rd"));
        double symbolsPerSecond = Unit.Frequency.Parse(Text("--bandwidth")!, "--bandwidth", 1, 1e12);
        string name = Sigmf.BaseName(Text("--out")!);
        string description = $"Blocks at SNRs of {toHapDb} dB (tag to HAP), {directDb} dB (tag to receiver) and "
            + $"{relayDb} dB (HAP to receiver); seed {Seed()}.";

        var random = new Random(Seed());
        var link = new ModemLink(random.Next());
        using var files = new OutputFiles();
        using var recording = new RecordingWriter(files, name, "--out", description, symbolsPerSecond);
        Terminal.Repeat("Recording", blocks, () =>
        {
            BlockFormat format = formats[recording.Blocks % formats.Length];
            var channel = new BlockChannel(AnyPhase(toHapDb), AnyPhase(directDb), AnyPhase(relayDb));
            recording.Add(recording.Blocks, format, link, link.Send(format, channel));
        });

        Terminal.Cancel.ThrowIfCancellationRequested();
        recording.Finish();
        files.Commit();
        Terminal.Out.WriteLine($"The receiver decoded {recording.Delivered} of {blocks} blocks.");
        Terminal.Error.WriteLine($"Wrote {name}{Sigmf.MetaEnding} and {name}{Sigmf.DataEnding}.");

        Complex AnyPhase(double snrDb)
            => Complex.FromPolarCoordinates(Math.Sqrt(Unit.FromDb(snrDb)), Math.Tau * random.NextDouble());
    }

    private double SnrDb(string flag) => Unit.Decibels.Parse(Text(flag)!, flag, -MaxSnrDb, MaxSnrDb);
}
