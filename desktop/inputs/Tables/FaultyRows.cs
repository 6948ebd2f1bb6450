namespace RelayBc.Inputs.Tables;

/// <summary>Counts rows that have something wrong, and remembers the first few.</summary>
internal sealed class FaultyRows
{
    private const int MaxShown = 5;

    private readonly SortedList<long, string> _first = [];

    public long Count { get; private set; }

    public void Add(long line, string cause)
    {
        Count++;
        if (_first.Count < MaxShown)
        {
            _first.Add(line, cause);
        }
    }

    /// <summary>Such as "lines 7, 15 (an impossible reading), and 3 more".</summary>
    public override string ToString()
    {
        IEnumerable<string> causes = _first.GroupBy(row => row.Value, row => row.Key)
            .Select(lines => $"{(lines.Count() > 1 ? "lines" : "line")} {string.Join(", ", lines)} ({lines.Key})");
        return string.Join(", ", causes) + (Count > MaxShown ? $", and {Count - MaxShown} more" : "");
    }
}
