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
    private readonly Argument<string> _state = new("on|off") { Description = "Whether the board may transmit." };

    public TransmitCommand(Terminal terminal)
        : base(
            terminal,
            "transmit",
            "Switch a board's transmitter on or off, until its next reset.",
            "off --port /dev/ttyUSB0")
    {
        Add(_state);
        this.AddPortFlags();
    }

    private enum State
    {
        On,
        Off,
    }

    protected override void Execute()
    {
        bool on = Choice.Parse<State>(Parsed.GetRequiredValue(_state), "transmit") == State.On;
        using SerialLine line = this.OpenPort();
        DeviceClient board = this.ClientOn(line);
        Status status = board.ReadStatus();
        if (!status.SpeaksVersion2)
        {
            throw new DeviceException("this board's firmware has no transmit switch; flash 1.1 or later");
        }

        int reached = board.Switch(on ? TransmitSwitch.On : TransmitSwitch.Off);
        if (on && reached == TransmitSwitch.Off)
        {
            throw new DeviceException($"the board stays silent: {StatusText.Describe(status.StartUp)}");
        }

        Terminal.Out.WriteLine(on
            ? "The transmitter is on."
            : "The transmitter is off until it is switched on, or the board is reset. "
                + "To keep it off, provision with --transmit false.");
    }
}
