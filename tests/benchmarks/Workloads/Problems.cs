using RelayBc.Inputs.Cases;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Channels;
using RelayBc.World.Chip;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>Inputs for the solvers alone.</summary>
internal static class Problems
{
    public const int Dimensions = 5;

    private const int Climbs = 20;

    public static string VectorPath(string name) => Path.Combine(AppContext.BaseDirectory, "vectors", $"{name}.csv");

    public static IEnumerable<Link> Faded(ProfileDraft draft, int count)
    {
        Profile profile = draft.Build();
        var channel = new FadingChannel(profile, seed: 1);
        return Enumerable.Range(0, count).Select(_ => profile.LinkFor(channel.Next()[0]));
    }

    /// <summary>The reference cases of a file whose ids start with a prefix.</summary>
    public static IEnumerable<Link> Vectors(string file, string idPrefix) => CaseFile.Read(VectorPath(file))
        .Where(vector => vector.Id.StartsWith(idPrefix, StringComparison.Ordinal))
        .Select(vector => vector.Link);

    /// <summary>Reference cases, with their L replaced.</summary>
    public static IEnumerable<Link> Vectors(string file, string idPrefix, int subframes)
        => Vectors(file, idPrefix).Select(link => Scaled(
            subframes,
            average: link.AverageWatts / link.MaxWatts,
            toHap: link.TagToHapSnr * link.MaxWatts,
            direct: link.TagToReceiverSnr * link.MaxWatts,
            relay: link.HapToReceiverSnr * link.MaxWatts,
            wake: link.WakeWatts / link.MaxWatts));

    /// <summary>
    /// Maps the unit cube onto every regime: scarce or ample energy, SNRs over ten decades, and a tag from free to
    /// dark.
    /// </summary>
    public static Link At(double[] point, int subframes)
    {
        double Decades(int axis, double from, double to) => Math.Pow(10, from + (to - from) * point[axis]);
        double average = 1.05 * point[0] * point[0] + 1e-3;
        double toHap = Decades(1, -3, 7);
        double direct = toHap * Math.Pow(10, 0.2 - 7 * point[2] * point[2]);
        double relay = direct * Math.Pow(10, 10 * point[3] * point[3] - 0.5);
        double wake = Math.Min(1, 3 * average) * Math.Pow(point[4], 3);
        return Scaled(subframes, average, toHap, direct, relay, wake);
    }

    /// <summary>A problem in units of Pmax and of the noise.</summary>
    public static Link Scaled(int subframes, double average, double toHap, double direct, double relay, double wake)
        => new(subframes, 0.01, 1e4, 1, average, 1)
        {
            TagToHapSnr = toHap,
            TagToReceiverSnr = direct,
            HapToReceiverSnr = relay,
            WakeWatts = wake,
        };

    /// <summary>
    /// A seeded search for costly inputs: random points, then hill climbing from the dearest. Returns each climb's top.
    /// </summary>
    public static List<Cost> SearchForWorst(int evaluations, Func<double[], Cost> costAt)
    {
        var random = new Random(1);
        var starts = Enumerable.Range(0, evaluations / 2)
            .Select(_ => RandomPoint(random))
            .Select(point => (Point: point, Cost: costAt(point)))
            .OrderByDescending(start => start.Cost.Instructions)
            .Take(Climbs)
            .ToList();
        int stepsEach = evaluations / 2 / Climbs;
        return [.. starts.Select(start => Climb(start.Point, start.Cost))];

        Cost Climb(double[] top, Cost topCost)
        {
            for (int step = 0; step < stepsEach; step++)
            {
                double[] point = Neighbour(top, random);
                Cost cost = costAt(point);
                if (cost.Instructions >= topCost.Instructions)
                {
                    (top, topCost) = (point, cost);
                }
            }

            return topCost;
        }
    }

    private static double[] RandomPoint(Random random)
        => [.. Enumerable.Range(0, Dimensions).Select(_ => random.NextDouble())];

    private static double[] Neighbour(double[] point, Random random)
    {
        // The reach spans two decades, so that a climb both roams and refines.
        double reach = 0.3 * Math.Pow(0.01, random.NextDouble());
        return [.. point.Select(x => Math.Clamp(x + reach * (2 * random.NextDouble() - 1), 0, 1))];
    }
}
