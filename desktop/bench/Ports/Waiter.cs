using System.Diagnostics;

namespace RelayBc.Bench.Ports;

/// <summary>
/// Waits without oversleeping. The shortest sleep lasts 1 ms on Linux but 15.6 ms on Windows, so it is timed once, and
/// where it would not fit the thread only yields.
/// </summary>
internal sealed class Waiter(Func<double> clock, Action sleep, Action yield)
{
    public static readonly Waiter Real = new(
        () => Stopwatch.GetElapsedTime(0).TotalSeconds, () => Thread.Sleep(1), () => Thread.Yield());

    // The latency that polling may always add to an answer.
    private const double AcceptableDelaySeconds = 0.003;

    private readonly Lazy<double> _sleepSeconds = new(() => TimeSleep(clock, sleep));

    /// <summary>The time since any fixed moment.</summary>
    public double Seconds => clock();

    /// <summary>Gives up the processor once, for less than the time named.</summary>
    public void Pause(double atMostSeconds) => (atMostSeconds > _sleepSeconds.Value ? sleep : yield)();

    /// <summary>Pauses between polls of a line, backing off as the line stays quiet.</summary>
    public void PauseOnLine(double quietSeconds) => Pause(Math.Max(AcceptableDelaySeconds, quietSeconds / 10));

    public void WaitUntil(double moment, CancellationToken cancel)
    {
        while (Seconds < moment && !cancel.IsCancellationRequested)
        {
            Pause(moment - Seconds);
        }
    }

    /// <summary>Times the shortest sleep, as the least of four, since a busy machine lengthens some.</summary>
    private static double TimeSleep(Func<double> clock, Action sleep)
    {
        // The first sleep is not timed, as it may start just before a tick of the timer.
        sleep();
        return Enumerable.Range(0, 4).Min(_ =>
        {
            double started = clock();
            sleep();
            return clock() - started;
        });
    }
}
