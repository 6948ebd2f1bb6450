using System.Runtime.InteropServices;

namespace RelayBc.Bench.Ports;

/// <summary>The calls that <see cref="LinuxPort"/> needs, with Linux's constants.</summary>
internal static class Libc
{
    /// <summary>O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC.</summary>
    public const int PortMode = 0x2 | 0x100 | 0x800 | 0x80000;

    /// <summary>LOCK_EX and LOCK_NB.</summary>
    public const int LockOrFail = 2 | 4;

    public const short Readable = 0x1;

    /// <summary>POLLERR, POLLHUP and POLLNVAL.</summary>
    public const short Broken = 0x8 | 0x10 | 0x20;

    /// <summary>A buffer size that is larger than any struct termios.</summary>
    public const int TermiosBytes = 256;

    /// <summary>Whether the last call failed only with EINTR or EAGAIN.</summary>
    public static bool MayRetry => Marshal.GetLastPInvokeError() is 4 or 11;

    [DllImport("libc")]
    public static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    public static extern int close(int descriptor);

    [DllImport("libc")]
    public static extern int flock(int descriptor, int operation);

    [DllImport("libc", SetLastError = true)]
    public static extern nint read(int descriptor, ref byte buffer, nint count);

    [DllImport("libc", SetLastError = true)]
    public static extern nint write(int descriptor, in byte buffer, nint count);

    [DllImport("libc")]
    public static extern int poll(ref PollRequest request, nuint count, int milliseconds);

    [DllImport("libc")]
    public static extern int grantpt(int descriptor);

    [DllImport("libc")]
    public static extern int unlockpt(int descriptor);

    [DllImport("libc")]
    public static extern int ptsname_r(int descriptor, byte[] name, nint length);

    [DllImport("libc")]
    public static extern int tcgetattr(int descriptor, byte[] termios);

    [DllImport("libc")]
    public static extern void cfmakeraw(byte[] termios);

    [DllImport("libc")]
    public static extern int tcsetattr(int descriptor, int when, byte[] termios);

    [StructLayout(LayoutKind.Sequential)]
    public struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
