using System.CommandLine;
using RelayBc.Bench.Ports;
using RelayBc.Bench.Serial;
using RelayBc.Bench.Watching;
using RelayBc.Hal.Protocol;
using RelayBc.Inputs;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

internal sealed class TransmitCommand : ToolCommand
{
    private const int FirstVersionThatKeeps = 0x010200;

    private readonly Argument<string> _state = new("on|off") { Description = "Whether the board may transmit." };

    private readonly Option<bool> _keep = new("--keep")
    {
        Description = "Store off on the board, so that it outlasts a reset. Switching on always ends it.",
    };

    public TransmitCommand(Terminal terminal)
        : base(
            terminal,
            "transmit",
            "Switch a board's transmitter on or off.",
            "off --keep --port /dev/ttyUSB0")
    {
        Add(_state);
        this.AddPortFlags();
        Add(_keep);
    }

    private enum State
    {
        On,
        Off,
    }

    protected override void Execute()
    {
        bool on = Choice.Parse<State>(Parsed.GetRequiredValue(_state), "transmit") == State.On;
        bool keep = Parsed.GetValue(_keep);
        using SerialLine line = this.OpenPort();
        DeviceClient board = this.ClientOn(line);
        Status status = board.ReadStatus();
        if (!status.SpeaksVersion2)
        {
            throw new DeviceException("this board's firmware has no transmit switch; flash 1.1 or later");
        }

        Terminal.Out.WriteLine(on ? SwitchOn(board, status) : SwitchOff(board, status, keep));
    }

    private static string SwitchOn(DeviceClient board, Status status)
    {
        var (state, storage) = board.SwitchAndStorage(TransmitSwitch.On);
        if (storage == SwitchStorage.Failed && !status.StaysSilent)
        {
            throw new DeviceException("the board stays silent: it was kept off, and could not write its flash");
        }

        return state != TransmitSwitch.Off
            ? "The transmitter is on."
            : throw new DeviceException($"the board stays silent: {StatusText.Describe(status.StartUp)}");
    }

    /// <summary>A board that cannot keep it off is still switched off.</summary>
    private static string SwitchOff(DeviceClient board, Status status, bool keep)
    {
        bool canKeep = status.FirmwareVersion >= FirstVersionThatKeeps;
        var (_, storage) = board.SwitchAndStorage(keep && canKeep ? TransmitSwitch.KeepOff : TransmitSwitch.Off);
        if (storage == SwitchStorage.KeptOff)
        {
            return "The transmitter is off, and is kept off through resets until it is switched on.";
        }

        if (!keep)
        {
            return "The transmitter is off until it is switched on, or the board is reset. "
                + "A watchdog can reset it at any time. To keep it off, add --keep.";
        }

        string cause = canKeep
            ? "the board could not read or write its flash. Cut the amplifier's power before you work on it"
            : "this board's firmware cannot keep it off. Flash 1.2 or later, or provision with --transmit false";
        throw new DeviceException($"the transmitter is off, but a reset may switch it on: {cause}");
    }
}
