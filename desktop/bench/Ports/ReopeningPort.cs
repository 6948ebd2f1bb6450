using RelayBc.Inputs;

namespace RelayBc.Bench.Ports;

/// <summary>A port that may go away and come back. Meanwhile it acts as a cut line.</summary>
internal sealed class ReopeningPort : IPort
{
    private const int RetryMilliseconds = 100;

    private readonly string _name;
    private readonly int _baud;
    private readonly TextWriter _messages;
    private IPort? _port;
    private bool _isPseudoTerminal;
    private DateTime _nameMadeAt;

    public ReopeningPort(string name, int baud, TextWriter messages)
    {
        (_name, _baud, _messages) = (name, baud, messages);
        Open();
    }

    public int Read(Span<byte> buffer)
    {
        try
        {
            return _port?.Read(buffer) ?? 0;
        }
        catch (IOException)
        {
            Lose();
            return 0;
        }
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return _port?.Write(bytes) ?? bytes.Length;
        }
        catch (IOException)
        {
            Lose();
            return bytes.Length;
        }
    }

    public void WaitForBytes(int milliseconds)
    {
        try
        {
            (_port ?? Reopen())?.WaitForBytes(milliseconds);
        }
        catch (IOException)
        {
            Lose();
        }
    }

    public void Dispose() => _port?.Dispose();

    private void Open()
    {
        _port = SystemPorts.Open(_name, _baud);
        _isPseudoTerminal = OperatingSystem.IsLinux() && LinuxPort.IsPseudoTerminal(_name);
        _nameMadeAt = _isPseudoTerminal ? File.GetLastWriteTimeUtc(_name) : default;
    }

    /// <summary>A closed pseudo-terminal's number goes to whoever asks next, so only a link can return.</summary>
    private void Lose()
    {
        _port?.Dispose();
        _port = null;
        if (_isPseudoTerminal && Path.GetFullPath(_name).StartsWith("/dev/pts/", StringComparison.Ordinal))
        {
            throw new DeviceException($"{_name} was closed at its other end, and a pseudo-terminal cannot come back");
        }

        _messages.WriteLine($"{_name} has gone; waiting for it to come back.");
    }

    private IPort? Reopen()
    {
        Thread.Sleep(RetryMilliseconds);

        // A link that was left behind may by now lead to a stranger's terminal.
        if (_isPseudoTerminal && File.GetLastWriteTimeUtc(_name) == _nameMadeAt)
        {
            return null;
        }

        try
        {
            Open();
            _messages.WriteLine($"{_name} is back.");
        }
        catch (InputException)
        {
            // Not yet.
        }

        return _port;
    }
}
