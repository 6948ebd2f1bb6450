using RelayBc.Firmware.Boot;
using RelayBc.Hal.Board;

namespace RelayBc.World.Chip;

/// <summary>One direction of a serial line, into a receive buffer the size of the board's.</summary>
internal sealed class ByteQueue
{
    private readonly byte[] _bytes = new byte[2048];

    public int Count { get; private set; }

    /// <summary>Bytes that do not fit are lost.</summary>
    public void Add(ReadOnlySpan<byte> bytes)
    {
        int taken = Math.Min(bytes.Length, _bytes.Length - Count);
        bytes[..taken].CopyTo(_bytes.AsSpan(Count));
        Count += taken;
    }

    public int Take(Span<byte> into)
    {
        int taken = Math.Min(into.Length, Count);
        _bytes.AsSpan(0, taken).CopyTo(into);
        _bytes.AsSpan(taken, Count - taken).CopyTo(_bytes);
        Count -= taken;
        return taken;
    }

    public void Clear() => Count = 0;
}

/// <summary>One end of a serial line in memory.</summary>
internal sealed class MemoryLink(ByteQueue incoming, Action<byte[]> send) : IRadioLink
{
    public int Read(byte[] buffer, int offset, int count) => incoming.Take(buffer.AsSpan(offset, count));

    public void Write(byte[] frame) => send(frame);
}

/// <summary>The rest of a board, in memory. Its clock moves only when told to.</summary>
internal sealed class SimulatedBoard : IClock, IHeartbeat, ISettingsSlots
{
    public readonly byte[]?[] Slots = new byte[]?[2];

    public long Now;

    /// <summary>How far the clock moves between two readings: how slow the chip is.</summary>
    public long MicrosecondsPerReading;

    public long Beats { get; private set; }

    public long Microseconds() => Now += MicrosecondsPerReading;

    public void Beat() => Beats++;

    public byte[]? Read(int slot) => Slots[slot];

    public void Write(int slot, byte[] bytes) => Slots[slot] = bytes;
}

internal static class Polling
{
    /// <summary>Does all the work that there is, as a chip does whose time is free.</summary>
    public static void PollUntilIdle(this Application application)
    {
        while (application.Poll())
        {
        }
    }
}
