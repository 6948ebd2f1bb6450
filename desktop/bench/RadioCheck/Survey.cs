using RelayBc.World.Chip;

namespace RelayBc.Bench.RadioCheck;

/// <summary>The reports of a few blocks under one plan.</summary>
internal sealed record Visit(Plan Plan, Heard[] Reports);

/// <summary>Plays plans that differ in one thing each, and keeps what the radio reported under them.</summary>
internal sealed class Survey(Conversation radio, Plans plans, int tags, Findings findings)
{
    public const int VisitBlocks = 6;

    private const int CyclesPerRun = 16;

    public List<Visit> Visits { get; } = [];

    /// <summary>Visits that were close in time, so that the channel was much the same in them.</summary>
    public List<Visit[]> Cycles { get; } = [];

    public void Run()
    {
        Play(plans.Good with { IsProbe = true });
        for (int tag = tags - 1; tag >= 0; tag--)
        {
            Play(plans.Good with { Tag = tag });
        }

        if (radio.Version >= 3)
        {
            Play(plans.Good with { RelayWatts = 0 });
            foreach (Plan plan in plans.Modem.EachMcs(plans.Good).TakeWhile(_ => !findings.Failed(Rule.Takes)))
            {
                Play(plan);
            }
        }

        Plan[] order = [.. new[] { plans.Weaker, plans.Good, plans.Brighter }.OfType<Plan>()];
        for (int cycle = 0; cycle < CyclesPerRun && !findings.Failed(Rule.Takes); cycle++)
        {
            Cycles.Add([.. order.Select(Play).OfType<Visit>()]);

            // Back and forth, so that a drift of the channel cancels.
            Array.Reverse(order);
        }
    }

    private Visit? Play(Plan plan)
    {
        if (radio.Start(plan) is not { } taken)
        {
            findings.Add(Rule.Takes, Verdict.Fail($"it took none of {Conversation.Attempts} schedules with {plan}"));
            return null;
        }

        IEnumerable<Heard> reports = radio.After(taken.First, VisitBlocks - 1).Prepend(taken.First);
        Visits.Add(new Visit(plan, [.. reports.TakeWhile(report => radio.Shows(report, taken.Sequence))]));
        return Visits[^1];
    }
}
