using RelayBc.Inputs;
using RelayBc.Inputs.Logs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.World.Channels;

/// <summary>Replays a measured channel from its first row on, in constant memory. A row holds until the next.</summary>
internal sealed class TraceChannel : IChannel
{
    // In blocks: a row at a block's start belongs to it, however the two times were rounded.
    private const double Slack = 1e-4;

    private readonly TraceFormat _format;
    private readonly Profile _profile;
    private readonly RssiColumn? _rssi;
    private readonly Gains _modelled;
    private readonly double _blockSeconds;
    private readonly Gains[] _gains = new Gains[1];
    private readonly LogReader _log;
    private readonly IEnumerator<LogRow> _rows;
    private bool _hasRow;
    private long _block;

    /// <summary>Reads the file through once, so that a bad one is found before the run starts.</summary>
    public TraceChannel(TraceFormat format, Profile profile, CancellationToken cancel)
        : this(format, profile, new LogSurvey(format, cancel))
    {
    }

    private TraceChannel(TraceFormat format, Profile profile, LogSurvey survey)
    {
        (_format, _profile) = (format, profile);
        _rssi = format.Rssi;
        _modelled = profile.Scenario.MeanGains(0);
        _blockSeconds = profile.Settings.BlockSeconds;
        Survey = survey;
        _log = new LogReader(format, Survey.Scale);

        // The command itself stops between blocks, and then shows what was run.
        IEnumerable<LogRow> rows = _log.Rows(mixture: null, CancellationToken.None);
        _rows = SharedTimes.Spread(rows, Survey.TickSeconds).GetEnumerator();
        _hasRow = _rows.MoveNext();
    }

    public LogSurvey Survey { get; }

    /// <summary>The gains at the mean of the rows in dB.</summary>
    public Gains MeanGains => GainsOf(Survey.MeanLevels);

    /// <summary>Enough blocks to reach the last row.</summary>
    public double Blocks => Math.Ceiling(Survey.Seconds / _blockSeconds - Slack) + 1;

    public Gains[] Next()
    {
        double now = (_block++ + Slack) * _blockSeconds;
        while (_hasRow && _rows.Current.Seconds - Survey.FirstSeconds <= now)
        {
            _gains[0] = GainsOf(_rows.Current.Levels);
            _hasRow = _rows.MoveNext();
        }

        return _gains;
    }

    public IChannel Replay() => new TraceChannel(_format, _profile, Survey);

    public void Dispose()
    {
        _rows.Dispose();
        _log.Dispose();
    }

    private Gains GainsOf(Gains levels)
    {
        if (_rssi == null)
        {
            return new Gains(Unit.FromDb(levels.Sd), Unit.FromDb(levels.Sr), Unit.FromDb(levels.Rd));
        }

        // A round trip crosses the link twice, so half of its variation in dB is the link's.
        double fade = Unit.FromDb((levels.Sr - Survey.Level.Mean) / (_rssi.RoundTrip ? 2 : 1));
        return _rssi.Link switch
        {
            TraceLink.Sr => _modelled with { Sr = Math.Min(1, _modelled.Sr * fade) },
            TraceLink.Sd => _modelled with { Sd = Math.Min(1, _modelled.Sd * fade) },
            _ => _modelled with { Rd = Math.Min(1, _modelled.Rd * fade) },
        };
    }
}
