using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Controllers;
using RelayBc.Simulator.Output;
using RelayBc.Simulator.Recordings;
using RelayBc.World.Channels;
using RelayBc.World.Controllers;
using RelayBc.World.Physics;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Commands;

internal sealed class SimulateCommand : ChannelCommand
{
    private const long DefaultBlocks = 10_000;

    // A trace that is longer than this, 11 days of 10 ms blocks, most likely has the wrong time unit.
    private const long MaxTraceBlocks = 100_000_000;

    public SimulateCommand(Terminal terminal)
        : base(
            terminal,
            "simulate",
            "Run the firmware's controller through a channel. "
            + "Without --solver both solvers run, and --log and --report follow the profile's.",
            "--board esp32-exact --estimate-error-db 1 --report run.html")
    {
        AddFlag("--blocks", "n", $"Blocks to run. [default: {DefaultBlocks}, or the whole trace]");
        AddFlag("--format", "table|json", "The form of the results.", "table");
        AddFlag("--report", "file.html", "Write one self-contained page about the run.");
        AddFlag("--record", "name", "With a modem, write what the receiver hears as a SigMF recording.");
        AddFlag(
            ChildProgram.Flag,
            "command",
            "Run your own program as the controller, beside the firmware, such as \"python3 mine.py\". "
            + "It reads a line of JSON for each report, and prints one for each schedule.");
        AddFlag(ChildProgram.TimeoutFlag, "time", "How long that program may take over one answer.", "10s");
        AddUnder(GroupedHelp.Faults, this.AddFaultFlags);
        AddProfileFlags("paper-30w", _ => true);
    }

    private enum Format
    {
        Table,
        Json,
    }

    protected override void Execute()
    {
        Format format = OneOf<Format>("--format");
        ProfileDraft draft = Draft();
        Profile profile = draft.Build();
        var runs = this.FirmwareRuns(draft, profile.Settings, Seed());
        using IChannel channel = OpenChannel(profile, out string channelName);
        long blocks = Blocks(channel);
        string[] programWords = ProgramWords();
        using var files = new OutputFiles([.. draft.Inputs, Text("--trace"), .. programWords.Where(File.Exists)]);
        BlockLog? log = OpenLog(files, profile);
        TextWriter? page = Text("--report") is { } path ? files.CreateText(path, "--report") : null;
        using ChildProgram? program = programWords is [] ? null : new(programWords, ProgramTimeout(), Terminal);
        if (program != null)
        {
            runs.Insert(0, ("controller", new ControllerRun(profile, Seed(), new ProgramController(program, profile))));
        }

        using RecordingWriter? samples = RecordSamples(files, runs[0].Run, profile, $"{draft.Name} in {channelName}");
        RunRecording? recording = page == null ? null : new(runs[0].Name, runs[0].Run, profile.Settings, blocks);

        var world = new Simulation(profile, channel, [.. runs.Select(run => run.Run)]);
        Terminal.Repeat("Simulating", blocks, () =>
        {
            BlockRecord record = world.Step();
            log?.Add(record);
            recording?.Add(record);
        });

        world.FindBestFixed(Terminal.Cancel);
        string headline = Headline(draft.Name, profile, channelName, world.Blocks);
        string assumption = RunSummary.Assumption(profile.Settings);
        List<TextTable> tables = RunSummary.Tables(profile, world, runs);
        if (format == Format.Json)
        {
            Terminal.Out.WriteJson(new SimulationJson(draft.Name, channelName, Seed(), profile, world, runs));
        }
        else
        {
            Print(headline, tables, world);
            Terminal.Out.WriteLine(assumption);
        }

        List<string> warnings = Warnings(profile, channel, world);
        if (runs[0].Run is ControllerRun { FirstViolation: var (block, limit) } yours)
        {
            warnings.Add($"{yours.LimitViolations} of your controller's schedules broke a limit, and were not sent. "
                + $"The first answered block {block}, and broke {limit}.");
        }

        warnings.ForEach(Terminal.Warn);
        Terminal.Cancel.ThrowIfCancellationRequested();
        if (page != null)
        {
            string[] command = ["relaybc", .. Parsed.Tokens.Select(token => token.Value)];
            var setup = new RunSetup($"{headline} {assumption}", command, draft, profile, channel is TraceChannel);
            new HtmlReport(page, setup, world, recording!).Write(tables, warnings);
        }

        samples?.Finish();
        files.Commit();
        if (runs.Count > 1 && (log != null || page != null || samples != null))
        {
            string logged = program == null ? runs[0].Name : "your controller";
            Terminal.Error.WriteLine($"The block-by-block output is that of {logged}.");
        }
    }

