using MathNet.Numerics.Distributions;
using RelayBc.Benchmarks.Il;
using RelayBc.Core.Solvers;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Channels;
using RelayBc.World.Chip;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>What one tag's solves cost in slices, one after another. It runs on instrumented code.</summary>
/// <param name="Solves">Each solve, with its Begin.</param>
/// <param name="Slices">Each call of Advance.</param>
internal sealed record WarmSolves(List<Cost> Solves, List<Cost> Slices)
{
    // What a tracker does to the SNRs that a solver is given.
    private const double JitterDb = 0.5;
    private const double MarginDb = 2;

    /// <summary>A profile's channel every so many blocks, with a tracker's margin and jitter.</summary>
    public static IEnumerable<Link> Tracked(ProfileDraft draft, int blocksApart, int count, double jitterDb = JitterDb)
    {
        Profile profile = draft.Build();
        using var channel = new FadingChannel(profile, seed: 1);
        var random = new Random(1);
        double Error() => Unit.FromDb(Normal.Sample(random, -MarginDb, jitterDb));
        for (int i = 0; i < count; i++)
        {
            Link link = profile.LinkFor(Enumerable.Range(0, blocksApart).Select(_ => channel.Next()[0]).ToList()[^1]);
            double roundTrip = Error();
            link.TagToHapSnr *= roundTrip;
            link.WakeWatts /= Math.Sqrt(roundTrip);
            link.TagToReceiverSnr *= Error();
            link.HapToReceiverSnr *= Error();
            yield return link;
        }
    }

    /// <summary>Solves the links in turn. The first solve is cold, and is counted too.</summary>
    public static WarmSolves Measure(ISlicedSolver solver, IEnumerable<Link> links, bool warm = true)
    {
        var costs = new WarmSolves([], []);

        // Twins see the same links, so they do the same work: one is measured in slices, and the other whole.
        var (sliced, whole) = (new Solution(), new Solution());
        foreach (Link link in links)
        {
            solver.Begin(link, warm ? sliced : new Solution());
            for (bool done = false; !done;)
            {
                costs.Slices.Add(Counter.Measure(() => done = solver.Advance()));
            }

            Solution solution = warm ? whole : new Solution();
            costs.Solves.Add(Counter.Measure(() => Solve(solver, link, solution)));
        }

        return costs;
    }

    /// <summary>Runs a solve to its end, and returns how many slices it took.</summary>
    public static int Solve(ISlicedSolver solver, Link link, Solution solution)
    {
        solver.Begin(link, solution);
        int slices = 1;
        while (!solver.Advance())
        {
            slices++;
        }

        return slices;
    }
}
