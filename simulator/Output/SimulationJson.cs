using RelayBc.Inputs.Profiles;
using RelayBc.World.Baselines;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Output;

/// <summary>The output of `simulate --format json`. Each property is a field, and new ones go last.</summary>
internal sealed class SimulationJson(
    string board,
    string channel,
    int seed,
    Profile profile,
    Simulation world,
    IEnumerable<(string Name, IRun Run)> runs)
{
    public string Board => board;

    public string Channel => channel;

    public int Seed => seed;

    public long Blocks => world.Blocks;

    public double BlockS => profile.Settings.BlockSeconds;

    public double BestBitsPerBlock => PerBlock(world.BestBits);

    public double NoRelayBitsPerBlock => PerBlock(world.BackscatterOnlyBits);

    public double EqualSplitBitsPerBlock => PerBlock(world.EqualSplitBits);

    public double BetterFixedBitsPerBlock => PerBlock(world.BetterFixedBits);

    public long DarkBlocks => world.DarkBlocks;

    public IEnumerable<RunJson> Runs => runs.Select(run => new RunJson(run.Name, run.Run, world));

    /// <summary>Null if the run was interrupted.</summary>
    public double? BestFixedBitsPerBlock => world.BestFixed is { } best ? PerBlock(best.Bits) : null;

    public FixedSchedule? BestFixedSchedule => world.BestFixed?.Schedule;

    public double BoundBitsPerBlock => PerBlock(world.BoundBits);

    public string Assumption => RunSummary.Assumption(profile.Settings);

    public double AirShare => new HardwareLimits(profile).AirShare;

    private double PerBlock(double bits) => bits / Math.Max(1, world.Blocks);
}

/// <summary>One controller's results.</summary>
internal sealed class RunJson(string name, IRun run, Simulation world)
{
    public string Name => name;

    public long BitsDelivered => run.Tally.BitsDelivered;

    public double BitsPerBlock => run.Tally.BitsPerBlock;

    /// <summary>Null if nothing could have been delivered.</summary>
    public double? ShareOfBest => world.BestBits > 0 ? BitsDelivered / world.BestBits : null;

    public long BrownOuts => run.Tally.BrownOuts;

    public long OverCapacity => run.Tally.Outages;

    public long Probes => run.Tally.Probes;

    public long SilentBlocks => run.Tally.SilentBlocks;

    public long LimitViolations => run.LimitViolations;

    public long[] BitsByTag => run.Tally.BitsByTag;

    public double Fairness => run.Tally.Fairness;

    public long Faults => run.Tally.Faults;

    public long LongestRecoveryBlocks => run.Tally.LongestRecoveryBlocks;

    public double MeanScheduleAge => run.Tally.MeanScheduleAge;

    public int WorstScheduleAge => run.Tally.WorstScheduleAge;

    public double ProcessorLoad => run.ProcessorLoad;

    public long JammedBlocks => run.Tally.JammedBlocks;

    public long IdleBlocks => run.Tally.IdleBlocks;

    public long UndetectedErrors => run.Tally.UndetectedErrors;
}
