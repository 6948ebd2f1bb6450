using System.IO.Ports;

namespace RelayBc.Bench.Ports;

/// <summary>A serial port through .NET's own driver.</summary>
internal sealed class PortablePort : IPort
{
    private readonly SerialPort _port;
    private double _lastReadAt = Waiter.Real.Seconds;

    public PortablePort(string name, int baud)
    {
        _port = new SerialPort(name, baud) { WriteTimeout = 2000, ReadTimeout = 2000 };
        _port.Open();
    }

    private int BytesToRead => TranslateErrors(() => _port.BytesToRead);

    public int Read(Span<byte> buffer)
    {
        if (BytesToRead == 0)
        {
            return 0;
        }

        byte[] bytes = new byte[buffer.Length];
        int count = TranslateErrors(() => _port.Read(bytes, 0, bytes.Length));
        bytes.AsSpan(0, count).CopyTo(buffer);
        _lastReadAt = Waiter.Real.Seconds;
        return count;
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        byte[] copy = bytes.ToArray();
        return TranslateErrors(() =>
        {
            _port.Write(copy, 0, copy.Length);
            return copy.Length;
        });
    }

    public void WaitForBytes(int milliseconds)
    {
        Waiter waiter = Waiter.Real;
        double end = waiter.Seconds + milliseconds / 1e3;
        while (BytesToRead == 0 && waiter.Seconds < end)
        {
            waiter.PauseOnLine(waiter.Seconds - _lastReadAt);
        }
    }

    public void Dispose()
    {
        try
        {
            _port.Dispose();
        }
        catch (IOException)
        {
            // The port was unplugged, which a read or a write has already reported.
        }
    }

    private static int TranslateErrors(Func<int> use)
    {
        try
        {
            return use();
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception e) when (e is InvalidOperationException or UnauthorizedAccessException)
        {
            throw new IOException(e.Message, e);
        }
    }
}
