using RelayBc.Hal.Protocol;

namespace RelayBc.Bench.RadioCheck;

/// <summary>The rules of the stream of reports itself, judged over the whole check.</summary>
internal sealed class StreamRules(Heard[] reports, double blockSeconds)
{
    /// <summary>A longer step of the counter is more than a few lost reports.</summary>
    private const int MaxLostReports = 8;

    private const int StretchBlocks = 25;
    private const int MinStretches = 4;
    private const double TimingTolerance = 1.2;

    /// <summary>Whether the counter stood, went back or leapt, so that no schedule's age can be relied on.</summary>
    public bool CounterIsErratic
        => reports.Zip(reports.Skip(1)).Any(pair => pair.Second.Since(pair.First.Block) is 0 or > MaxLostReports);

    public static Verdict StartsSilent(IReadOnlyList<Heard> beforeAnyFrame)
        => beforeAnyFrame.FirstOrDefault(report => report.OnAir) is { } onAir
            ? Verdict.Fail($"block {onAir.Block} was on air before any schedule was sent")
            : Verdict.Pass("before any schedule was sent");

    public void Judge(Findings findings)
    {
        if (reports.Length == 0)
        {
            return;
        }

        int silent = reports.Count(report => !report.OnAir);
        findings.Add(Rule.Reports, Verdict.Pass($"{reports.Length}, of which {silent} while silent"));
        findings.Add(Rule.Framing, Framing());
        findings.Add(Rule.Timing, Timing());
        Verdict steps = Counter();
        if (steps.Result == Result.Fail && !CounterIsErratic && CounterKeepsTime())
        {
            findings.Add(Rule.Reports, steps);
            steps = Verdict.NotTried("reports are missing");
        }

        findings.Add(Rule.Counter, steps);
    }

    private Verdict Framing()
        => reports.FirstOrDefault(report => report.StrayBytes > 0) is { } first
            ? Verdict.Fail(
                $"{reports.Sum(report => report.StrayBytes)} bytes were no frame, the first before block {first.Block}")
            : Verdict.Pass("no damaged frame and no stray byte");

    /// <summary>A report that was damaged is missing too, but that is for the framing to answer for.</summary>
    private Verdict Counter()
    {
        foreach (var (earlier, later) in reports.Zip(reports.Skip(1)))
        {
            int step = later.Since(earlier.Block);
            int damaged = (later.StrayBytes + Wire.RequestLength - 1) / Wire.RequestLength;
            if (step < 1 || step > 1 + damaged)
            {
                return Verdict.Fail($"the report of block {earlier.Block} was followed by that of {later.Block}");
            }
        }

        return Verdict.Pass($"from {reports[0].Block} to {reports[^1].Block}");
    }

    /// <summary>Whether the counter, not the number of reports, fits the time: a gap is then a lost report.</summary>
    private bool CounterKeepsTime()
    {
        double blocks = (reports[^1].Seconds - reports[0].Seconds) / blockSeconds;
        return Math.Abs(reports[^1].Since(reports[0].Block) - blocks) < Math.Abs(reports.Length - 1 - blocks);
    }

    /// <summary>A stall spoils only the stretches near it, so three in four must be out, and to one side.</summary>
    private Verdict Timing()
    {
        double[] periods =
        [
            .. reports.Chunk(StretchBlocks + 1)
                .Where(stretch => stretch.Length > StretchBlocks)
                .Where(stretch => stretch[^1].Since(stretch[0].Block) == StretchBlocks)
                .Select(stretch => (stretch[^1].Seconds - stretch[0].Seconds) / StretchBlocks)
                .Order(),
        ];
        if (periods.Length < MinStretches)
        {
            return Verdict.NotTried("too few reports came in an unbroken row");
        }

        double median = periods[periods.Length / 2];
        string seen = $"a block takes {1e3 * median:G4} ms, and the profile has {1e3 * blockSeconds:G4} ms";
        int quarter = periods.Length / 4;
        bool isSlow = periods[quarter] > blockSeconds * TimingTolerance;
        bool isFast = periods[^(quarter + 1)] < blockSeconds / TimingTolerance;
        return isSlow || isFast ? Verdict.Fail(seen) : Verdict.Pass(seen);
    }
}
