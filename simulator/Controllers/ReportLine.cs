using System.Text.Json;
using System.Text.Json.Nodes;
using RelayBc.Core.Coding;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;

namespace RelayBc.Simulator.Controllers;

/// <summary>What a user's controller is told: what the firmware is told, and nothing of the world.</summary>
internal static class ReportLine
{
    /// <summary>A gain that was not measured is null. Block 0 also has the profile.</summary>
    public static string Of(long block, Report report, Profile profile)
    {
        double? toHap = Gain(report.RoundTripLoss) is { } squared ? Math.Sqrt(squared) : null;
        var line = new JsonObject
        {
            ["block"] = block,
            ["tag"] = report.Tag,
            ["gain_sr"] = toHap,
            ["gain_sd"] = Gain(report.CascadeLoss) / toHap,
            ["gain_rd"] = Gain(report.RelayLoss),
            ["feedback_age"] = report.FeedbackAge,
            ["outcome"] = Choice.Name(report.Outcome),
            ["outcome_age"] = report.OutcomeAge,
            ["outcome_tag"] = report.OutcomeTag,
        };
        if (block == 0)
        {
            line["profile"] = JsonSerializer.SerializeToNode(Describe(profile.Settings, profile.TagInputWatts));
        }

        return line.ToJsonString();
    }

    private static double? Gain(int loss) => loss == Report.NoLoss ? null : Unit.FromDb(-loss / Report.UnitsPerDb);

    private static object Describe(DeviceSettings s, double tagInputWatts) => new
    {
        subframes = s.Subframes,
        block_s = s.BlockSeconds,
        bandwidth_hz = s.BandwidthHz,
        noise_w = s.NoiseWatts,
        code_gap_db = s.CodeGapDb,
        average_w = s.AverageWatts,
        max_w = s.MaxWatts,
        max_relay_w = s.MaxRelayWatts,
        min_w = s.MinWatts,
        levels_w = s.NewPowerGrid().Levels.Order(),
        tags = s.Tags,
        tag_input_w = tagInputWatts,
        wake_s = s.WakeSeconds,
        cold_start_s = s.ColdStartSeconds,
        beta_states = s.ReflectionStates,
        rates = Coding.Of(s).Rates.Select(rate => new
        {
            bits_per_symbol = rate.BitsPerSymbol,
            snr_db = Unit.ToDb(rate.NeededSnr),
            max_beta = rate.MaxReflection,
        }),
        crc_bits = s.HasModem ? Mcs.CrcBits : 0,
        max_on_s = s.Air.MaxOnSeconds,
        min_off_s = s.Air.MinOffSeconds,
        duty_cycle = s.Air.DutyCycle,
        duty_window_s = s.Air.DutyWindowSeconds,
    };
}
