using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Channels;
using RelayBc.World.Faults;
using RelayBc.World.Physics;
using RelayBc.World.Runs;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>How long the unluckiest of several tags waits for its service after a fault, on a static channel.</summary>
internal static class TagRecovery
{
    // The quiet between two faults is at least half of this: far longer than any wait.
    private const int MeanGapBlocks = 2000;

    /// <summary>
    /// For each fault, the blocks until every tag has delivered half of its usual payload in one block. Shortest first.
    /// </summary>
    public static int[] Waits(ProfileDraft draft, InjectedFault[] kinds, int faults)
    {
        Profile profile = draft.With("fading", "none").Build();
        var run = new LinkRun(profile, seed: 1, new FaultPlan(kinds, MeanGapBlocks, MaxBlocks: 100));
        Gains[] gains = new FadingChannel(profile, seed: 1).Next();
        long[] usual = new long[gains.Length];
        HashSet<int> unserved = [];
        int[] waits = new int[faults];
        for (OnAir block = run.Step(gains); run.Tally.Faults <= faults; block = run.Step(gains))
        {
            if (run.Tally.Faults == 0)
            {
                usual[block.Tag] = Math.Max(usual[block.Tag], block.BitsDelivered);
            }
            else if (run.Fault != InjectedFault.None)
            {
                unserved.UnionWith(Enumerable.Range(0, gains.Length));
            }
            else
            {
                unserved.RemoveWhere(tag => tag == block.Tag && 2 * block.BitsDelivered >= usual[tag]);
                waits[run.Tally.Faults - 1] += unserved.Count > 0 ? 1 : 0;
            }
        }

        return [.. waits.Order()];
    }
}
