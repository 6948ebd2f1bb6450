using System.CommandLine;
using RelayBc.Bench.Ports;
using RelayBc.Bench.Serial;
using RelayBc.Bench.Watching;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

internal sealed class ProvisionCommand : ToolCommand
{
    private readonly Option<bool> _allowStrapping = new("--allow-strapping-pins")
    {
        Description = "Store the profile even if it uses a pin that the chip reads at reset.",
    };

    public ProvisionCommand(Terminal terminal)
        : base(terminal, "provision", "Store a profile on a board, and read it back.",
            "--port /dev/ttyUSB0 --board esp32-exact")
    {
        this.AddPortFlags();
        Add(_allowStrapping);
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

        CheckStrappingPins(draft, profile.Target, profile.Settings);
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
        Terminal.Out.WriteLine($"Stored {draft.Name}, and read it back the same. "
            + "New pins or a new baud rate hold from the next reset.");
        Terminal.Out.WriteLine();
        Terminal.Print(new TextTable(["board", line.Name], StatusText.Rows(status)));
        if (status.StaysSilent)
        {
            throw new DeviceException("the board will not transmit with this profile");
        }
    }

    /// <summary>This is no rule of a profile, since released profiles and stored settings may use such a pin.</summary>
    private void CheckStrappingPins(ProfileDraft draft, string target, DeviceSettings settings)
    {
        if (Wiring.FindStrappingPin(target, settings) is not var (key, harm))
        {
            return;
        }

        if (!Parsed.GetValue(_allowStrapping))
        {
            string advice = $"Choose another pin, or add {_allowStrapping.Name} if your wiring leaves it safe at reset";
            throw new InputException(draft.Entries[key].Place, $"{harm}. {advice}");
        }

        Terminal.Error.WriteLine($"Warning: {harm}.");
    }
}
