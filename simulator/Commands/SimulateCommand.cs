using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;
using RelayBc.World.Channels;
using RelayBc.World.Faults;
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
        string faultKinds = string.Join(", ", FaultPlan.AllKinds.Select(Choice.Name));
        AddFlag("--faults", "kinds", $"Inject faults: all, or a list from {faultKinds}.");
        AddFlag("--fault-gap", "n", "The mean number of blocks between faults.", $"{FaultPlan.None.MeanGapBlocks}");
        AddFlag("--fault-blocks", "n", "The longest that a fault lasts.", $"{FaultPlan.None.MaxBlocks}");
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
        var runs = Runs(draft, profile.Settings);
        using IChannel channel = OpenChannel(profile, out string channelName);
        long blocks = Blocks(channel);
        using var files = new OutputFiles([.. draft.Inputs, Text("--trace")]);
        BlockLog? log = OpenLog(files, profile);
        TextWriter? page = Text("--report") is { } path ? files.CreateText(path, "--report") : null;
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
        warnings.ForEach(Terminal.Warn);
        Terminal.Cancel.ThrowIfCancellationRequested();
        if (page != null)
        {
            string[] command = ["relaybc", .. Parsed.Tokens.Select(token => token.Value)];
            var setup = new RunSetup($"{headline} {assumption}", command, draft, profile, channel is TraceChannel);
            new HtmlReport(page, setup, world, recording!).Write(tables, warnings);
        }

        files.Commit();
        if (runs.Count > 1 && (log != null || page != null))
        {
            Terminal.Error.WriteLine($"The block-by-block output is that of {runs[0].Name}.");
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

    /// <summary>The profile's own run first; then the other solver and, with several tags, round robin.</summary>
    private List<(string Name, LinkRun Run)> Runs(ProfileDraft draft, DeviceSettings settings)
    {
        string own = Choice.Name(settings.Solver);
        List<(string Name, ProfileDraft Draft)> variants = [(own, draft)];
        if (!Given("--solver"))
        {
            string other = Choice.Name(settings.Solver == SolverKind.Sca ? SolverKind.Exact : SolverKind.Sca);
            variants.Add((other, draft.With("solver", other)));
        }

        if (settings is { Tags: > 1, RoundRobin: false })
        {
            variants.AddRange(variants.ConvertAll(
                variant => ($"{variant.Name}, round robin", variant.Draft.With("scheduler", "round-robin"))));
        }

        FaultPlan faults = Faults();
        return [.. variants.Select(variant => (variant.Name, new LinkRun(variant.Draft.Build(), Seed(), faults)))];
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

    private FaultPlan Faults()
    {
        if (Text("--faults") is not { } kinds)
        {
            Refuse("needs --faults", "--fault-gap", "--fault-blocks");
            return FaultPlan.None;
        }

        InjectedFault[] chosen = kinds.Equals("all", StringComparison.OrdinalIgnoreCase)
            ? FaultPlan.AllKinds
            : [.. kinds.Split(',').Select(kind => Choice.Parse<InjectedFault>(kind, "--faults"))];
        return new FaultPlan(
            chosen,
            (int)Whole("--fault-gap", 2, 1_000_000_000),
            (int)Whole("--fault-blocks", 1, 1_000_000));
    }
}
