using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Baselines;
using RelayBc.World.Channels;
using RelayBc.World.Runs;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>
/// One seeded run of a board in a world. Each figure is in bits a block, after the first blocks. The baselines do not
/// depend on the firmware, so a caller may keep them.
/// </summary>
/// <param name="Board">A built-in board, or a file.</param>
/// <param name="Settings">What is laid over it, such as "fading=none traffic=10%".</param>
/// <param name="Seed">Of the channel and the flaws.</param>
internal sealed record Trial(string Board, string Settings, int Seed)
{
    public int Skipped { get; init; } = 3000;

    public int Counted { get; init; } = 10_000;

    /// <summary>The flags that repeat it in `simulate`, whose figures count the first blocks too.</summary>
    public string Flags => $"--board {Board} --seed {Seed} --blocks {Skipped + Counted}"
        + string.Concat(Settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(setting => $" --{setting}"));

    public Profile Profile => ProfileFile.Load(Board).WithAll(Settings).Build();

    /// <summary>Works on every core, and keeps the order.</summary>
    public static TResult[] InParallel<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, items.Count, options, i => results[i] = work(items[i]));
        return results;
    }

    public double FirmwareBits()
    {
        Profile profile = Profile;
        var run = new LinkRun(profile, Seed);
        double bits = Mean(profile, gains => run.Step(gains).BitsDelivered);
        return run.Radio.LimitViolations == 0 ? bits : throw new InvalidOperationException($"a limit broke: {Flags}");
    }

    public double GenieBits()
    {
        Profile profile = Profile;
        var genie = new Genie(profile, Seed);
        return Mean(profile, gains => genie.Next(gains).Best);
    }

    public double BestFixedBits()
    {
        Profile profile = Profile;
        var hindsight = new Hindsight(profile, Seed, Skipped);
        using var channel = new FadingChannel(profile, Seed);
        for (int block = 0; block < Skipped + Counted; block++)
        {
            hindsight.Add(channel.Next());
        }

        return hindsight.Best(channel)!.Bits / Counted;
    }

    private double Mean(Profile profile, Func<Gains[], double> step)
    {
        using var channel = new FadingChannel(profile, Seed);
        double sum = 0;
        for (int block = 0; block < Skipped + Counted; block++)
        {
            double bits = step(channel.Next());
            sum += block >= Skipped ? bits : 0;
        }

        return sum / Counted;
    }
}
