using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Baselines;
using RelayBc.World.Channels;
using RelayBc.World.Faults;
using RelayBc.World.Physics;

namespace RelayBc.World.Runs;

/// <summary>One block of the run that is logged and reported on.</summary>
internal readonly record struct BlockRecord(long Block, OnAir OnAir, Gains Gains, double BestBits, InjectedFault Fault);

/// <summary>Drives several runs through one channel, beside what perfect knowledge would have made of it.</summary>
internal sealed class Simulation(Profile profile, IChannel channel, params IRun[] runs)
{
    private readonly Genie _genie = new(profile, runs[0].Seed);
    private readonly Hindsight _hindsight = new(profile, runs[0].Seed);

    public long Blocks { get; private set; }

    // Bits in all, with each block given to whichever tag is best.
    public double BestBits { get; private set; }

    // This and the next three are for an ideal code, whatever the tag has.
    public double BoundBits { get; private set; }

    public double BackscatterOnlyBits { get; private set; }

    public double EqualSplitBits { get; private set; }

    public double BetterFixedBits { get; private set; }

    /// <summary>Blocks in which no schedule could have carried a bit.</summary>
    public long DarkBlocks { get; private set; }

    /// <summary>Null until <see cref="FindBestFixed"/> has run.</summary>
    public BestFixed? BestFixed { get; private set; }

    /// <summary>Looks back over the blocks so far, which replays the channel.</summary>
    public void FindBestFixed(CancellationToken cancel = default) => BestFixed = _hindsight.Best(channel, cancel);

    /// <summary>Runs one block, and returns the first run's record of it.</summary>
    public BlockRecord Step()
    {
        Gains[] gains = channel.Next();
        GenieBits top = _genie.Next(gains);
        _hindsight.Add(gains);
        BestBits += top.Best;
        BoundBits += top.Bounds.Best;
        BackscatterOnlyBits += top.Bounds.BackscatterOnly;
        EqualSplitBits += top.Bounds.EqualSplit;
        BetterFixedBits += top.Bounds.BetterFixed;
        DarkBlocks += top.Best < 1 ? 1 : 0;

        OnAir first = runs[0].Step(gains);
        for (int i = 1; i < runs.Length; i++)
        {
            runs[i].Step(gains);
        }

        return new BlockRecord(Blocks++, first, gains[first.Tag], top.Best, runs[0].Fault);
    }

    /// <summary>One controller in the profile's own fading.</summary>
    public static (Simulation World, LinkRun Run) Of(
        Profile profile, long blocks, int seed, CancellationToken cancel = default)
    {
        var run = new LinkRun(profile, seed);
        var world = new Simulation(profile, new FadingChannel(profile, seed), run);
        while (world.Blocks < blocks)
        {
            cancel.ThrowIfCancellationRequested();
            world.Step();
        }

        return (world, run);
    }
}
