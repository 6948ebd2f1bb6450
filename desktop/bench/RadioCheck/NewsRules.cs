using RelayBc.Hal.Protocol;

namespace RelayBc.Bench.RadioCheck;

/// <summary>The rules of a report's flags, tags and ages: what it says must fit the blocks that it speaks of.</summary>
internal sealed class NewsRules(ReportLog log, IReadOnlyList<Visit> visits)
{
    private readonly Dictionary<int, Plan> _plansByIndex = visits
        .SelectMany(visit => visit.Reports, (visit, report) => (report.Index, visit.Plan))
        .ToDictionary();

    // One invalid g² may be a failed estimate. Only a run of them shows a tag that does not answer.
    private readonly HashSet<Heard> _darkBlocks = [.. visits
        .Where(visit => visit.Reports.Length == Survey.VisitBlocks && visit.Reports.All(LacksRoundTrip))
        .SelectMany(visit => visit.Reports)];

    public Verdict Tags()
    {
        IEnumerable<string> blocks =
            from visit in visits
            from heard in visit.Reports
            where heard.Report.Tag != visit.Plan.Tag
            select $"block {heard.Block} named tag {heard.Report.Tag} under a schedule for tag {visit.Plan.Tag}";
        IEnumerable<string> outcomes =
            from outcome in DatedOutcomes()
            let tag = outcome.Told.Report.OutcomeTag
            where PlanOf(outcome.Of) is { IsProbe: false } plan && tag != plan.Tag
            select $"block {outcome.Told.Block} gave tag {tag} the outcome of tag {PlanOf(outcome.Of)!.Tag}";
        return Judge(blocks.Concat(outcomes), $"right in {_plansByIndex.Count} blocks");
    }

    public Verdict Outcomes()
    {
        IEnumerable<string> faults =
            from outcome in DatedOutcomes()
            let fault = !outcome.Of.OnAir ? "which was silent"
                : PlanOf(outcome.Of) is { IsProbe: true } ? "which was a probe"
                : _darkBlocks.Contains(outcome.Of) ? "whose tag did not answer"
                : null
            where fault != null
            select $"block {outcome.Told.Block} gave an outcome for block {outcome.Of.Block}, {fault}";
        return Judge(faults, DatedOutcomes().Any() ? "none for a silent block or a probe" : "it gave none");
    }

    public Verdict OutcomeCodes()
    {
        IEnumerable<string> malformed =
            from heard in log.Reports
            let report = heard.Report
            where report.OutcomeAge > 0
                ? report.Outcome is < Outcome.Delivered or > Outcome.Lost
                : report.Outcome != Outcome.None || report.OutcomeTag != 0
            select $"block {heard.Block} had outcome {(int)report.Outcome} of age {report.OutcomeAge} "
                + $"for tag {report.OutcomeTag}";
        IEnumerable<string> unsuited =
            from outcome in DatedOutcomes()
            where outcome.Told.Report.Outcome == Outcome.LostAtHap && PlanOf(outcome.Of) is { RelayWatts: 0 }
            select $"block {outcome.Told.Block} called block {outcome.Of.Block} lost at the HAP, though P1 was 0";
        return JudgeVersion3(malformed.Concat(unsuited), "all were defined, and suited their blocks");
    }

    public Verdict OutcomeRepeats()
    {
        IEnumerable<string> faults =
            from heard in log.Reports
            let age = log.Before(heard, 1)?.Report.OutcomeAge
            where heard.Report.OutcomeAge == 0 && age is > 0 and < ReportVersion2.MaxOutcomeAge
            select $"block {heard.Block} had no outcome, though the block before had one of age {age}";
        return JudgeVersion3(faults, "none was forgotten early");
    }

    public Verdict Validity()
    {
        // The receiver's last word on g·d may stand long after a tag has gone dark.
        if (!log.Reports.All(LacksRoundTrip))
        {
            return Verdict.NotTried("it needs a tag that never answers; take it away, or lower --max-power");
        }

        IEnumerable<string> faults =
            from heard in log.Reports
            where heard.OnAir && heard.Report.CascadeLoss != Report.NoLoss
            select $"block {heard.Block} had a valid g·d, though g² was never valid";
        return Judge(faults, "the tag never answered, and neither gain was valid");
    }

    public Verdict FeedbackAge()
    {
        (Heard Told, Heard Of)[] feedback =
        [
            .. from heard in log.Reports
               let report = heard.Report
               where report.Version > 1 && report.FeedbackAge < ReportVersion2.MaxAge
               where report.CascadeLoss != Report.NoLoss || report.RelayLoss != Report.NoLoss
               let measured = log.Before(heard, report.FeedbackAge)
               where measured != null
               select (heard, measured),
        ];
        if (feedback.Length == 0)
        {
            bool isVersion1 = log.Reports[^1].Report.Version == 1;
            return Verdict.NotTried(isVersion1 ? "version 1 has none" : "nothing was fed back");
        }

        IEnumerable<string> faults =
            from news in feedback
            where !news.Of.OnAir
            select $"block {news.Told.Block} dated its feedback to block {news.Of.Block}, which was silent";
        return Judge(faults, "always that of a block on air");
    }

    private static bool LacksRoundTrip(Heard heard)
        => heard.Report.RoundTripLoss == Report.NoLoss && !heard.ClaimsNoLoss;

    private static Verdict Judge(IEnumerable<string> faults, string passed)
        => faults.FirstOrDefault() is { } fault ? Verdict.Fail(fault) : Verdict.Pass(passed);

    private Verdict JudgeVersion3(IEnumerable<string> faults, string passed)
    {
        if (log.Reports[^1].Report.Version < 3)
        {
            return Verdict.NotTried("it needs version 3");
        }

        return faults.Any() || DatedOutcomes().Any() ? Judge(faults, passed) : Verdict.NotTried("it gave no outcome");
    }

    private Plan? PlanOf(Heard report) => _plansByIndex.GetValueOrDefault(report.Index);

    private IEnumerable<(Heard Told, Heard Of)> DatedOutcomes()
        => from heard in log.Reports
           where heard.Report.OutcomeAge > 0
           let judged = log.Before(heard, heard.Report.OutcomeAge)
           where judged != null
           select (heard, judged);
}
