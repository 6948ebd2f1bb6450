namespace RelayBc.Bench.RadioCheck;

/// <summary>The check cannot go on: its time is up, or the radio has stopped reporting.</summary>
internal sealed class CheckEndedException(string why, bool radioStopped) : Exception(why)
{
    public bool RadioStopped => radioStopped;
}

/// <summary>Waits for reports, within the check's time. All else counts blocks, and knows nothing of seconds.</summary>
internal sealed class Listener(ReportLog log, ICheckClock clock, double patienceSeconds, CancellationToken cancel)
{
    public required double DeadlineSeconds { get; init; }

    /// <summary>The reports after one, for as long as they are asked for.</summary>
    public IEnumerable<Heard> After(Heard report)
    {
        for (int index = report.Index + 1; ; index++)
        {
            yield return At(index);
        }
    }

    /// <summary>The newest report, once any backlog has been read. It is never the same one twice.</summary>
    public Heard Fresh()
    {
        At(log.Reports.Count);
        while (log.Read())
        {
            ThrowIfOver();
        }

        return log.Reports[^1];
    }

    private Heard At(int index)
    {
        for (double started = clock.Seconds; index >= log.Reports.Count;)
        {
            ThrowIfOver();

            // The time is taken before the read, so that a stall of the PC is not blamed on the radio.
            bool overdue = clock.Seconds - started > patienceSeconds;
            bool arrived = log.Read();
            if (overdue && index >= log.Reports.Count)
            {
                throw new CheckEndedException($"no report came for {patienceSeconds:G3} s", radioStopped: true);
            }

            if (!arrived)
            {
                clock.Pause();
            }
        }

        return log.Reports[index];
    }

    private void ThrowIfOver()
    {
        cancel.ThrowIfCancellationRequested();
        if (clock.Seconds > DeadlineSeconds)
        {
            throw new CheckEndedException("the time ran out", radioStopped: false);
        }
    }
}
