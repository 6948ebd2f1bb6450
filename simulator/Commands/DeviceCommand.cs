using System.CommandLine;
using RelayBc.Bench.Device;
using RelayBc.Bench.Ports;
using RelayBc.Bench.Tracing;
using RelayBc.Firmware.Boot;
using RelayBc.Hal.Board;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

internal sealed class DeviceCommand : ToolCommand
{
    private const string NewPseudoTerminal = "pty";
    private const string SpeedFlag = "--us-per-instruction";

    private readonly Option<bool> _lockStep = new("--lock-step")
    {
        Description = "Advance one block for each report, and answer each frame in full before reading the next.",
    };

    public DeviceCommand(Terminal terminal)
        : base(terminal, "device", "Run the firmware behind a port, as a board would, until Ctrl-C.", "--port pty")
    {
        AddFlag(
            "--port",
            "port",
            $"A serial port or pseudo-terminal. On Linux, {NewPseudoTerminal} makes one and prints its name.",
            required: true);
        AddFlag("--baud", "n", "The UART's rate. [default: that of the stored settings]");
        AddFlag("--flash", "folder", "Keep the flash in this folder. [default: in memory, and empty at the start]");
        Add(_lockStep);
        this.AddFrameTraceFlag();
        AddProfileFlags(
            "esp32",
            key => key == "scenario.us_per_instruction" || !key.StartsWith("scenario.", StringComparison.Ordinal));
    }

    private IEnumerable<string> SettingsFlagsGiven => ProfileFlagsGiven.Where(flag => flag != SpeedFlag);

    protected override void Execute()
    {
        bool lockStep = Parsed.GetValue(_lockStep);
        if (lockStep)
        {
            Refuse("with --lock-step, work takes no time", SpeedFlag);
        }

        if (Given("--flash") && !Given("--board"))
        {
            Refuse("this would replace the settings in --flash; name their profile with --board", SettingsFlagsGiven);
        }

        Profile profile = Draft().Build();
        ISettingsSlots flash = FolderFlash.Open(Text("--flash"), "--flash");
        DeviceSettings settings = SettingsFlagsGiven.Any() ? profile.Settings : new StoredSettings(flash).Settings;

        // The port comes first, so that a mistake in it leaves the flash as it was.
        IPort opened = Open(this.Baud(settings.Baud), out string name);
        using IPort port = this.FrameTrace(settings) is { } trace
            ? new TracedPort(opened, trace, isController: true)
            : opened;
        if (SettingsFlagsGiven.Any())
        {
            new SettingsStore(flash).Save(SettingsCodec.Encode(settings));
        }

        double speed = profile.Scenario.MicrosecondsPerInstruction;
        IDevice device = lockStep
            ? new LockStepDevice(port, flash, Terminal.Cancel)
            : new RealTimeDevice(port, flash, speed, Waiter.Real, Terminal.Cancel);
        string pace = lockStep ? "in lock-step" : $"at {speed} us an instruction";
        Terminal.Error.WriteLine($"The device is on {name}, {pace}. Ctrl-C stops.");
        device.Run();
    }

    private IPort Open(int baud, out string name)
    {
        name = Text("--port")!;
        if (BuiltInDevice.IsNamedBy(name))
        {
            throw new InputException("--port", $"nothing could reach a device there; try: relaybc radio --port {name}");
        }

        if (name != NewPseudoTerminal)
        {
            return new ReopeningPort(name, baud, Terminal.Error);
        }

        if (!OperatingSystem.IsLinux())
        {
            throw new InputException("--port", "a pseudo-terminal can be made only on Linux; name a serial port");
        }

        LinuxPort port = LinuxPort.CreatePseudoTerminal(out name);
        Terminal.Out.WriteLine(name);
        Terminal.Out.Flush();
        return port;
    }
}
