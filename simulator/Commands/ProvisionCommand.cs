using RelayBc.Bench.Ports;
using RelayBc.Bench.Provisioning;
using RelayBc.Bench.Serial;
using RelayBc.Bench.Watching;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

internal sealed class ProvisionCommand : BoardSettingsCommand
{
    public ProvisionCommand(Terminal terminal)
        : base(terminal, "provision", "Store a profile on a board, and read it back.",
            "--port /dev/ttyUSB0 --board esp32-exact")
    {
        this.AddPortFlags();
        AddSettingsFlags();
    }

    protected override void Execute()
    {
        ProfileDraft draft = Draft();
        DeviceSettings stored = SettingsForBoard(draft);
        byte[] settings = SettingsCodec.Encode(stored);
        using SerialLine line = this.OpenPort();
        DeviceClient board = this.ClientOn(line);
        try
        {
            board.WriteSettings(settings);
            if (!board.ReadSettings().SequenceEqual(settings))
            {
                throw new DeviceException("the settings that were read back differ from those sent");
            }
        }
        catch (OperationCanceledException)
        {
            Terminal.Error.WriteLine("The board holds its old settings or the new ones, whole.");
            throw;
        }

        Status status = board.ReadStatus();
        Terminal.Out.WriteLine($"Stored {draft.Name}, and read it back the same. "
            + "New pins or a new baud rate hold from the next reset.");
        Terminal.Out.WriteLine();
        Terminal.Print(new TextTable(["board", line.Name], StatusText.Rows(status)));
        WarnOfLimitsThatOnlyTheFlashHolds(stored, board);
        if (status.SpeaksVersion2 && board.SwitchAndStorage(TransmitSwitch.Ask).Storage == SwitchStorage.KeptOff)
        {
            Terminal.Error.WriteLine("The transmitter is kept off until `relaybc transmit on`.");
        }

        if (status.StaysSilent)
        {
            throw new DeviceException("the board will not transmit with this profile");
        }
    }

    /// <summary>A flash that will not mount is formatted afresh, and then the built-in profile holds.</summary>
    private void WarnOfLimitsThatOnlyTheFlashHolds(DeviceSettings stored, DeviceClient board)
    {
        // Firmware that is too old to say has the shipped one.
        DeviceSettings builtIn = board.ReadBuiltInSettings() ?? ProfileFile.Load("esp32").Build().Settings;
        string[] keys = StricterLimits.Keys(stored, builtIn);
        if (keys.Length > 0)
        {
            Terminal.Error.WriteLine(
                $"Warning: this profile is stricter than the board's built-in one in {string.Join(", ", keys)}. "
                + $"If its flash is ever erased, the board will send at up to {builtIn.MaxWatts:G3} W. "
                + "Put your limits in the image with `relaybc built-in`.");
        }
    }
}
