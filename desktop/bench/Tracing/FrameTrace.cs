using RelayBc.Core.Hardware;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Bench.Tracing;

/// <summary>
/// Writes a line for each frame in both directions. It follows the protocol's rules as the frames pass, so it can say
/// why the end that gets one must drop it.
/// </summary>
internal sealed class FrameTrace
{
    private const string FromRadio = "radio > controller";
    private const string FromController = "controller > radio";
    private const int ReplyKindBit = 8;

    /// <summary>After a pause this long, bytes that are still waiting are taken as no frame.</summary>
    private const double PauseSeconds = 0.25;

    private readonly TextWriter _writer;
    private readonly Func<double> _seconds;
    private readonly double _started;
    private readonly Crc16 _crc = new();
    private DeviceSettings? _hardware;
    private double _lastBytes;
    private int? _block;
    private Schedule? _held;

    public FrameTrace(TextWriter writer, DeviceSettings hardware, Func<double> seconds)
    {
        (_writer, _hardware, _seconds, _started) = (writer, hardware, seconds, seconds());
        ToController = new(Wire.RequestLength, TakeRequest, (bytes, why) => Drop(FromRadio, bytes, why));
        ToRadio = new(Wire.ReplyLength, TakeReply, (bytes, why) => Drop(FromController, bytes, why));
    }

    public FrameSplitter ToController { get; }

    public FrameSplitter ToRadio { get; }

    /// <summary>Call it after every read and write, also if there were no bytes.</summary>
    public void Add(FrameSplitter direction, ReadOnlySpan<byte> bytes)
    {
        direction.Add(bytes);
        if (bytes.Length > 0)
        {
            _lastBytes = _seconds();
        }
        else if (_seconds() - _lastBytes > PauseSeconds)
        {
            Flush();
        }
    }

    public void Flush()
    {
        ToController.Flush();
        ToRadio.Flush();
    }

    private void TakeRequest(byte[] frame)
    {
        if (!Reports.IsReport(frame))
        {
            // After new settings, the limits that were known may no longer hold.
            _hardware = frame[1] == (byte)FrameType.SettingsCommit ? null : _hardware;
            TakeService(FromRadio, frame, isReply: false);
            return;
        }

        Report report = Reports.Read(frame);
        string verdict = "";
        if (report.ScheduleAge > 0 && _block is { } last && (short)(report.Block - last) <= 0)
        {
            verdict = $"; DROP: stale number, k is not after {last}";
        }
        else
        {
            _block = report.Block;
            _held = _held != null && AgeOf(_held) <= _held.Lifetime ? _held : null;
            if (Math.Max(report.Tag, report.OutcomeTag) >= _hardware?.Tags)
            {
                verdict = $"; DROP: its news, as the profile's tags end at {_hardware.Tags - 1}";
            }
        }

        Write(FromRadio, FrameText.Of(report) + verdict);
    }

    private void TakeReply(byte[] frame)
    {
        if ((FrameType)frame[1] is not (FrameType.Schedule or FrameType.Schedule2 or FrameType.Schedule3))
        {
            TakeService(FromController, frame, isReply: true);
            return;
        }

        var schedule = new Schedule();
        string verdict = ScheduleReader.Read(frame, _crc, schedule) ? Obey(schedule) : $"; DROP: {Damage(frame)}";
        Write(FromController, FrameText.Of(schedule, version: frame[1] >> 4) + verdict);
    }

    private void TakeService(string direction, byte[] frame, bool isReply)
    {
        if (Enum.IsDefined((FrameType)frame[1]) && (frame[1] & ReplyKindBit) != 0 == isReply)
        {
            Write(direction, FrameText.OfService(frame));
        }
        else
        {
            Drop(direction, frame, $"unknown type {frame[1]:X2}");
        }
    }

    /// <summary>Rule 2. A command's own CRC leaves zero.</summary>
    private static string Damage(byte[] frame)
    {
        bool IsWhole(Range command) => FrameSplitter.Crc(frame.AsSpan(command)) == 0;
        if (frame[1] == (byte)FrameType.Schedule)
        {
            return IsWhole(24..30) ? "its two values of M differ" : "wrong CRC in the tag's command";
        }

        if (!IsWhole(14..24))
        {
            return "wrong CRC in the tag's command";
        }

        return IsWhole(14..30) ? "the probe mark disagrees with the payload" : "wrong CRC in the receiver's command";
    }

    /// <summary>Rules 3 to 5.</summary>
    private string Obey(Schedule schedule)
    {
        string? broken = schedule.Allocation.CarrierSubframes > 0 ? BrokenLimit(schedule) : null;
        if (schedule.Allocation.CarrierSubframes == 0 || broken != null)
        {
            _held = null;
            return broken == null ? "" : $"; GO SILENT: {broken}";
        }

        if (_block != null && AgeOf(schedule) >= schedule.Lifetime)
        {
            return $"; DROP: stale number, k - s is {AgeOf(schedule)} at k={_block}";
        }

        if (_held != null && (short)(schedule.Answers - _held.Answers) < 0)
        {
            return $"; DROP: stale number, s is older than the held {_held.Answers}";
        }

        _held = schedule;
        return "";
    }

    private string? BrokenLimit(Schedule schedule)
    {
        const double Tolerance = 1 + 1e-6;
        Allocation plan = schedule.Allocation;
        double energy = plan.CarrierSubframes * plan.CarrierWatts + plan.RelaySubframes * plan.RelayWatts;
        return _hardware switch
        {
            null => null,
            var h when plan.CarrierSubframes + plan.RelaySubframes != h.Subframes => $"M + N is not {h.Subframes}",
            var h when Math.Max(plan.CarrierWatts, plan.RelayWatts) > h.MaxWatts * Tolerance => "a power is over Pmax",
            var h when energy > h.Subframes * h.AverageWatts * Tolerance => "the mean power is over P",
            var h when schedule.Tag >= h.Tags => "the profile has no such tag",
            _ => null,
        };
    }

    private int AgeOf(Schedule schedule) => (ushort)(_block.GetValueOrDefault() - schedule.Answers);

    private void Drop(string direction, byte[] bytes, string why)
        => Write(direction, $"[{FrameText.Hex(bytes)}]; DROP: {why}");

    private void Write(string direction, string text)
        => _writer.WriteLine($"{_seconds() - _started,8:F3} {direction}  {text}");
}
