using RelayBc.Bench.Ports;
using RelayBc.Hal.Board;
using RelayBc.World.Chip;

namespace RelayBc.Bench.Device;

/// <summary>
/// A device that takes as long as a chip would. Within a turn of the loop its clock advances by the instructions that
/// it runs, and it touches the port only once real time has caught up.
/// </summary>
internal sealed class RealTimeDevice : IDevice, IRadioLink, IClock
{
    private readonly IPort _port;
    private readonly double _secondsPerInstruction;
    private readonly Waiter _waiter;
    private readonly CancellationToken _stop;
    private readonly LoadedFirmware _firmware;
    private double _turnStarted;
    private long _instructionsBeforeTurn;

    public RealTimeDevice(
        IPort port, ISettingsSlots flash, double microsecondsPerInstruction, Waiter waiter, CancellationToken stop)
    {
        (_port, _waiter, _stop) = (port, waiter, stop);
        _secondsPerInstruction = microsecondsPerInstruction / 1e6;
        _firmware = LoadedFirmware.Load(this, this, new SimulatedBoard(), flash, microsecondsPerInstruction > 0);
    }

    private double Now => _turnStarted + (_firmware.Instructions() - _instructionsBeforeTurn) * _secondsPerInstruction;

    public void Run()
    {
        BeginTurn(_waiter.Seconds);
        _firmware.Start();
        while (!_stop.IsCancellationRequested)
        {
            BeginTurn(Math.Max(Now, _waiter.Seconds));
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

    /// <summary>As with a UART, what nobody takes is lost.</summary>
    public void Write(byte[] frame)
    {
        _waiter.WaitUntil(Now, _stop);
        _port.Write(frame);
    }

    private void BeginTurn(double moment)
        => (_turnStarted, _instructionsBeforeTurn) = (moment, _firmware.Instructions());
}
