using RelayBc.Bench.Ports;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;

namespace RelayBc.Bench.Serial;

/// <summary>Asks a board for its status and moves settings to and from it, one request at a time.</summary>
internal sealed class DeviceClient
{
    private const double RetrySeconds = 1;

    private readonly CountingLink _link;
    private readonly TimeSpan _timeout;
    private readonly CancellationToken _cancel;
    private readonly Waiter _waiter;
    private readonly Crc16 _crc = new();
    private readonly FrameReader _reader;
    private bool _hasSeenFrame;

    // Added to an error, to say which settings the board holds if the line fails at this step.
    private string _settingsNote = "";

    public DeviceClient(IRadioLink link, TimeSpan timeout, CancellationToken cancel)
        : this(link, timeout, Waiter.Real, cancel)
    {
    }

    public DeviceClient(IRadioLink link, TimeSpan timeout, Waiter waiter, CancellationToken cancel)
    {
        (_link, _timeout, _waiter, _cancel) = (new CountingLink(link), timeout, waiter, cancel);
        _reader = new FrameReader(_link, _crc, Wire.ReplyLength);
    }

    public byte[] Request(FrameType type, int argument = 0, ReadOnlySpan<byte> data = default)
    {
        byte[] frame = Wire.NewFrame(type, Wire.RequestLength);
        Wire.Put16(frame, SettingsTransfer.ArgumentAt, argument);
        data.CopyTo(frame.AsSpan(SettingsTransfer.WriteDataAt));
        _crc.Seal(frame);
        return frame;
    }

    public Status ReadStatus()
    {
        var status = new Status();
        status.Read(Ask(FrameType.StatusRequest, FrameType.Status));
        return status;
    }

    /// <summary>
    /// Null for a controller that answers a radio but sends no status. If the first request gets no answer, each
    /// repeat is followed by a silent radio's report in this version.
    /// </summary>
    public Status? ReadStatusIfAny(int version)
    {
        byte[] report = Wire.NewFrame(FrameType.Report, Wire.RequestLength);
        new Report { Version = version, Block = ushort.MaxValue }.Write(report, _crc);
        var (answer, status) = (new Schedule(), new Status());
        bool IsReply(byte[] frame) => frame[1] == (byte)FrameType.Status
            || (ScheduleReader.Read(frame, _crc, answer) && answer.Answers == ushort.MaxValue);

        byte[] reply = SendUntilAnswered(Request(FrameType.StatusRequest), IsReply, report) ?? throw NoAnswer();
        status.Read(reply);
        return reply[1] == (byte)FrameType.Status ? status : null;
    }

    public Pace ReadPace()
    {
        var pace = new Pace();
        pace.Read(Ask(FrameType.PaceRequest, FrameType.Pace));
        return pace;
    }

    /// <summary>Sets or reads the transmit switch. Both values are those of <see cref="TransmitSwitch"/>.</summary>
    public int Switch(int request) => SwitchAndStorage(request).State;

    public (int State, SwitchStorage Storage) SwitchAndStorage(int request)
    {
        byte[] reply = Ask(FrameType.SwitchRequest, FrameType.SwitchReply, request);
        return (reply[TransmitSwitch.At], (SwitchStorage)reply[TransmitSwitch.StorageAt]);
    }

    public void WriteSettings(byte[] settings)
    {
        _settingsNote = " The board keeps its old settings, whole.";
        foreach (var (index, chunk) in settings.Chunk(SettingsTransfer.WriteBytes).Index())
        {
            Transfer(FrameType.SettingsWrite, index * SettingsTransfer.WriteBytes, chunk);
        }

        _settingsNote = " The board holds its old settings or the new ones, whole.";
        Transfer(FrameType.SettingsCommit, settings.Length);
        _settingsNote = " The board has stored the new settings.";
    }

    public byte[] ReadSettings() => ReadSettingsFrom(0);

    /// <summary>What the board runs on when its flash is empty. Null if its firmware is too old to say.</summary>
    public DeviceSettings? ReadBuiltInSettings()
        => SettingsCodec.Decode(ReadSettingsFrom(SettingsTransfer.BuiltInOffset));

