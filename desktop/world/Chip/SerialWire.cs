using System.Runtime.CompilerServices;
using RelayBc.Hal.Protocol;

namespace RelayBc.World.Chip;

/// <summary>One direction of the UART. Frames go one after another, and each arrives with its last byte.</summary>
internal sealed class SerialWire(double microsecondsPerByte, double latencyMicroseconds, FaultyLine faults)
{
    // Of the ESP32's UART. nanoFramework gives it no other transmit buffer.
    private const int FifoBytes = 128;

    private readonly Queue<Frame> _underWay = new(capacity: 256);
    private double _freeAt;

    public FaultyLine Faults => faults;

    public ByteQueue Arrived => faults.Arrived;

    public double NextArrival => _underWay.TryPeek(out Frame next) ? next.Arrives : double.PositiveInfinity;

    /// <summary>When the last byte sent so far has room in the sender's FIFO.</summary>
    public double LastByteQueuedAt => _freeAt - FifoBytes * microsecondsPerByte;

    public void Send(ReadOnlySpan<byte> bytes, double now)
    {
        _freeAt = Math.Max(_freeAt, now) + bytes.Length * microsecondsPerByte;
        var frame = new Frame { Arrives = _freeAt + latencyMicroseconds, Length = bytes.Length };
        bytes.CopyTo(frame.Bytes);
        _underWay.Enqueue(frame);
    }

    /// <summary>Moves the frames that have arrived by now into <see cref="Arrived"/>.</summary>
    public void Deliver(double now)
    {
        while (NextArrival <= now)
        {
            Frame frame = _underWay.Dequeue();
            faults.Send(frame.Bytes[..frame.Length]);
        }
    }

    // Held by value, so that the soak can show that a block allocates nothing.
    private struct Frame
    {
        public double Arrives;
        public int Length;
        public FrameBytes Bytes;
    }

    [InlineArray(Wire.ReplyLength)]
    private struct FrameBytes
    {
        private byte _first;
    }
}
