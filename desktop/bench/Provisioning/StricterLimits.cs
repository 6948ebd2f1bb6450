using RelayBc.Hal.Settings;

namespace RelayBc.Bench.Provisioning;

/// <summary>Finds the limits that a board would lose with its flash, when it falls back on other settings.</summary>
internal static class StricterLimits
{
    /// <summary>The profile keys in which the stored settings allow less.</summary>
    public static string[] Keys(DeviceSettings stored, DeviceSettings fallback)
    {
        if (!fallback.Transmits)
        {
            return [];
        }

        (AirRules air, AirRules other) = (stored.Air, fallback.Air);
        bool limitsDuty = air.DutyCycle < 1 && other.DutyCycle < 1;
        (string Key, bool IsStricter)[] limits =
        [
            ("air.transmit", !stored.Transmits),
            (PeakWatts(stored) < stored.MaxWatts ? "power.levels" : "power.max",
                PeakWatts(stored) < PeakWatts(fallback)),
            ("power.average", stored.AverageWatts < fallback.AverageWatts),
            ("power.relay_backoff", stored.RelayBackOffDb > 0 && stored.MaxRelayWatts < fallback.MaxRelayWatts),
            ("air.max_on_time", LongestBurstSeconds(air) < LongestBurstSeconds(other)),
            ("air.min_off_time", air.AreSet && air.MinOffSeconds > other.MinOffSeconds),
            ("air.duty_cycle", air.DutyCycle < other.DutyCycle),
            ("air.duty_window", limitsDuty && air.DutyWindowSeconds < other.DutyWindowSeconds),
        ];
        return [.. limits.Where(limit => limit.IsStricter).Select(limit => limit.Key)];
    }

    private static double PeakWatts(DeviceSettings settings)
        => Math.Min(settings.MaxWatts, settings.PowerLevels.LastOrDefault(settings.MaxWatts));

    private static double LongestBurstSeconds(AirRules air)
        => air.MaxOnSeconds > 0 ? air.MaxOnSeconds : double.PositiveInfinity;
}
