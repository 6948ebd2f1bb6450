using RelayBc.Inputs.Profiles;
using RelayBc.World.Channels;
using RelayBc.World.Runs;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>
/// What a profile delivers in its world over several seeds. Each figure is a share: of the best, or of the blocks.
/// </summary>
internal sealed record Delivery(
    double Share, double WorstShare, double BrownOuts, double Probes, double Silent, double Age, double Load)
{
    /// <summary>The built-in profile, with its time charged and 1 dB of estimate error.</summary>
    public static readonly ProfileDraft Esp32 = ProfileFile.Load("esp32").With("estimate-error-db", 1);

    /// <param name="draft">The profile and its world.</param>
    /// <param name="seeds">Seeds 1 to this are run.</param>
    /// <param name="blocks">In each run.</param>
    /// <param name="skipped">The first blocks, which the share leaves out.</param>
    public static Delivery Of(ProfileDraft draft, int seeds, int blocks = 20_000, int skipped = 0)
    {
        Profile profile = draft.Build();
        var runs = Enumerable.Range(1, seeds).Select(seed => Run(profile, seed, blocks, skipped)).ToList();
        double Mean(Func<LinkRun, double> figure) => runs.Average(run => figure(run.Link));
        return new Delivery(
            runs.Average(run => run.Share),
            runs.Min(run => run.Share),
            Mean(link => link.Tally.BrownOuts) / blocks,
            Mean(link => link.Tally.Probes) / blocks,
            Mean(link => link.Tally.SilentBlocks) / blocks,
            Mean(link => link.Tally.MeanScheduleAge),
            Mean(link => link.Chip.Load));
    }

    private static (double Share, LinkRun Link) Run(Profile profile, int seed, int blocks, int skipped)
    {
        var link = new LinkRun(profile, seed);
        var world = new Simulation(profile, new FadingChannel(profile, seed), link);
        (double delivered, double best) = (0, 0);
        for (int block = 0; block < blocks; block++)
        {
            BlockRecord record = world.Step();
            if (block >= skipped)
            {
                delivered += record.OnAir.BitsDelivered;
                best += record.BestBits;
            }
        }

        if (link.Radio.LimitViolations != 0)
        {
            throw new InvalidOperationException("a limit was broken");
        }

        return (delivered / best, link);
    }
}

internal static class DraftFlags
{
    /// <summary>Lays settings such as "fading=none code-gap-db=8" over a profile.</summary>
    public static ProfileDraft WithAll(this ProfileDraft draft, string settings) => settings
        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(setting => setting.Split('='))
        .Aggregate(draft, (changed, setting) => changed.With(setting[0], setting[1]));
}
