using RelayBc.Bench.Ports;
using RelayBc.Firmware.Boot;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.World.Chip;

namespace RelayBc.Bench.Device;

/// <summary>A device whose computing takes no time, and whose clock advances one block for each report.</summary>
internal sealed class LockStepDevice : IDevice
{
    private readonly IPort _port;
    private readonly ISettingsSlots _flash;
    private readonly CancellationToken _stop;
    private readonly SimulatedBoard _board = new();
    private readonly ByteQueue _toFirmware = new();
    private readonly ByteQueue _toFramer = new();
    private readonly FrameReader _framer;
    private readonly Application _application;
    private double _blockSeconds;
    private double _seconds;

    public LockStepDevice(IPort port, ISettingsSlots flash, CancellationToken stop)
    {
        (_port, _flash, _stop) = (port, flash, stop);
        _framer = new FrameReader(new MemoryLink(_toFramer, Send), new Crc16(), Wire.RequestLength);
        _application = new Application(new MemoryLink(_toFirmware, Send), _board, _board, flash);
    }

    public long Microseconds => _board.Now;

    public void Run()
    {
        _application.Start();
        ReadBlockLength();
        byte[] arrived = new byte[4096];
        while (!_stop.IsCancellationRequested)
        {
            _port.WaitForBytes(IDevice.IdleMilliseconds);
            foreach (byte value in arrived.AsSpan(0, _port.Read(arrived)))
            {
                Feed(value);
            }
        }
    }

    /// <summary>Feeds one byte, so that the firmware sees damaged input, and never has two frames waiting.</summary>
    private void Feed(byte value)
    {
        _toFramer.Add([value]);
        _toFirmware.Add([value]);
        FrameType? completed = _framer.Next() ? (FrameType)_framer.Frame[1] : null;
        if (completed is FrameType.Report or FrameType.Report2 or FrameType.Report3)
        {
            _seconds += _blockSeconds;
            _board.Now = (long)Math.Round(1e6 * _seconds);
        }

        _application.PollUntilIdle();
        if (completed == FrameType.SettingsCommit)
        {
            ReadBlockLength();
        }
    }

    private void ReadBlockLength() => _blockSeconds = new StoredSettings(_flash).Settings.BlockSeconds;

    /// <summary>Waits for room, so that no answer is lost however late the peer reads it.</summary>
    private void Send(byte[] frame) => _port.WriteAll(frame, keepTrying: () => !_stop.IsCancellationRequested);
}
