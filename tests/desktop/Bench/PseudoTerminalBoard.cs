namespace RelayBc.Tests.Bench;

/// <summary>The real application on a thread of its own, at the far end of a Linux pseudo-terminal.</summary>
internal sealed class PseudoTerminalBoard : IRadioLink, IDisposable
{
    private readonly LinuxPort _line;
    private readonly bool _flashed;
    private readonly bool _sendsOnlySchedules;
    private readonly Thread _thread;
    private volatile bool _unplugged;

    public PseudoTerminalBoard(bool flashed = true, bool sendsOnlySchedules = false)
    {
        (_flashed, _sendsOnlySchedules) = (flashed, sendsOnlySchedules);
        _line = LinuxPort.CreatePseudoTerminal(out string port);
        Port = port;

        // The self-test is given a clock that stands still, so that a busy test machine cannot fail it.
        var application = new Application(this, Hardware, Hardware, Hardware);
        Status = application.Status;
        _thread = new Thread(() =>
        {
            for (application.Start(); !_unplugged; Thread.Sleep(1))
            {
                application.PollUntilIdle();
            }

            _line.Dispose();
        });
        _thread.Start();
    }

    public string Port { get; }

    /// <summary>The flags that reach it, however long a busy machine keeps it waiting.</summary>
    public string Flags => $"--port {Port} --timeout 120s";

    public Status Status { get; }

    public SimulatedBoard Hardware { get; } = new();

    public int Read(byte[] buffer, int offset, int count) => _line.Read(buffer.AsSpan(offset, count));

    public void Write(byte[] frame)
        => _ = _flashed && (!_sendsOnlySchedules || (frame[1] & 15) == 9) ? _line.Write(frame) : 0;

    public void Dispose()
    {
        _unplugged = true;
        _thread.Join();
    }
}
