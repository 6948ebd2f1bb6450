using System.IO.Ports;

namespace RelayBc.Simulator;

/// <summary>The board, or the line to it, failed. The exit code is 1.</summary>
internal sealed class DeviceException(string message) : Exception(message);

/// <summary>A serial port on the PC, with its failures in words.</summary>
internal sealed class SerialLine : IRadioLink, IDisposable
{
    private readonly SerialPort _port;
    private readonly FileStream? _claim;

    public SerialLine(string name, int baud)
    {
        Name = name;
        try
        {
            // The kernel lets root share a port, so it is also locked the way terminal programs lock it.
            _claim = OperatingSystem.IsLinux() ? new FileStream(name, FileMode.Open, FileAccess.Read, FileShare.None, 0) : null;
            _port = new SerialPort(name, baud) { WriteTimeout = 2000, ReadTimeout = 2000 };
            _port.Open();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string[] ports = SerialPort.GetPortNames();
            bool exists = OperatingSystem.IsWindows() ? ports.Contains(name, StringComparer.OrdinalIgnoreCase) : Path.Exists(name);
            string cause = !exists ? $"there is no port {name}; found: {(ports.Length > 0 ? string.Join(", ", ports) : "none")}"
                : _claim != null ? $"{name} is not a serial port that can run at {baud} baud"
                : $"{name} is busy, or you may not use it; close other programs on it, and on Linux join the dialout group";
            _claim?.Dispose();
            throw new InputException("--port", cause);
        }
    }

    public string Name { get; }

    public int Read(byte[] buffer, int offset, int count) => Guarded(() => _port.BytesToRead > 0 ? _port.Read(buffer, offset, count) : 0);

    public void Write(byte[] frame) => Guarded(() =>
    {
        _port.Write(frame, 0, frame.Length);
        return 0;
    });

    public void Dispose()
    {
        try
        {
            _port.Dispose();
        }
        catch (IOException)
        {
            // It was unplugged, which has been reported.
        }

        _claim?.Dispose();
    }

    private int Guarded(Func<int> use)
    {
        try
        {
            return use();
        }
        catch (Exception e) when (e is IOException or InvalidOperationException or UnauthorizedAccessException or TimeoutException)
        {
            throw new DeviceException($"{Name} stopped working; was it unplugged?");
        }
    }
}
