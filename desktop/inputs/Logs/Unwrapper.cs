using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>Carries time on past midnight or a counter's wrap, and drops a row whose time alone is wild.</summary>
internal sealed class Unwrapper(Timestamps times, FaultyRows skipped)
{
    // A time is wild if it is this many times farther from its neighbours than rows usually are from each other.
    private const double WildSteps = 16;
    private const double NearRows = 256;

    private double _first;
    private double? _previous;
    private double _offset;
    private double _longestStep;
    private long _rows;

    public IEnumerable<LogRow> Unwrap(IEnumerable<LogRow> rows)
    {
        LogRow? held = null;
        foreach (LogRow? next in rows.Select(row => (LogRow?)row).Append(null))
        {
            if (held is { } row && Place(row, next) is { } seconds)
            {
                yield return row with { Seconds = seconds };
            }

            held = next;
        }
    }

    private double? Place(LogRow row, LogRow? next)
    {
        double seconds = Continued(row.Seconds);
        if (IsStray(seconds, next is { } after ? Continued(after.Seconds) : null, row.TimeLooksCut))
        {
            skipped.Add(row.Line, "a time far from its neighbours'");
            return null;
        }

        _first = _rows++ == 0 ? seconds : _first;
        _longestStep = Math.Max(_longestStep, seconds - _previous ?? 0);
        _offset = seconds - row.Seconds;
        return _previous = seconds;
    }

    /// <summary>Only a short step is taken as a wrap. After a restart the clock is anywhere in its period.</summary>
    private double Continued(double seconds)
    {
        if (_previous is { } previous && times.Wrap is var (period, gap))
        {
            double nearest = seconds + period * Math.Round((previous - seconds) / period);
            if (Math.Abs(nearest - previous) <= Math.Clamp(4 * _longestStep, gap, period / 4))
            {
                return nearest;
            }
        }

        return seconds + _offset;
    }

    private bool IsStray(double seconds, double? next, bool looksCut)
    {
        if (_previous is not { } previous || next < previous || (seconds >= previous && !(seconds > next)))
        {
            return false;
        }

        // An early or late row that has a place among the near ones is sorted into it.
        double meanStep = (previous - _first) / _rows;
        if (!looksCut && Math.Abs(seconds - previous) <= Math.Min(NearRows, _rows / 2) * meanStep)
        {
            return false;
        }

        double usualStep = Math.Max(meanStep, next - previous ?? double.PositiveInfinity);
        return (looksCut && seconds < previous) || Math.Abs(seconds - previous) > Math.Max(1, WildSteps * usualStep);
    }
}
