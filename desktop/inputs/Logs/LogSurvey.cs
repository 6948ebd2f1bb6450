using MathNet.Numerics.Statistics;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>Reads a log through before it is replayed: refuses one that would mislead, and sums up the rest.</summary>
internal sealed class LogSurvey
{
    private readonly TraceFormat _format;
    private readonly RunningStatistics _sd = new();
    private readonly RunningStatistics _rd = new();
    private readonly long _repeatedTimes;

    public LogSurvey(TraceFormat format, CancellationToken cancel = default)
    {
        _format = format;
        Scale = format.Rssi == null ? null : new RssiScale(format, cancel);
        using var log = new LogReader(format, Scale);
        var mixture = new LinkMixture(log.Table, format.ValueColumns.Length);
        double shortestStep = double.PositiveInfinity;
        long sharing = 0;
        long sharingBeforeGap = 1;
        foreach (LogRow row in log.Rows(mixture, cancel))
        {
            FirstSeconds = Rows == 0 ? row.Seconds : FirstSeconds;
            double step = row.Seconds - FirstSeconds - Seconds;
            shortestStep = step > 0 ? Math.Min(shortestStep, step) : shortestStep;
            (LongestGapSeconds, sharingBeforeGap) =
                step > LongestGapSeconds ? (step, sharing) : (LongestGapSeconds, sharingBeforeGap);
            sharing = step > 0 ? 1 : sharing + 1;
            _repeatedTimes += sharing > 1 ? 1 : 0;
            Seconds = row.Seconds - FirstSeconds;
            _sd.Push(row.Levels.Sd);
            Level.Push(row.Levels.Sr);
            _rd.Push(row.Levels.Rd);
        }

        // In a trace of true gains, two rows at one time are the two sides of a step.
        TickSeconds = Scale == null ? 0 : SharedTimes.TickSeconds(shortestStep);
        Seconds += TickSeconds * (1 - 1.0 / sharing);
        LongestGapSeconds -= TickSeconds * (1 - 1.0 / sharingBeforeGap);
        Skipped = log.Skipped.Count;
        CheckRows(log);
        CheckLinks(mixture);
        CheckTimes(log);
        CheckColumns(log.Table);
        Summary = Describe(log);
    }

    public RssiScale? Scale { get; }

    /// <summary>The RSSI, or a trace's gain between the tag and the HAP, in dB.</summary>
    public RunningStatistics Level { get; } = new();

    public Gains MeanLevels => new(_sd.Mean, Level.Mean, _rd.Mean);

    public long Rows => Level.Count;

    public long Skipped { get; }

    public double FirstSeconds { get; }

    /// <summary>From the first row used to the last.</summary>
    public double Seconds { get; }

    public double LongestGapSeconds { get; }

    /// <summary>The time through which rows that share a time are spread.</summary>
    public double TickSeconds { get; }

    public string Summary { get; }

    public List<string> Warnings { get; } = [];

    private static string Count(long rows) => rows == 1 ? "1 row" : $"{rows} rows";

    private void CheckRows(LogReader log)
    {
        if (Skipped - log.Junk > Rows || (Rows == 0 && Skipped > 0 && log.LeftOut == 0))
        {
            throw new InputException(
                _format.Path,
                $"most rows cannot be used, {Skipped} of {Skipped + Rows}: {log.Skipped}; "
                + "check the columns and --rssi-unit, or pick out the right rows with --where");
        }

        if (Rows == 0)
        {
            throw log.LeftOut > 0
                ? new InputException("--where", $"no row of {_format.Path} matches; {log.Filter.Seen}")
                : new InputException(_format.Path, "there are no rows under the header");
        }

        if (Skipped > 0)
        {
            Warnings.Add($"skipped {Count(Skipped)}: {log.Skipped}.");
        }

        if (log.Surprising.Count > 0)
        {
            Warnings.Add($"kept {Count(log.Surprising.Count)} that may be damaged: {log.Surprising}.");
        }
    }

    private void CheckLinks(LinkMixture mixture)
    {
        if (!_format.AllowsMixedLinks && mixture.Doubt() is var (doubt, isCertain))
        {
            Warnings.Add(isCertain
                ? throw new InputException(_format.Path, $"{doubt}, or add --allow-mixed to replay all rows as one")
                : $"{doubt}. All rows are replayed.");
        }
    }

    private void CheckTimes(LogReader log)
    {
        if (log.Order.Restart is var (line, back))
        {
            throw new InputException(
                $"{_format.Path}, row {line}, column {log.Table.Name(0)}",
                $"time goes backwards by {back:G4} s, as when a clock restarts; split the file there and replay "
                + "one part, or choose one device's rows with --where");
        }

        if (log.Order.Moved > 0)
        {
            Warnings.Add($"put {Count(log.Order.Moved)} back in order of time.");
        }

        if (_repeatedTimes > 0)
        {
            string remedy = TickSeconds > 0 ? $"they are spread evenly through {TickSeconds:G3} s" : "the last holds";
            Warnings.Add($"the time repeats in {Count(_repeatedTimes)}; where rows share a time, {remedy}.");
        }

        // Radios report from a few times a minute to about a thousand times a second.
        double step = Seconds / (Rows - 1);
        if (log.Times.AreCounts && step is < 5e-4 or > 10)
        {
            Warnings.Add($"{Rows} rows span {Seconds:G4} s, one every {step:G3} s; check --time-unit.");
        }
        else if (_format.SecondsPerUnit is { } tick && log.Times.AreCounts && FlagAdvice.UnixUnit(FirstSeconds) != "s"
            && FlagAdvice.UnixUnit(FirstSeconds / tick) is { } unit and not "s")
        {
            Warnings.Add($"the times look like Unix time in {unit}, and span {Seconds:G4} s; check --time-unit.");
        }
        else if (Rows > 10 && LongestGapSeconds > 0.9 * Seconds)
        {
            Warnings.Add($"one gap takes {LongestGapSeconds:G4} s of the {Seconds:G4} s; check the times around it.");
        }

        if (!log.Times.AreCounts && _format.SecondsPerUnit != null)
        {
            Warnings.Add("--time-unit is ignored, as these are times of day.");
        }
    }

    private void CheckColumns(TableReader table)
    {
        foreach (var (column, index) in table.Layout.Columns.Zip(table.Layout.Indices))
        {
            if (column.Index is { } position && position != index)
            {
                Warnings.Add($"{column.Name} is taken as the heading of column {index + 1}, and not as a position.");
            }
        }

        if (Scale?.Doubt is { } doubt)
        {
            Warnings.Add(doubt);
        }
    }

    private string Describe(LogReader log)
    {
        static string Of(RunningStatistics level)
            => $"mean {level.Mean:F2} dB, spread {(level.Count > 1 ? level.PopulationStandardDeviation : 0):F3} dB";

        string leftOut = log.LeftOut > 0 ? $", {log.LeftOut} left out by --where" : "";
        string levels = Scale != null ? Of(Level) : $"sd {Of(_sd)}; sr {Of(Level)}; rd {Of(_rd)}";
        return $"Read {Path.GetFileName(_format.Path)}: {Count(Rows)} used, {Skipped} skipped{leftOut}; "
            + $"span {Seconds:G6} s; {levels}{(Scale?.IsLoss == true ? "; read as losses" : "")}.";
    }
}
