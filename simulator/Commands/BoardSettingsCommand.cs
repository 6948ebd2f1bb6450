using System.CommandLine;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

/// <summary>A command that turns a profile into settings that a physical board will run on.</summary>
internal abstract class BoardSettingsCommand(Terminal terminal, string name, string summary, string example)
    : ToolCommand(terminal, name, summary, example)
{
    private readonly Option<bool> _allowStrapping = new("--allow-strapping-pins")
    {
        Description = "Take the profile even if it uses a pin that the chip reads at reset.",
    };

    protected void AddSettingsFlags()
    {
        Add(_allowStrapping);
        AddProfileFlags(null, key => !key.StartsWith("scenario.", StringComparison.Ordinal));
    }

    protected DeviceSettings SettingsForBoard(ProfileDraft draft)
    {
        Profile profile = draft.Build();
        if (profile.Target == null)
        {
            throw new InputException("--board", $"{draft.Name} is for simulation only: it has no [board] target");
        }

        CheckStrappingPins(draft, profile.Target, profile.Settings);
        return profile.Settings;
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
