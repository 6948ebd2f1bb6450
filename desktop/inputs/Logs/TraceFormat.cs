using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

internal enum TraceLink
{
    Sr,
    Sd,
    Rd,
}

/// <summary>Someone else's signal-strength log, and the link that its variation is laid over.</summary>
internal sealed record RssiColumn(string Name, TraceLink Link, bool RoundTrip, RssiUnit? Unit = null);

/// <summary>What the user has said about a trace or a log. Null is for what was left unsaid.</summary>
internal sealed record TraceFormat(
    string Path, string TimeColumn = "time_s", double? SecondsPerUnit = null, RssiColumn? Rssi = null)
{
    public DateOrder? DateOrder { get; init; }

    /// <summary>The time between the rows of a file that has no times.</summary>
    public double? IntervalSeconds { get; init; }

    public Condition[] Where { get; init; } = [];

    public bool AllowsMixedLinks { get; init; }

    public string[] ValueColumns => Rssi == null ? ["gain_sd_db", "gain_sr_db", "gain_rd_db"] : [Rssi.Name];

    /// <summary>Opens the table with its columns in this order: the time, the values, and the conditions.</summary>
    public TableReader Open()
    {
        // Without times, the first value stands in their place, so that the other columns keep their numbers.
        string time = IntervalSeconds == null ? TimeColumn : ValueColumns[0];
        IEnumerable<Column> values = ValueColumns.Prepend(time).Select(name => new Column(name));
        IEnumerable<Column> labels = Where.Select(condition => new Column(condition.Column, IsText: true));
        var table = new TableReader(Path, [.. values, .. labels], FlagAdvice.For);
        if (!table.CanReadAgain)
        {
            table.Dispose();
            throw new InputException(Path, "a trace is read more than once, so it must be a file and not a pipe");
        }

        return table;
    }
}
