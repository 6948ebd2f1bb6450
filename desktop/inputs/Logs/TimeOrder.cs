namespace RelayBc.Inputs.Logs;

/// <summary>Sorts rows that are slightly out of order, in constant memory, and tells that from a restart.</summary>
internal sealed class TimeOrder
{
    private const int Window = 1024;

    // Readers report in batches, so only time that stays behind by both of these has restarted.
    private const double SlightSeconds = 1;
    private const int SlightRows = 8;

    private readonly List<LogRow> _window = [];
    private double _earliest = double.PositiveInfinity;
    private int _lateInTurn;
    private (long Line, double Seconds) _fall;
    private (long Line, double Seconds) _deepestFall;

    /// <summary>How many rows were moved.</summary>
    public long Moved { get; private set; }

    /// <summary>Where time first goes back for good, and by how much. The order means nothing after that.</summary>
    public (long Line, double Seconds)? Restart { get; private set; }

    public IEnumerable<LogRow> Sort(IEnumerable<LogRow> rows)
    {
        foreach (LogRow row in rows)
        {
            Insert(row);
            if (_window.Count == 2 * Window)
            {
                for (int i = 0; i < Window; i++)
                {
                    yield return _window[i];
                }

                _window.RemoveRange(0, Window);
            }
        }

        // In a short log a restart is a small step too, but it goes back over most of the log.
        if (_window.Count > 0 && _deepestFall.Seconds > 0.5 * (_window[^1].Seconds - _earliest))
        {
            Restart ??= _deepestFall;
        }

        foreach (LogRow row in _window)
        {
            yield return row;
        }
    }

    private void Insert(LogRow row)
    {
        int at = _window.Count;
        while (Restart == null && at > 0 && _window[at - 1].Seconds > row.Seconds)
        {
            at--;
        }

        if (at == _window.Count)
        {
            _lateInTurn = 0;
        }
        else
        {
            double late = _window[^1].Seconds - row.Seconds;
            _fall = _lateInTurn++ == 0 ? (row.Line, late) : (_fall.Line, Math.Max(late, _fall.Seconds));
            int passed = _window.Count - at;
            bool staysBehind = late > SlightSeconds && Math.Min(_lateInTurn, passed) > SlightRows;
            Restart = staysBehind || passed >= Window ? _fall : null;
            bool isMarked = _lateInTurn > 1 || passed > SlightRows / 2 || (passed > 1 && late > SlightSeconds);
            _deepestFall = isMarked && _fall.Seconds > _deepestFall.Seconds ? _fall : _deepestFall;
            Moved++;
        }

        _window.Insert(at, row);
        _earliest = Math.Min(_earliest, row.Seconds);
    }
}