    private byte[] ReadSettingsFrom(int offset)
    {
        List<byte> settings = [];
        while (true)
        {
            byte[] reply = Transfer(FrameType.SettingsRead, offset + settings.Count);
            int length = Wire.Get16(reply, SettingsTransfer.ReplyLengthAt);
            settings.AddRange(reply.AsSpan(SettingsTransfer.ReplyDataAt, SettingsTransfer.ReplyBytes));
            if (settings.Count >= length)
            {
                return [.. settings.Take(length)];
            }
        }
    }

    private byte[] Ask(FrameType request, FrameType reply, int argument = 0)
        => Exchange(Request(request, argument), frame => frame[1] == (byte)reply);

    private byte[] Transfer(FrameType type, int argument, byte[]? data = null)
    {
        byte[] reply = Exchange(Request(type, argument, data), frame =>
            frame[1] == (byte)FrameType.SettingsReply
            && frame[SettingsTransfer.ReplyRequestTypeAt] == (byte)type
            && Wire.Get16(frame, SettingsTransfer.ArgumentAt) == argument);
        return (SettingsResult)reply[SettingsTransfer.ReplyResultAt] switch
        {
            SettingsResult.Done => reply,
            SettingsResult.Damaged => throw new DeviceException(
                "the settings reached the board damaged, and it kept its old ones; try again"),
            SettingsResult.StorageFailed => throw new DeviceException(
                "the board could not write its flash; it holds the old settings or the new, whole"),
            _ => throw new DeviceException(
                "the board refused the settings, and kept its old ones; its firmware may be older than this relaybc"),
        };
    }

    public byte[] Exchange(byte[] request, Func<byte[], bool> isReply)
    {
        try
        {
            return SendUntilAnswered(request, isReply) ?? throw NoAnswer();
        }
        catch (DeviceException e) when (_settingsNote != "")
        {
            throw new DeviceException(e.Message + (e.Message.EndsWith('?') ? "" : ".") + _settingsNote);
        }
    }

    private byte[]? SendUntilAnswered(byte[] request, Func<byte[], bool> isReply, byte[]? afterRepeats = null)
    {
        // A slow chip takes seconds over a commit, and would store and restart once more for each repeat.
        double retrySeconds = request[1] == (byte)FrameType.SettingsCommit ? _timeout.TotalSeconds / 2 : RetrySeconds;
        retrySeconds = afterRepeats == null ? retrySeconds : Math.Min(retrySeconds, _timeout.TotalSeconds / 2);
        double started = _waiter.Seconds;
        double nextSend = 0;
        for (double waited = 0; ; waited = _waiter.Seconds - started)
        {
            // The line is read once more after the timeout, so that a stall of the PC is not blamed on the board.
            bool isOverdue = waited >= _timeout.TotalSeconds;
            _cancel.ThrowIfCancellationRequested();
            if (waited >= nextSend && !isOverdue)
            {
                _link.Write(nextSend > 0 && afterRepeats != null ? [.. request, .. afterRepeats] : request);
                nextSend = waited + retrySeconds;
            }

            while (_reader.Next())
            {
                _hasSeenFrame = true;
                if (isReply(_reader.Frame))
                {
                    return _reader.Frame[..Wire.ReplyLength];
                }
            }

            if (isOverdue)
            {
                return null;
            }

            _waiter.PauseOnLine(waited);
        }
    }

    private Exception NoAnswer()
    {
        string noAnswer = $"no answer from the board in {_timeout.TotalSeconds:G3} s";
        if (_link.BytesRead > 0 && !_hasSeenFrame)
        {
            return new InputException(
                "--baud",
                $"{noAnswer}: {_link.BytesRead} bytes arrived, but never a frame; "
                + "the baud rate is probably not the board's, or this is not its radio port");
        }

        return new DeviceException(
            $"{noAnswer}; check that it is flashed, that TX goes to RX, the ground, and the baud rate");
    }

    private sealed class CountingLink(IRadioLink link) : IRadioLink
    {
        public long BytesRead { get; private set; }

        public int Read(byte[] buffer, int offset, int count)
        {
            int read = link.Read(buffer, offset, count);
            BytesRead += read;
            return read;
        }

        public void Write(byte[] frame) => link.Write(frame);
    }
}
