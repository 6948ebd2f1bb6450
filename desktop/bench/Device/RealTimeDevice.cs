using RelayBc.Bench.Ports;
using RelayBc.Hal.Board;
using RelayBc.World.Chip;

namespace RelayBc.Bench.Device;

/// <summary>
/// A device that takes as long as a chip would. Within one poll of the loop its clock advances by the instructions that
/// it runs, and it touches the port only once real time has caught up.
/// </summary>
internal sealed class RealTimeDevice : IDevice, IRadioLink, IClock
{
    private readonly IPort _port;
    private readonly double _secondsPerInstruction;
    private readonly Waiter _waiter;
    private readonly CancellationToken _stop;
    private readonly LoadedFirmware _firmware;
    private double _pollStarted;
    private long _instructionsBeforePoll;

    public RealTimeDevice(
        IPort port, ISettingsSlots flash, double microsecondsPerInstruction, Waiter waiter, CancellationToken stop)
    {
        (_port, _waiter, _stop) = (port, waiter, stop);
        _secondsPerInstruction = microsecondsPerInstruction / 1e6;
        _firmware = LoadedFirmware.Load(this, this, new SimulatedBoard(), flash, microsecondsPerInstruction > 0);
    }

    private double Now => _pollStarted + (_firmware.Instructions() - _instructionsBeforePoll) * _secondsPerInstruction;

    public void Run()
    {
        BeginPoll(_waiter.Seconds);
        _firmware.Start();
        while (!_stop.IsCancellationRequested)
        {
            BeginPoll(Math.Max(Now, _waiter.Seconds));
            if (!_firmware.Poll())
            {
                _port.WaitForBytes(IDevice.IdleMilliseconds);
            }
        }
    }

    public long Microseconds() => (long)(1e6 * Now);

    public int Read(byte[] buffer, int offset, int count)
    {
        _waiter.WaitUntil(Now, _stop);
        return _port.Read(buffer.AsSpan(offset, count));
    }

    /// <summary>As with a UART, bytes that the port has no room for are lost.</summary>
    public void Write(byte[] frame)
    {
        _waiter.WaitUntil(Now, _stop);
        _port.Write(frame);
    }

    private void BeginPoll(double moment)
        => (_pollStarted, _instructionsBeforePoll) = (moment, _firmware.Instructions());
}
