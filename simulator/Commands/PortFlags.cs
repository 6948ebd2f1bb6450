using System.CommandLine;
using RelayBc.Bench.Device;
using RelayBc.Bench.Ports;
using RelayBc.Bench.Serial;
using RelayBc.Bench.Tracing;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.Simulator.Commands;

/// <summary>The flags of every command that talks to a board.</summary>
internal static class PortFlags
{
    private const string TraceFlag = "--trace-frames";

    private const string BoardPortHelp =
        "The USB-UART adapter on the board's radio pins, such as /dev/ttyUSB0 or COM5. "
        + $"With no board: {BuiltInDevice.PortName}, or {BuiltInDevice.PortName}:FOLDER to keep its flash.";

    public static void AddPortFlags(
        this ToolCommand command,
        string baudHelp = "The rate that the board's UART runs at now.",
        string? baud = "921600",
        string portHelp = BoardPortHelp)
    {
        command.AddFlag("--port", "port", portHelp, required: true);
        command.AddFlag("--baud", "n", baudHelp, baud);
        command.AddFlag(
            "--timeout",
            "time",
            "How long to wait to hear from the other end. A board says nothing while it tests itself.",
            "10s");
    }

    public static void AddFrameTraceFlag(this ToolCommand command) => command.Add(new Option<bool>(TraceFlag)
    {
        Description = "Decode each frame in both directions on standard error, with the reason for each drop.",
    });

    /// <summary>Null unless one was asked for.</summary>
    public static FrameTrace? FrameTrace(this ToolCommand command, DeviceSettings hardware)
        => command.Parsed.GetValue<bool>(TraceFlag)
            ? new FrameTrace(command.Terminal.Error, hardware, () => Waiter.Real.Seconds)
            : null;

    public static int Baud(this ToolCommand command, int otherwise)
        => command.Text("--baud") == null ? otherwise : (int)command.Whole("--baud", 300, 5_000_000);

    /// <summary>A built-in device starts with the profile, if there is one, and otherwise as a new board.</summary>
    public static SerialLine OpenPort(this ToolCommand command, int defaultBaud = 0, Profile? profile = null)
    {
        (string name, int baud) = (command.Text("--port")!, command.Baud(defaultBaud));
        if (BuiltInDevice.IsNamedBy(name))
        {
            return new SerialLine(name, BuiltInDevice.Start(name, profile));
        }

        var line = new SerialLine(name, baud);
        line.DropBacklog();
        return line;
    }

    public static double TimeoutSeconds(this ToolCommand command)
        => Unit.Time.Parse(command.Text("--timeout")!, "--timeout", 0.01, 3600);

    public static DeviceClient ClientOn(this ToolCommand command, SerialLine line)
        => new(line, TimeSpan.FromSeconds(command.TimeoutSeconds()), command.Terminal.Cancel);
}
