namespace RelayBc.Tests.Bench;

/// <summary>`relaybc device` on a thread of its own.</summary>
internal sealed class RunningDevice : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly SharedText _out = new();
    private readonly SharedText _error = new();
    private readonly Task<int> _run;

    public RunningDevice(params string[] flags)
    {
        _run = Task.Factory.StartNew(
            () => Cli.Run(["device", .. flags], new Terminal(_out, _error, _stop.Token)),
            TaskCreationOptions.LongRunning);
        AwaitMessage("Ctrl-C stops");
    }

    /// <summary>The pseudo-terminal that it made.</summary>
    public string Port => _out.ToString().Trim();

    /// <summary>Waits for it to end.</summary>
    public int ExitCode => _run.Result;

    public void AwaitMessage(string words)
    {
        SpinWait.SpinUntil(() => _run.IsCompleted || _error.ToString().Contains(words), TimeSpan.FromMinutes(2));
        Assert.Contains(words, _error.ToString());
    }

    /// <summary>Presses Ctrl-C, and returns the exit code.</summary>
    public int Stop()
    {
        _stop.Cancel();
        return ExitCode;
    }

    public void Dispose()
    {
        Stop();
        _stop.Dispose();
    }

    private sealed class SharedText : TextWriter
    {
        private volatile string _text = "";

        public override System.Text.Encoding Encoding => System.Text.Encoding.UTF8;

        public override void Write(char value) => _text += value;

        public override string ToString() => _text;
    }
}
