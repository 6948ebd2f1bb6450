using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>A usable row. Its levels are in dB: a trace's three gains, or an RSSI in the place of Sr.</summary>
internal readonly record struct LogRow(long Line, double Seconds, Gains Levels, bool TimeLooksCut);

/// <summary>One pass over a trace or a log, which gives its usable rows in order of time.</summary>
internal sealed class LogReader : IDisposable
{
    private const string NotData = "not a row of data";

    private readonly RssiScale? _scale;
    private readonly double? _intervalSeconds;
    private long _intervals;
    private Gains _previous;
    private int _previousTimeLength;

    /// <param name="format">The file, and how to read it.</param>
    /// <param name="scale">Null for a trace of true gains.</param>
    public LogReader(TraceFormat format, RssiScale? scale)
    {
        (_scale, _intervalSeconds) = (scale, format.IntervalSeconds);
        _previous = new Gains(0, scale?.TypicalDb ?? 0, 0);
        Table = format.Open();
        Filter = new RowFilter(format.Where, Table);
        Times = new Timestamps(format, Table);
    }

    public TableReader Table { get; }

    public RowFilter Filter { get; }

    public Timestamps Times { get; }

    public TimeOrder Order { get; } = new();

    public FaultyRows Skipped { get; } = new();

    /// <summary>Readings that were kept, though they are far above the others.</summary>
    public FaultyRows Surprising { get; } = new();

    /// <summary>Whole rows that `--where` did not choose.</summary>
    public long LeftOut { get; private set; }

    /// <summary>Skipped lines that were never readings of this link, such as a serial port's chatter.</summary>
    public long Junk { get; private set; }

    public IEnumerable<LogRow> Rows(LinkMixture? mixture, CancellationToken cancel)
        => Order.Sort(new Unwrapper(Times, Skipped).Unwrap(InFileOrder(mixture, cancel)));

    public void Dispose() => Table.Dispose();

    private IEnumerable<LogRow> InFileOrder(LinkMixture? mixture, CancellationToken cancel)
    {
        while (Table.Next())
        {
            cancel.ThrowIfCancellationRequested();
            bool chosen = Filter.KeepsRow();
            if (Table.Flaw is { } flaw)
            {
                Skip(flaw, isDamage: chosen);
            }
            else if (!chosen)
            {
                LeftOut++;
            }
            else if (ReadRow() is { } row)
            {
                mixture?.Add(row.Levels);
                yield return row;
            }
        }
    }

    private LogRow? ReadRow()
    {
        double? counted = _intervals++ * _intervalSeconds;
        if ((_scale == null ? ReadGains() : ReadRssi(_scale)) is not { } levels)
        {
            return null;
        }

        string time = Table.Cell(0);
        if ((counted ?? Times.Read()) is not { } seconds)
        {
            // As with its gains, a trace's whole row must be right.
            if (_scale == null && !Table.EndsRow(0))
            {
                throw new InputException(Table.Place(0), $"'{time}' is not a time");
            }

            Skip(Numbers.IsValue(time) ? "a time in another form than the first" : "no time that can be read");
            return null;
        }

        bool looksCut = Table.EndsRow(0) && time.Length < _previousTimeLength && !time.Contains('.');
        (_previous, _previousTimeLength) = (levels, time.Length);
        return new LogRow(Table.Line, seconds, levels, looksCut);
    }

    private Gains? ReadRssi(RssiScale scale)
    {
        if (Table.Quantity(1) is not { } reading)
        {
            return Skip("no reading", isDamage: false);
        }

        double db = scale.ToDb(reading);
        if (scale.IsImpossible(db, _previous.Sr))
        {
            return Skip("an impossible reading");
        }

        if (Table.StopsInRow && Table.EndsRow(1) && RssiScale.LooksCut(reading, db, _previous.Sr))
        {
            return Skip("cut off in a number");
        }

        if (scale.IsSurprising(db, _previous.Sr))
        {
            Surprising.Add(Table.Line, "over 30 dB above the others");
        }

        return new Gains(0, db, 0);
    }

    /// <summary>A trace states the truth, so a wrong gain in a whole row is an error, and not noise.</summary>
    private Gains? ReadGains()
    {
        if (Table.Quantity(1) == null && !Table.Layout.ValuesIn(Table.Cells).Contains(true))
        {
            return Skip(NotData);
        }

        if (Table.StopsInRow && (IsCut(1, _previous.Sd) || IsCut(2, _previous.Sr) || IsCut(3, _previous.Rd)))
        {
            return Skip("cut off in a number");
        }

        return new Gains(Gain(1), Gain(2), Gain(3));

        bool IsCut(int column, double previousDb) => Table.EndsRow(column)
            && (Table.Quantity(column) is { } gain
                ? gain.Value <= 0 && RssiScale.LooksCut(gain, gain.Value, previousDb)
                : Table.Cell(column) is "" or "-");

        double Gain(int column) => Table.Quantity(column)?.Value > 0
            ? throw new InputException(
                Table.Place(column),
                $"{Table.Cell(column)} is out of range; a gain in dB is at most 0, unlike a loss or a linear gain")
            : Table.Number(column, -1000, 0, "dB");
    }

    private Gains? Skip(string cause, bool isDamage = true)
    {
        bool isData = Table.Layout.ValuesIn(Table.Cells).Contains(true);
        Skipped.Add(Table.Line, isData ? cause : NotData);
        Junk += isData && isDamage ? 0 : 1;
        return null;
    }
}
