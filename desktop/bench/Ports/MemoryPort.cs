using RelayBc.World.Chip;

namespace RelayBc.Bench.Ports;

/// <summary>One end of a line between two threads.</summary>
internal sealed class MemoryPort(ByteQueue incoming, ByteQueue outgoing) : IPort
{
    public static (MemoryPort, MemoryPort) Pair()
    {
        var (there, back) = (new ByteQueue(), new ByteQueue());
        return (new MemoryPort(back, there), new MemoryPort(there, back));
    }

    public int Read(Span<byte> buffer)
    {
        lock (incoming)
        {
            return incoming.Take(buffer);
        }
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        lock (outgoing)
        {
            int before = outgoing.Count;
            outgoing.Add(bytes);
            Monitor.Pulse(outgoing);
            return outgoing.Count - before;
        }
    }

    public void WaitForBytes(int milliseconds)
    {
        lock (incoming)
        {
            if (incoming.Count == 0)
            {
                Monitor.Wait(incoming, milliseconds);
            }
        }
    }

    public void Dispose()
    {
    }
}
