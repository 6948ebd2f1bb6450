using System.IO.Ports;
using RelayBc.Inputs;

namespace RelayBc.Bench.Ports;

/// <summary>Opens a port of the operating system, or says why it cannot.</summary>
internal static class SystemPorts
{
    public static IPort Open(string name, int baud)
    {
        try
        {
            return OperatingSystem.IsLinux() ? LinuxPort.Open(name, baud) : new PortablePort(name, baud);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException("--port", Cause(name, baud, isDenied: e is UnauthorizedAccessException));
        }
    }

    private static string Cause(string name, int baud, bool isDenied)
    {
        string[] ports = SerialPort.GetPortNames();
        bool exists = OperatingSystem.IsWindows()
            ? ports.Contains(name, StringComparer.OrdinalIgnoreCase)
            : Path.Exists(name);
        if (!exists)
        {
            return $"there is no port {name}; found: {(ports.Length > 0 ? string.Join(", ", ports) : "none")}";
        }

        return isDenied && !Directory.Exists(name)
            ? $"{name} is busy, or you may not use it; close other programs on it, and on Linux join the dialout group"
            : $"{name} is not a serial port that can run at {baud} baud";
    }
}
