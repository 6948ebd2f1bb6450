using System.Diagnostics;

namespace RelayBc.Tests.Bench.RadioCheck;

/// <summary>A radio in real time, on a thread of its own, at the far end of a Linux pseudo-terminal.</summary>
internal sealed class PseudoTerminalRadio : IDisposable
{
    private readonly LinuxPort _line;
    private readonly Thread _thread;
    private volatile bool _unplugged;

    public PseudoTerminalRadio(PageRadio radio)
    {
        _line = LinuxPort.CreatePseudoTerminal(out string port);
        Port = port;
        _thread = new Thread(() => Play(radio));
        _thread.Start();
    }

    public string Port { get; }

    public void Dispose()
    {
        _unplugged = true;
        _thread.Join();
        _line.Dispose();
    }

    private void Play(PageRadio radio)
    {
        byte[] buffer = new byte[4096];
        var clock = Stopwatch.StartNew();
        for (long block = 0; !_unplugged; block++)
        {
            while (clock.Elapsed.TotalSeconds < block * radio.BlockSeconds)
            {
                Thread.Sleep(1);
            }

            int count = _line.Read(buffer);
            byte[] report = radio.RunBlock(buffer[..count]);
            _line.Write(report);
        }
    }
}
