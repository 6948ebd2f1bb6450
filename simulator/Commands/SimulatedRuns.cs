using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Faults;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Commands;

/// <summary>The runs of the firmware that `simulate` sets side by side, and the faults that they meet.</summary>
internal static class SimulatedRuns
{
    public static void AddFaultFlags(this ToolCommand command)
    {
        string kinds = string.Join(", ", FaultPlan.AllKinds.Select(Choice.Name));
        FaultPlan usual = FaultPlan.None;
        command.AddFlag("--faults", "kinds", $"Inject faults: all, or a list from {kinds}.");
        command.AddFlag("--fault-gap", "n", "The mean number of blocks between faults.", $"{usual.MeanGapBlocks}");
        command.AddFlag("--fault-blocks", "n", "The longest that a fault lasts.", $"{usual.MaxBlocks}");
    }

    /// <summary>The profile's own run first; then the other solver and, with several tags, round robin.</summary>
    public static List<(string Name, IRun Run)> FirmwareRuns(
        this ToolCommand command, ProfileDraft draft, DeviceSettings settings, int seed)
    {
        string own = Choice.Name(settings.Solver);
        List<(string Name, ProfileDraft Draft)> variants = [(own, draft)];
        if (!command.Given("--solver"))
        {
            string other = Choice.Name(settings.Solver == SolverKind.Sca ? SolverKind.Exact : SolverKind.Sca);
            variants.Add((other, draft.With("solver", other)));
        }

        if (settings is { Tags: > 1, RoundRobin: false })
        {
            variants.AddRange(variants.ConvertAll(
                variant => ($"{variant.Name}, round robin", variant.Draft.With("scheduler", "round-robin"))));
        }

        FaultPlan faults = Faults(command);
        return [.. variants.Select(variant => (variant.Name, new LinkRun(variant.Draft.Build(), seed, faults)))];
    }

    private static FaultPlan Faults(ToolCommand command)
    {
        if (command.Text("--faults") is not { } kinds)
        {
            command.Refuse("needs --faults", "--fault-gap", "--fault-blocks");
            return FaultPlan.None;
        }

        InjectedFault[] chosen = kinds.Equals("all", StringComparison.OrdinalIgnoreCase)
            ? FaultPlan.AllKinds
            : [.. kinds.Split(',').Select(kind => Choice.Parse<InjectedFault>(kind, "--faults"))];
        return new FaultPlan(
            chosen,
            (int)command.Whole("--fault-gap", 2, 1_000_000_000),
            (int)command.Whole("--fault-blocks", 1, 1_000_000));
    }
}
