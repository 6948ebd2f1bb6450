using RelayBc.Bench.Ports;
using RelayBc.Hal.Board;
using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;

namespace RelayBc.Bench.Device;

/// <summary>A real-time device on a thread of this process, as the host's end of a line in memory.</summary>
internal sealed class BuiltInDevice : IPort
{
    public const string PortName = "builtin";

    private const string FolderPrefix = PortName + ":";

    private readonly CancellationTokenSource _stop = new();
    private readonly MemoryPort _hostEnd;
    private readonly Task _running;

    private BuiltInDevice(ISettingsSlots flash, double microsecondsPerInstruction)
    {
        (_hostEnd, MemoryPort deviceEnd) = MemoryPort.Pair();
        var device = new RealTimeDevice(deviceEnd, flash, microsecondsPerInstruction, Waiter.Real, _stop.Token);
        _running = Task.Factory.StartNew(device.Run, TaskCreationOptions.LongRunning);
    }

    public static bool IsNamedBy(string port)
        => port == PortName || port.StartsWith(FolderPrefix, StringComparison.Ordinal);

    /// <param name="port">Its name, perhaps with a folder for its flash.</param>
    /// <param name="profile">Gives its speed, and its settings unless a folder does. Null is for a new board.</param>
    public static BuiltInDevice Start(string port, Profile? profile)
    {
        string? folder = port == PortName ? null : port[FolderPrefix.Length..];
        ISettingsSlots flash = FolderFlash.Open(folder, "--port");
        if (folder == null && profile != null)
        {
            new SettingsStore(flash).Save(SettingsCodec.Encode(profile.Settings));
        }

        profile ??= ProfileFile.Load("esp32").Build();
        return new BuiltInDevice(flash, profile.Scenario.MicrosecondsPerInstruction);
    }

    public int Read(Span<byte> buffer) => _running.Exception is { } failure
        ? throw new DeviceException($"the built-in device failed: {failure.GetBaseException().Message}")
        : _hostEnd.Read(buffer);

    /// <summary>As on a board, what a full receive buffer cannot take is lost.</summary>
    public int Write(ReadOnlySpan<byte> bytes)
    {
        _hostEnd.Write(bytes);
        return bytes.Length;
    }

    public void WaitForBytes(int milliseconds) => _hostEnd.WaitForBytes(milliseconds);

    public void Dispose()
    {
        if (!_stop.IsCancellationRequested)
        {
            _stop.Cancel();
            Task.WaitAny(_running);
            _stop.Dispose();
        }
    }
}
