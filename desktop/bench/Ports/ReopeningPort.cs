using RelayBc.Inputs;

namespace RelayBc.Bench.Ports;

/// <summary>A port that reconnects. While it is disconnected, reads are empty and writes are dropped.</summary>
internal sealed class ReopeningPort : IPort
{
    private const int RetryMilliseconds = 100;

    private readonly string _name;
    private readonly int _baud;
    private readonly TextWriter _messages;
    private IPort? _port;
    private bool _isPseudoTerminal;
    private DateTime _symlinkWrittenAt;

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
            OnDisconnected();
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
            OnDisconnected();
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
            OnDisconnected();
        }
    }

    public void Dispose() => _port?.Dispose();

    private void Open()
    {
        _port = SystemPorts.Open(_name, _baud);
        _isPseudoTerminal = OperatingSystem.IsLinux() && LinuxPort.IsPseudoTerminal(_name);
        _symlinkWrittenAt = _isPseudoTerminal ? File.GetLastWriteTimeUtc(_name) : default;
    }

    /// <summary>A closed pseudo-terminal's number is reused, so it is reopened only through a symlink.</summary>
    private void OnDisconnected()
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

        // A symlink that has not been remade is stale, and may by now lead to another program's terminal.
        if (_isPseudoTerminal && File.GetLastWriteTimeUtc(_name) == _symlinkWrittenAt)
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
            // The port is still absent, and the next wait tries again.
        }

        return _port;
    }
}
