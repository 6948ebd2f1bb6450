using RelayBc.Benchmarks.Il;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Channels;
using RelayBc.World.Chip;
using RelayBc.World.Runs;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>
/// Runs the firmware at its profile's pace on the instrumented code, and sorts the cost of each poll by its kind.
/// </summary>
internal sealed class BlockCosts
{
    private readonly LinkRun _run;
    private long[] _stagesBefore = [.. Counter.ByStage];

    public BlockCosts(Profile profile) => _run = new LinkRun(profile, seed: 1, loader: Counter.Loader(profile, Note));

    /// <summary>The fast path: from a report's bytes to its schedule's.</summary>
    public List<Cost> Answers { get; } = [];

    /// <summary>All other work.</summary>
    public List<Cost> Slices { get; } = [];

    /// <summary>The instructions of all answers, by <see cref="Stage"/>.</summary>
    public long[] AnswerStages { get; } = new long[Counter.ByStage.Length];

    public static BlockCosts Of(ProfileDraft draft, int blocks)
    {
        Profile profile = draft.Build();
        var costs = new BlockCosts(profile);
        var channel = new FadingChannel(profile, seed: 1);
        for (int block = 0; block < blocks; block++)
        {
            costs.Step(channel.Next());
        }

        return costs;
    }

    public void Step(Gains[] gains) => _run.Step(gains);

    private void Note(Cost cost, bool worked)
    {
        // Only an answer to a new report tracks the channel.
        if (Counter.ByStage[(int)Stage.Track] != _stagesBefore[(int)Stage.Track])
        {
            Answers.Add(cost);
            for (int stage = 0; stage < AnswerStages.Length; stage++)
            {
                AnswerStages[stage] += Counter.ByStage[stage] - _stagesBefore[stage];
            }
        }
        else if (worked)
        {
            Slices.Add(cost);
        }

        _stagesBefore = [.. Counter.ByStage];
    }
}
