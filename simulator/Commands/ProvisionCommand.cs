namespace RelayBc.Simulator;

internal sealed class ProvisionCommand : ToolCommand
{
    public ProvisionCommand(Terminal terminal)
        : base(terminal, "provision", "Store a profile on a board, and read it back.", "--port /dev/ttyUSB0 --board esp32-exact")
    {
        this.AddPortFlags();
        AddProfileFlags(null, key => !key.StartsWith("scenario.", StringComparison.Ordinal));
    }

    protected override void Execute()
    {
        ProfileDraft draft = Draft();
        Profile profile = draft.Build();
        if (profile.Target == null)
        {
            throw new InputException("--board", $"{draft.Name} is for simulation only: it has no [board] target");
        }

        byte[] settings = SettingsCodec.Encode(profile.Settings);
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
        Terminal.Out.WriteLine($"Stored {draft.Name}, and read it back the same. New pins or a new baud rate hold from the next reset.{Environment.NewLine}");
        Terminal.Print(new TextTable(["board", line.Name], StatusText.Rows(status)));
        if (status.StaysSilent)
        {
            throw new DeviceException("the board will not transmit with this profile");
        }
    }
}
