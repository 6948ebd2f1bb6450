using MathNet.Numerics.Statistics;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>Reads a log through before it is replayed: refuses one that would mislead, and sums up the rest.</summary>
internal sealed class LogSurvey
{
    private readonly TraceFormat _format;
    private readonly RunningStatistics _sd = new();
    private readonly RunningStatistics _rd = new();

    public LogSurvey(TraceFormat format, CancellationToken cancel = default)
    {
        _format = format;
        Scale = format.Rssi == null ? null : new RssiScale(format, cancel);
        using var log = new LogReader(format, Scale);
        var mixture = new LinkMixture(log.Table, format.ValueColumns.Length);
        foreach (LogRow row in log.Rows(mixture, cancel))
        {
            FirstSeconds = Rows == 0 ? row.Seconds : FirstSeconds;
            LongestGapSeconds = Math.Max(LongestGapSeconds, row.Seconds - FirstSeconds - Seconds);
            Seconds = row.Seconds - FirstSeconds;
            _sd.Push(row.Levels.Sd);
            Level.Push(row.Levels.Sr);
            _rd.Push(row.Levels.Rd);
        }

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

    public string Summary { get; }

    public List<string> Warnings { get; } = [];

    private static string Count(long rows) => rows == 1 ? "1 row" : $"{rows} rows";

    private void CheckRows(LogReader log)
    {
        // Junk may outnumber the rows, up to where the columns are more likely wrong.
        if (Skipped - log.Junk > Rows || (Skipped > 10 * Rows && _format.Where.Length == 0))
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
    }

    private void CheckLinks(LinkMixture mixture)
    {
        string? explanation = mixture.Explanation();

        // A trace may label the phases of one link, so there only a heading such as "tag" is proof.
        bool certain = _format.Rssi != null || mixture.Suspicion() != null;
        if (explanation != null && certain && !_format.AllowsMixedLinks && !mixture.IsOwnLog)
        {
            throw new InputException(_format.Path, $"{explanation}, or add --allow-mixed to replay all rows as one");
        }

        if (!_format.AllowsMixedLinks && (explanation ?? mixture.Suspicion()) is { } doubt)
        {
            Warnings.Add($"{doubt}.");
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

        // Radios report from a few times a minute to about a thousand times a second.
        double step = Seconds / (Rows - 1);
        if (log.Times.AreCounts && step is < 5e-4 or > 10)
        {
            Warnings.Add($"{Rows} rows span {Seconds:G4} s, one every {step:G3} s; check --time-unit.");
        }
        else if (log.Times.AreCounts && UnixUnit() is { } unit)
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

    /// <summary>Another unit than the one given, in which the first count is a recent date.</summary>
    private string? UnixUnit()
    {
        static bool IsRecent(double seconds) => seconds is > 1.2e9 and < 2.2e9;
        double count = FirstSeconds / (_format.SecondsPerUnit ?? 1);
        string[] units = ["ms", "us", "ns"];
        return IsRecent(FirstSeconds) ? null : Array.Find(units, unit => IsRecent(Unit.Time.ToBase(count, unit) ?? 0));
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

        if (Scale is { TypicalDb: > 0 } && _format.Rssi!.Unit == null)
        {
            Warnings.Add("the readings are positive, and are taken as dB that rise with the signal; see --rssi-unit.");
        }
    }

    private string Describe(LogReader log)
    {
        static string Of(RunningStatistics level)
            => $"mean {level.Mean:F2} dB, spread {(level.Count > 1 ? level.PopulationStandardDeviation : 0):F3} dB";

        string leftOut = log.LeftOut > 0 ? $", {log.LeftOut} left out by --where" : "";
        string levels = Scale != null ? Of(Level) : $"sd {Of(_sd)}; sr {Of(Level)}; rd {Of(_rd)}";
        return $"Read {Path.GetFileName(_format.Path)}: {Count(Rows)} used, {Skipped} skipped{leftOut}; "
            + $"span {Seconds:G6} s; {levels}.";
    }
}
