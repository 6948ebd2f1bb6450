using RelayBc.Hal.Board;

namespace RelayBc.World.Chip;

/// <summary>A processor that runs the firmware's loop. Its clock advances by the instructions that it runs.</summary>
internal sealed class SimulatedChip(
    double microsecondsPerInstruction, SerialWire incoming, SerialWire outgoing, SimulatedBoard board)
    : IRadioLink, IClock
{
    private LoadedFirmware? _firmware;
    private bool _polling;
    private double _pollStarted;
    private long _instructionsAtPollStart;

    /// <summary>Stands in for <see cref="LoadedFirmware.Load"/>, to count the work in another way.</summary>
    public Func<SimulatedChip, LoadedFirmware>? Loader { get; init; }

    public LoadedFirmware Firmware => _firmware ?? throw new InvalidOperationException("the chip has not booted");

    /// <summary>The time spent in polls that found work to do.</summary>
    public double BusyMicroseconds { get; private set; }

    /// <summary>The share of its time so far that it was busy.</summary>
    public double Load => BusyMicroseconds / Math.Max(1, Now);

    private double Now => _polling
        ? _pollStarted + (Firmware.Instructions() - _instructionsAtPollStart) * microsecondsPerInstruction
        : _pollStarted;

    /// <summary>Starts the firmware afresh. That is free: a run begins, and a reboot ends, once it is up.</summary>
    public void Boot()
    {
        incoming.Deliver(Now);
        incoming.Arrived.Clear();
        _firmware = Loader?.Invoke(this)
            ?? LoadedFirmware.Load(this, this, board, board, metered: microsecondsPerInstruction > 0);
        _firmware.Start();
    }

    /// <summary>Polls until a moment. The last poll may run on past it.</summary>
    public void RunUntil(double end)
    {
        while (Now < end)
        {
            double started = Now;
            if (Poll() || incoming.Arrived.Count > 0)
            {
                BusyMicroseconds += Now - started;
            }
            else
            {
                SpinUntil(Math.Min(incoming.NextArrival, end), Now - started);
            }
        }
    }

    /// <summary>Lets time pass with the firmware stopped.</summary>
    public void StallUntil(double end)
    {
        _pollStarted = Math.Max(Now, end);
        incoming.Deliver(end);
    }

    public long Microseconds() => (long)Now;

    public int Read(byte[] buffer, int offset, int count)
    {
        incoming.Deliver(Now);
        return incoming.Arrived.Take(buffer.AsSpan(offset, count));
    }

    /// <summary>As SerialPort.Write does, it blocks while the FIFO is full.</summary>
    public void Write(byte[] frame)
    {
        outgoing.Send(frame, Now);
        _pollStarted += Math.Max(0, outgoing.LastByteQueuedAt - Now);
    }

    private bool Poll()
    {
        _instructionsAtPollStart = Firmware.Instructions();
        _polling = true;
        bool worked = Firmware.Poll();
        _pollStarted = Now;
        _polling = false;
        return worked;
    }

    /// <summary>Idle polls are all alike, so they are skipped. Bytes wait for the end of the one they meet.</summary>
    private void SpinUntil(double moment, double idlePoll)
    {
        if (moment > Now)
        {
            _pollStarted = idlePoll > 0 ? Now + Math.Ceiling((moment - Now) / idlePoll) * idlePoll : moment;
        }
    }
}
