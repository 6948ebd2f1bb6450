using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;

namespace RelayBc.Bench.RadioCheck;

/// <summary>Every report that a radio has sent. Unlike the controller's reader, it skips none to catch up.</summary>
internal sealed class ReportLog(IRadioLink link, ICheckClock clock)
{
    private readonly Crc16 _crc = new();
    private readonly byte[] _buffer = new byte[4096];
    private readonly List<Heard> _reports = [];
    private int _held;

    public IReadOnlyList<Heard> Reports => _reports;

    /// <summary>The bytes since the last report that were no frame.</summary>
    public int StrayBytes { get; private set; }

    /// <summary>Returns whether any bytes had arrived.</summary>
    public bool Read()
    {
        int count = link.Read(_buffer, _held, _buffer.Length - _held);
        _held += count;
        int at = 0;
        while (at + Wire.RequestLength <= _held)
        {
            at += Take(_buffer[at..(at + Wire.RequestLength)]);
        }

        _held -= at;
        Array.Copy(_buffer, at, _buffer, 0, _held);
        return count > 0;
    }

    /// <summary>The report of so many blocks before another; null if any between them is missing.</summary>
    public Heard? Before(Heard report, int blocks)
        => report.Index >= blocks && _reports[report.Index - blocks] is var earlier
            && report.Since(earlier.Block) == blocks ? earlier : null;

    /// <summary>Returns how many of the bytes it used.</summary>
    private int Take(byte[] frame)
    {
        if (frame[0] != Wire.Sync || _crc.Of(frame, frame.Length) != 0)
        {
            StrayBytes++;
            return 1;
        }

        // A radio may send other frames too, such as a request for the status.
        if (Tracing.Reports.IsReport(frame))
        {
            _reports.Add(Heard.Read(frame, _reports.Count, clock.Seconds, StrayBytes));
            StrayBytes = 0;
        }

        return frame.Length;
    }
}
