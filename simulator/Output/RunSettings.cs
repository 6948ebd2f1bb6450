using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.Simulator.Output;

/// <summary>The settings of a run as tables: each key, its value, and where that came from.</summary>
internal static class RunSettings
{
    private const string WorldPrefix = "scenario.";

    // Keys whose default shapes a run. Any other key that is left out turns its feature off.
    private static readonly Dictionary<string, Func<Profile, object?>> Defaults = new()
    {
        ["board.baud"] = profile => profile.Settings.Baud,
        ["controller.lifetime_blocks"] = profile => profile.Settings.LifetimeBlocks,
        ["controller.adaptive"] = profile => profile.Settings.Adaptive ? "true" : "false",
        ["controller.tags"] = profile => profile.Settings.Tags,
        ["controller.scheduler"] = profile => profile.Settings.Tags > 1 ? "proportional-fair" : null,
        ["link.code_gap_db"] = profile => profile.Settings.CodeGapDb,
        ["link.receiver"] = profile => profile.Settings.Rates.Length > 0 ? "linear" : null,
        ["modem.relay_mapping"] = profile => profile.Settings.HasModem ? "layered" : null,
        ["modem.relay_max_qam"] = profile => profile.Settings.HasModem ? profile.Settings.RelayMaxPoints : null,
        ["scenario.pilots"] = profile => profile.Settings.HasModem ? profile.Scenario.Pilots : null,
        ["scenario.tag_x"] = profile => profile.Scenario.TagX,
        ["scenario.tag_y"] = profile => profile.Scenario.TagY,
        ["scenario.hap_x"] = profile => profile.Scenario.HapX,
        ["scenario.hap_y"] = profile => profile.Scenario.HapY,
        ["scenario.receiver_x"] = profile => profile.Scenario.ReceiverX,
        ["scenario.receiver_y"] = profile => profile.Scenario.ReceiverY,
        ["scenario.alpha_sd"] = profile => profile.Scenario.AlphaSd,
        ["scenario.alpha_sr"] = profile => profile.Scenario.AlphaSr,
        ["scenario.alpha_rd"] = profile => profile.Scenario.AlphaRd,
        ["scenario.reference_loss"] = profile => Math.Round(profile.Scenario.ReferenceLossDb, 2),
        ["scenario.fading"] = profile => Choice.Name(profile.Scenario.Fading),
        ["scenario.estimate_error_db"] = profile => profile.Scenario.EstimateErrorDb,
        ["scenario.estimate_bias_db"] = profile => profile.Scenario.EstimateBiasDb,
        ["scenario.code_gap_db"] = profile => profile.Scenario.CodeGapDb,
        ["scenario.power_error_db"] = profile => profile.Scenario.PowerErrorDb,
        ["scenario.feedback_delay"] = profile => profile.Scenario.FeedbackDelayBlocks,
        ["scenario.feedback_every"] = profile => profile.Scenario.FeedbackEveryBlocks,
        ["scenario.relay_estimate"] = profile => Choice.Name(profile.Scenario.RelayEstimate),
        ["scenario.protocol"] = profile => profile.Scenario.Protocol,
        ["scenario.us_per_instruction"] = profile => profile.Scenario.MicrosecondsPerInstruction,
        ["scenario.link_latency"] = profile => profile.Scenario.LinkLatencySeconds,
    };

    /// <summary>What the controller is told.</summary>
    public static TextTable OfProfile(ProfileDraft draft, Profile profile)
        => Table(draft, profile, ProfileKeys.All.Where(key => !IsOfWorld(key)));

    /// <summary>What is true.</summary>
    public static TextTable OfWorld(ProfileDraft draft, Profile profile)
        => Table(draft, profile, ProfileKeys.All.Where(IsOfWorld));

    private static bool IsOfWorld(ProfileKey key) => key.Name.StartsWith(WorldPrefix, StringComparison.Ordinal);

    private static TextTable Table(ProfileDraft draft, Profile profile, IEnumerable<ProfileKey> keys)
    {
        List<string[]> rows = [];
        foreach (ProfileKey key in keys)
        {
            if (draft.Entries.TryGetValue(key.Name, out Entry? entry))
            {
                bool isFlag = ProfileKeys.All.Any(any => entry.Place == $"--{any.Flag}");
                rows.Add([key.Name, Readable(key, entry.Text), isFlag ? "flag" : "profile"]);
            }
            else if (Defaults.GetValueOrDefault(key.Name)?.Invoke(profile) is { } value)
            {
                rows.Add([key.Name, Readable(key, $"{value}"), "default"]);
            }
        }

        return new TextTable(["key", "value", "from"], rows);
    }

    /// <summary>A bare number gets its unit, and a list of numbers gets spaces at which a line can break.</summary>
    private static string Readable(ProfileKey key, string text) => Unit.Split(text.Split(',')[0]) switch
    {
        null => text,
        _ when text.Contains(',') => string.Join(", ", text.Split(',', StringSplitOptions.TrimEntries)),
        (_, "") when key.BaseUnit is { } unit => $"{text} {unit}",
        _ => text,
    };
}
