using System.Diagnostics;

namespace RelayBc.Bench.RadioCheck;

/// <summary>The check's only view of time, and its only way to wait.</summary>
internal interface ICheckClock
{
    double Seconds { get; }

    /// <summary>Lets a moment pass. A long one only adds to the line's latency.</summary>
    void Pause();
}

internal sealed class CheckClock : ICheckClock
{
    private readonly Stopwatch _watch = Stopwatch.StartNew();

    public double Seconds => _watch.Elapsed.TotalSeconds;

    // The shortest sleep on Windows is 15.6 ms, so there it only gives up its turn.
    public void Pause() => Thread.Sleep(OperatingSystem.IsWindows() ? 0 : 1);
}
