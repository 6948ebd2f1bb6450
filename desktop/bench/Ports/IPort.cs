namespace RelayBc.Bench.Ports;

/// <summary>One end of a byte stream. If it breaks, its methods throw <see cref="IOException"/>.</summary>
internal interface IPort : IDisposable
{
    /// <summary>Takes bytes that have already arrived, and returns how many.</summary>
    int Read(Span<byte> buffer);

    /// <summary>Writes without waiting, and returns how many bytes there was room for.</summary>
    int Write(ReadOnlySpan<byte> bytes);

    /// <summary>Returns as soon as there are bytes to read, and otherwise after about this long.</summary>
    void WaitForBytes(int milliseconds);
}

internal static class PortWriting
{
    /// <summary>Writes every byte, waiting for room. Returns false if it was told to give up first.</summary>
    public static bool WriteAll(this IPort port, ReadOnlySpan<byte> bytes, Func<bool> keepTrying)
    {
        int sent = port.Write(bytes);
        while (sent < bytes.Length && keepTrying())
        {
            Thread.Sleep(1);
            sent += port.Write(bytes[sent..]);
        }

        return sent == bytes.Length;
    }
}
