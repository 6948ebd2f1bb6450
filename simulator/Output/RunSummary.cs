using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Baselines;
using RelayBc.World.Runs;
using Runs = System.Collections.Generic.IReadOnlyList<(string Name, RelayBc.World.Runs.IRun Run)>;

namespace RelayBc.Simulator.Output;

/// <summary>The tables that end a simulation.</summary>
internal static class RunSummary
{
    public static List<TextTable> Tables(Profile profile, Simulation world, Runs runs)
    {
        double blocks = Math.Max(1, world.Blocks);
        List<TextTable> tables =
        [
            Delivered(profile, world, runs),
            BlocksLost(blocks, runs),
            Pace(profile.Scenario, runs),
        ];
        if (profile.Settings.Tags > 1)
        {
            tables.Add(Sharing(blocks, runs));
        }

        if (profile.Settings.HasModem)
        {
            tables.Add(PerRun(runs, ["Decoding", "undetected errors"], run => [$"{run.Tally.UndetectedErrors}"]));
        }

        if (profile.Scenario.Flaws is { InterferenceShare: > 0 } or { TrafficShare: < 1 })
        {
            tables.Add(Unusable(blocks, runs));
        }

        if (runs[0].Run.Tally.Faults > 0)
        {
            tables.Add(Faults(runs));
        }

        return tables;
    }

    /// <summary>What a delivered bit means under this profile.</summary>
    public static string Assumption(DeviceSettings hardware) => hardware switch
    {
        { HasModem: true } => "These are information bits, decoded by the reference modem with the "
            + $"{Choice.Name(hardware.RelayMapping)} mapping.",
        { Rates.Length: > 0, JointDecoding: true } => "These bits assume the listed rates and joint decoding.",
        { Rates.Length: > 0 } => "These bits assume the listed rates and a linear receiver.",
        _ => "These bits assume an ideal code and joint decoding; --board esp32-modem decodes real ones.",
    };

    public static string Title(string name, IRun run) => run is LinkRun ? $"firmware, {name}" : $"your {name}";

    public static string OfBest(double bits, Simulation world)
        => world.BestBits > 0 ? $"{100 * bits / world.BestBits:F1}%" : "-";

    private static TextTable Delivered(Profile profile, Simulation world, Runs runs)
    {
        DeviceSettings hardware = profile.Settings;
        string[] Row(string name, double bits)
        {
            double perBlock = bits / Math.Max(1, world.Blocks);
            return [name, $"{perBlock:F1}", $"{perBlock / hardware.BlockSeconds / 1e3:F2}", OfBest(bits, world)];
        }

        List<string[]> rows =
        [
            .. runs.Select(run => Row(Title(run.Name, run.Run), run.Run.Tally.BitsDelivered)),
            Row("best possible (perfect knowledge)", world.BestBits),
        ];
        if (hardware.Air.AreSet)
        {
            double airShare = new HardwareLimits(profile).AirShare;
            rows.Add(Row("the same, for the time allowed on air", airShare * world.BestBits));
        }

        if (!hardware.HasModem)
        {
            rows.Add(Row("backscatter only (perfect knowledge)", world.BackscatterOnlyBits));
            rows.Add(Row("equal split (perfect knowledge)", world.EqualSplitBits));
            rows.Add(Row("better of those two, block by block", world.BetterFixedBits));
        }

        if (world.BestFixed is { } best)
        {
            rows.Add(Row("best fixed schedule (hindsight)", best.Bits));
        }

        if (hardware.HasModem || hardware.Rates.Length > 0)
        {
            rows.Add(Row("bound (ideal code, joint decoding)", world.BoundBits));
        }

        return new TextTable(["Delivered", "bits/block", "kbit/s", "of best"], rows);
    }

    private static TextTable BlocksLost(double blocks, Runs runs)
    {
        string Share(long count) => $"{100.0 * count / blocks:F2}%";
        return PerRun(runs, ["Blocks lost", "brown-outs", "over capacity", "probes", "silent", "limits broken"], run =>
        [
            Share(run.Tally.BrownOuts),
            Share(run.Tally.Outages),
            Share(run.Tally.Probes),
            Share(run.Tally.SilentBlocks),
            $"{run.LimitViolations}",
        ]);
    }

    private static TextTable Unusable(double blocks, Runs runs) => PerRun(
        runs,
        ["Blocks that no schedule could use", "jammed", "no data"],
        run => [$"{100 * run.Tally.JammedBlocks / blocks:F2}%", $"{100 * run.Tally.IdleBlocks / blocks:F2}%"]);

    private static TextTable Pace(Scenario scenario, Runs runs)
    {
        double speed = scenario.MicrosecondsPerInstruction;
        string title = speed > 0 ? $"Pace at {speed:G4} us an instruction" : "Pace with free computing";
        string latency = scenario.LinkLatencySeconds > 0 ? $", {1e3 * scenario.LinkLatencySeconds:G4} ms latency" : "";
        return PerRun(
            runs,
            [title + latency, "schedule age, mean (blocks)", "worst", "processor load"],
            run => [$"{run.Tally.MeanScheduleAge:F2}", $"{run.Tally.WorstScheduleAge}", Load(run)]);

        static string Load(IRun run) => run is LinkRun ? $"{100 * run.ProcessorLoad:F0}%" : "not charged";
    }

    private static TextTable Sharing(double blocks, Runs runs)
    {
        string EachTag(Tally tally) => string.Join(' ', tally.BitsByTag.Select(bits => $"{bits / blocks:F1}"));
        return PerRun(
            runs,
            ["Sharing", "fairness (Jain)", "bits/block of each tag"],
            run => [$"{run.Tally.Fairness:F3}", EachTag(run.Tally)]);
    }

    private static TextTable Faults(Runs runs) => PerRun(
        runs,
        ["Faults", "injected", "longest wait for a delivery after one (blocks)"],
        run => [$"{run.Tally.Faults}", $"{run.Tally.LongestRecoveryBlocks}"]);

    private static TextTable PerRun(Runs runs, string[] headings, Func<IRun, string[]> cells)
        => new(headings, [.. runs.Select(run => (string[])[run.Name, .. cells(run.Run)])]);
}
