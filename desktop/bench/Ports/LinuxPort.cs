using System.Runtime.InteropServices;
using System.Text;

namespace RelayBc.Bench.Ports;

/// <summary>
/// A terminal, read and written directly. .NET's driver passes bytes through a thread that sleeps between them, which
/// would hold up each block of a lock-step run.
/// </summary>
internal sealed class LinuxPort : IPort
{
    private int _descriptor;

    // A second handle that lives as long as this port: .NET's claim on it, or a pseudo-terminal's slave end.
    private IDisposable? _heldOpen;

    private LinuxPort(string path)
    {
        _descriptor = Libc.open(Encoding.UTF8.GetBytes(path + '\0'), Libc.PortMode);
        if (_descriptor < 0)
        {
            throw new UnauthorizedAccessException($"cannot open {path}");
        }
    }

    /// <summary>Throws <see cref="UnauthorizedAccessException"/> if the port is busy or forbidden.</summary>
    public static LinuxPort Open(string path, int baud)
    {
        var port = new LinuxPort(path);

        // The kernel lets root share a port, so it is also locked the way terminal programs lock it.
        if (Libc.flock(port._descriptor, Libc.LockOrFail) != 0)
        {
            port.Dispose();
            throw new UnauthorizedAccessException($"{path} is locked");
        }

        try
        {
            // .NET sets the rate and raw mode, and claims the port.
            port._heldOpen = new PortablePort(path, baud);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            port.Dispose();
            throw new IOException($"cannot set up {path}", e);
        }

        // On a pseudo-terminal that claim would outlive a killed process, and lock the next one out.
        if (IsPseudoTerminal(path))
        {
            port._heldOpen.Dispose();
            port._heldOpen = null;
        }

        return port;
    }

    /// <summary>Makes a pseudo-terminal, whose other end programs may open and close as often as they like.</summary>
    public static LinuxPort CreatePseudoTerminal(out string otherEnd)
    {
        var master = new LinuxPort("/dev/ptmx");
        byte[] name = new byte[64];
        Check(Libc.grantpt(master._descriptor));
        Check(Libc.unlockpt(master._descriptor));
        Check(Libc.ptsname_r(master._descriptor, name, name.Length));
        otherEnd = Encoding.ASCII.GetString(name).TrimEnd('\0');

        // The slave end is held open, or the line would hang up between two peers. It is set raw, or it would echo.
        var slave = new LinuxPort(otherEnd);
        master._heldOpen = slave;
        byte[] termios = new byte[Libc.TermiosBytes];
        Check(Libc.tcgetattr(slave._descriptor, termios));
        Libc.cfmakeraw(termios);
        Check(Libc.tcsetattr(slave._descriptor, when: 0, termios));
        return master;
    }

    public static bool IsPseudoTerminal(string path)
    {
        FileSystemInfo file = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
        return file.FullName.StartsWith("/dev/pts/", StringComparison.Ordinal);
    }

    public int Read(Span<byte> buffer)
    {
        short found = Poll(milliseconds: 0);
        int count = (found & Libc.Readable) == 0
            ? 0
            : BytesTransferred(Libc.read(_descriptor, ref MemoryMarshal.GetReference(buffer), buffer.Length));
        return count == 0 && (found & Libc.Broken) != 0 ? throw new IOException("the line has hung up") : count;
    }

    public int Write(ReadOnlySpan<byte> bytes)
        => BytesTransferred(Libc.write(_descriptor, in MemoryMarshal.GetReference(bytes), bytes.Length));

    public void WaitForBytes(int milliseconds) => Poll(milliseconds);

    public void Dispose()
    {
        _heldOpen?.Dispose();
        if (_descriptor >= 0)
        {
            _ = Libc.close(_descriptor);
            _descriptor = -1;
        }
    }

    private static void Check(int result)
    {
        if (result != 0)
        {
            throw new IOException("cannot set up a pseudo-terminal");
        }
    }

    private static int BytesTransferred(nint count)
    {
        if (count >= 0)
        {
            return (int)count;
        }

        return Libc.MayRetry ? 0 : throw new IOException(Marshal.GetLastPInvokeErrorMessage());
    }

    private short Poll(int milliseconds)
    {
        var request = new Libc.PollRequest { Descriptor = _descriptor, Wanted = Libc.Readable };
        return Libc.poll(ref request, 1, milliseconds) > 0 ? request.Found : (short)0;
    }
}