    private string Headline(string board, Profile profile, string channelName, long blocks)
    {
        int betweenSolves = profile.Settings.CoherenceBlocks;
        string interval = betweenSolves == 1 ? "block" : $"{betweenSolves} blocks";
        return $"{board}: {blocks} blocks of {channelName}; estimate error {profile.Scenario.EstimateErrorDb:G4} dB; "
            + $"a solve every {interval}; seed {Seed()}.";
    }

    private void Print(string headline, List<TextTable> tables, Simulation world)
    {
        Terminal.Out.WriteLine(headline + Environment.NewLine);
        tables.ForEach(Terminal.Print);
        if (world.DarkBlocks > 0)
        {
            double percent = 100.0 * world.DarkBlocks / world.Blocks;
            Terminal.Out.WriteLine($"In {percent:F2}% of the blocks no schedule could have carried a bit.");
        }
    }

    private static List<string> Warnings(Profile profile, IChannel channel, Simulation world)
    {
        string?[] problems = channel is TraceChannel trace
            ? [Reach.OutOfRange(profile, trace.MeanGains)]
            : [.. Reach.Problems(profile)];
        List<string> warnings = [.. problems.OfType<string>().Select(problem => $"at its mean gains, {problem}")];
        if (Reach.OverPayloadLimit(world.BestBits / Math.Max(1, world.Blocks)) is { } overLimit)
        {
            warnings.Add(overLimit);
        }

        return warnings;
    }

    /// <summary>Empty without --controller.</summary>
    private string[] ProgramWords()
    {
        if (Text(ChildProgram.Flag) is not { } command)
        {
            Refuse($"needs {ChildProgram.Flag}", ChildProgram.TimeoutFlag);
            return [];
        }

        Refuse($"cannot go with {ChildProgram.Flag}, which has no serial line or chip to fail", "--faults");
        return ChildProgram.Words(command);
    }

    private TimeSpan ProgramTimeout()
        => TimeSpan.FromSeconds(Unit.Time.Parse(Text(ChildProgram.TimeoutFlag)!, ChildProgram.TimeoutFlag, 1e-3, 1e6));

    private RecordingWriter? RecordSamples(OutputFiles files, IRun run, Profile profile, string setting)
    {
        if (Text("--record") is not { } name)
        {
            return null;
        }

        ModemAir modem = run.Radio.Air.Modem ?? throw new InputException(
            "--record", "only a modem sends samples; use --board esp32-modem, or give --tag-modulations");
        string description = $"The blocks that were on air in a closed-loop run of {setting}; seed {Seed()}.";
        var samples =
            new RecordingWriter(files, Sigmf.BaseName(name), "--record", description, profile.Settings.BandwidthHz);
        modem.Sent += (format, link, result) => samples.Add(run.Tally.Blocks, format, link, result);
        return samples;
    }

    private long Blocks(IChannel channel) => Given("--blocks") ? Whole("--blocks", 1, MaxBlocks) : channel switch
    {
        TraceChannel { Blocks: > MaxTraceBlocks } trace => throw new InputException(
            "--trace",
            $"it spans {trace.Survey.Seconds:G4} s, over the limit of {MaxTraceBlocks} blocks; "
            + "check --time-unit, or give --blocks"),
        TraceChannel trace => (long)trace.Blocks,
        _ => DefaultBlocks,
    };
}
