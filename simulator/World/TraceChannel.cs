namespace RelayBc.Simulator;

internal enum TraceLink
{
    Sr,
    Sd,
    Rd,
}

/// <summary>Someone else's signal-strength log, and the link that its variation is laid over.</summary>
internal sealed record RssiColumn(string Name, TraceLink Link, bool RoundTrip);

internal sealed record TraceFormat(string Path, string TimeColumn = "time_s", double SecondsPerUnit = 1, RssiColumn? Rssi = null);

/// <summary>Replays a measured channel from its first row on; a row holds until the next. It keeps one row in memory.</summary>
internal sealed class TraceChannel : IChannel
{
    // In blocks: a row at a block's start belongs to it, however the two times were rounded.
    private const double Slack = 1e-4;

    private readonly TraceFormat _format;
    private readonly Gains _modelled;
    private readonly double _blockSeconds;
    private readonly double _firstTime;
    private readonly double _meanRssi;
    private readonly Gains[] _gains = new Gains[1];
    private readonly TableReader _table;
    private bool _hasRow;
    private double _rowSeconds;
    private long _block;

    /// <summary>Reads the file through once, so that a bad row is found before the run starts.</summary>
    public TraceChannel(TraceFormat format, Profile profile, CancellationToken cancel)
    {
        _format = format;
        _modelled = profile.Scenario.MeanGains(0);
        _blockSeconds = profile.Settings.BlockSeconds;
        using (TableReader table = Open())
        {
            if (!table.CanReadAgain)
            {
                throw new InputException(format.Path, "a trace is read twice, so it must be a file and not a pipe");
            }

            double rssiSum = 0;
            for (; table.Next(); Rows++)
            {
                cancel.ThrowIfCancellationRequested();
                _firstTime = Rows == 0 ? Time(table) : _firstTime;
                double seconds = (Time(table) - _firstTime) * format.SecondsPerUnit;
                if (seconds < Seconds)
                {
                    throw new InputException(table.Place(0), "time goes backwards; sort the rows by time");
                }

                LongestGapSeconds = Math.Max(LongestGapSeconds, seconds - Seconds);
                Seconds = seconds;
                _ = GainsOf(table);
                rssiSum += format.Rssi == null ? 0 : Rssi(table);
            }

            _meanRssi = Rows > 0 ? rssiSum / Rows : throw new InputException(format.Path, "there are no rows under the header");
        }

        _table = Open();
        Advance();
    }

    public long Rows { get; }

    public double Seconds { get; }

    public double LongestGapSeconds { get; }

    /// <summary>Enough blocks to reach the last row.</summary>
    public double Blocks => Math.Ceiling(Seconds / _blockSeconds - Slack) + 1;

    public Gains[] Next()
    {
        double now = (_block++ + Slack) * _blockSeconds;
        while (_hasRow && _rowSeconds <= now)
        {
            _gains[0] = GainsOf(_table);
            Advance();
        }

        return _gains;
    }

    public void Dispose() => _table.Dispose();

    private static double Time(TableReader table) => table.Number(0, -1e20, 1e20);

    private static double Rssi(TableReader table) => table.Number(1, -300, 300);

    private TableReader Open()
        => new(_format.Path, _format.Rssi is { } rssi ? [_format.TimeColumn, rssi.Name] : [_format.TimeColumn, "gain_sd_db", "gain_sr_db", "gain_rd_db"]);

    private void Advance()
    {
        _hasRow = _table.Next();
        _rowSeconds = _hasRow ? (Time(_table) - _firstTime) * _format.SecondsPerUnit : 0;
    }

    private Gains GainsOf(TableReader table)
    {
        if (_format.Rssi is not { } rssi)
        {
            return new Gains(Unit.FromDb(table.Number(1, -1000, 0)), Unit.FromDb(table.Number(2, -1000, 0)), Unit.FromDb(table.Number(3, -1000, 0)));
        }

        // A round trip crosses the link twice, so half of its variation in dB is the link's.
        double fade = Unit.FromDb((Rssi(table) - _meanRssi) / (rssi.RoundTrip ? 2 : 1));
        return rssi.Link switch
        {
            TraceLink.Sr => _modelled with { Sr = Math.Min(1, _modelled.Sr * fade) },
            TraceLink.Sd => _modelled with { Sd = Math.Min(1, _modelled.Sd * fade) },
            _ => _modelled with { Rd = Math.Min(1, _modelled.Rd * fade) },
        };
    }
}
