using System.Collections.Immutable;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Hal.Settings;

namespace RelayBc.Inputs.Profiles;

/// <summary>
/// A profile's entries before they are checked. Flags and sweeps lay their values over it, and each value keeps its
/// place.
/// </summary>
internal sealed record ProfileDraft(string Name, ImmutableDictionary<string, Entry> Entries)
{
    private static readonly string[] CurveReplaces =
        ["model", "efficiency", "saturation", "steepness_per_watt", "midpoint", "points"];

    private static readonly string[] ServicePins = ["board.service_rx_pin", "board.service_tx_pin"];

    /// <summary>The file it came from; null for a built-in board.</summary>
    public string? Path { get; init; }

    public int FormatVersion { get; init; } = Profile.FormatVersion;

    /// <summary>The files that it reads, which no output may replace.</summary>
    public string?[] Inputs => [Path, Entries.GetValueOrDefault("harvester.curve")?.Text];

    public ProfileDraft With(string keyOrFlag, string text, string? place = null)
    {
        string key = ProfileKeys.Find(keyOrFlag)!.Name;

        var entries = Entries.RemoveRange(Displaced(key));
        return this with { Entries = entries.SetItem(key, new Entry(text, place ?? key)) };
    }

    public ProfileDraft With(string keyOrFlag, double value) => With(keyOrFlag, $"{value:R}");

    public Profile Build()
    {
        var profile = new Profile();
        foreach (ProfileKey key in ProfileKeys.All)
        {
            if (Entries.TryGetValue(key.Name, out Entry? entry))
            {
                key.Apply(profile, entry);
            }
            else if (key.Required)
            {
                throw new InputException(Name, $"{key.Name} is missing");
            }
        }

        if (Entries.TryGetValue("power.max_eirp", out Entry? eirpLimit))
        {
            AntennaKeys.LowerPeak(profile, eirpLimit);
        }

        FillDefaults(profile);
        SettingsProblem? broken = SettingsRules.FindProblem(profile.Settings);

        // A value out of its range is named first. A missing pin reads as 0, which may seem to clash with another.
        if (broken is not { IsOutOfRange: true })
        {
            RequireBothServicePins();
        }

        if ((broken ?? FindDesktopProblem(profile)) is { } problem)
        {
            throw Entries.TryGetValue(problem.Key, out Entry? entry)
                ? new InputException(entry.Place, $"{problem.Message} (it is {entry.Text})")
                : new InputException(Name, $"{problem.Message} (it is not given)");
        }

        profile.TagInputWatts = profile.Settings.Harvester.InputFor(profile.Settings.CircuitWatts);
        return profile;
    }

    /// <summary>Keys that say the same thing another way, so that the later one holds.</summary>
    private static string[] Displaced(string key) => key switch
    {
        "scenario.correlation" => ["scenario.coherence_time"],
        "scenario.frequency" => ["scenario.reference_loss"],
        "scenario.reference_loss" =>
            ["scenario.frequency", "scenario.tag_antenna_gain", "scenario.receiver_antenna_gain"],
        "power.levels" => ["power.step", "power.min"],
        "harvester.curve" => [.. CurveReplaces.Select(part => $"harvester.{part}")],
        "power.step" => ["power.levels"],
        _ => [],
    };

    private void RequireBothServicePins()
    {
        string? given = ServicePins.Append("board.service_baud").FirstOrDefault(Entries.ContainsKey);
        if (given != null && ServicePins.FirstOrDefault(pin => !Entries.ContainsKey(pin)) is { } missing)
        {
            throw new InputException(Entries[given].Place, $"a second UART also needs {missing}");
        }
    }

    /// <summary>The defaults that depend on other keys.</summary>
    private void FillDefaults(Profile profile)
    {
        DeviceSettings settings = profile.Settings;
        if (!Entries.ContainsKey("controller.lifetime_blocks"))
        {
            settings.LifetimeBlocks = FormatVersion == 1
                ? settings.Format1LifetimeBlocks
                : Profile.DefaultLifetimeBlocks;
        }

        if (ServicePins.Any(Entries.ContainsKey) && !Entries.ContainsKey("board.service_baud"))
        {
            settings.ServiceBaud = Profile.DefaultServiceBaud;
        }

        if (FormatVersion > 1 && !Entries.ContainsKey("controller.tags") && profile.Scenario.TagPositions.Length > 0)
        {
            settings.Tags = profile.Scenario.TagPositions.Length / 2;
        }

        if (settings.HasModem && !Entries.ContainsKey("modem.relay_mapping"))
        {
            settings.RelayMapping = MappingKind.Layered;
        }

        if (settings.HasModem && !Entries.ContainsKey("scenario.protocol"))
        {
            profile.Scenario.Protocol = 3;
        }

        if (!Entries.ContainsKey("scenario.code_gap_db"))
        {
            profile.Scenario.CodeGapDb = settings.CodeGapDb;
        }
    }

    /// <summary>The first broken rule among those that the device cannot check, or null.</summary>
    private SettingsProblem? FindDesktopProblem(Profile profile)
    {
        int placed = profile.Scenario.TagPositions.Length / 2;
        if (placed > 0 && placed < profile.Settings.Tags)
        {
            return new("scenario.tag_positions", $"places {placed} of {profile.Settings.Tags} tags");
        }

        if (profile is { HarvesterFit: null, CurveChoice: { Where: not [] } or { Column: not null } })
        {
            return new("harvester.curve", "is needed to choose a curve from");
        }

        string[] unused = profile.Settings.Harvester.Model switch
        {
            _ when profile.HarvesterFit != null => CurveReplaces[1..],
            HarvesterModel.Linear => ["saturation", "steepness_per_watt", "midpoint", "points"],
            HarvesterModel.Logistic => ["efficiency", "points"],
            _ => ["efficiency", "saturation", "steepness_per_watt", "midpoint"],
        };
        if (unused.FirstOrDefault(key => Entries.ContainsKey($"harvester.{key}")) is { } stray)
        {
            string model = Choice.Name(profile.Settings.Harvester.Model);
            return new($"harvester.{stray}", $"does not belong to a {model} harvester");
        }

        return profile.Target == null ? null : Wiring.FindProblem(profile.Target, profile.Settings);
    }
}
