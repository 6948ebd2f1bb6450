using RelayBc.Core;
using RelayBc.Hal.Board;

namespace RelayBc.Hal.Settings
{
    /// <summary>The one validation of settings, run by the desktop on a profile and again by the device.</summary>
    internal static class SettingsRules
    {
        /// <summary>Returns the first broken rule, or null.</summary>
        public static SettingsProblem? FindProblem(DeviceSettings settings, IHeartbeat? heartbeat = null)
        {
            heartbeat?.Beat();
            SettingsProblem? problem = Controller(settings) ?? Frame(settings) ?? PowerRules.FindProblem(settings);
            heartbeat?.Beat();
            problem ??= TagRules.FindProblem(settings) ?? ModemRules.FindProblem(settings);
            heartbeat?.Beat();
            problem ??= HarvesterRules.FindProblem(settings, heartbeat);
            heartbeat?.Beat();
            return problem ?? Airtime(settings.Air, settings.BlockSeconds) ?? PinRules.FindProblem(settings);
        }

        private static SettingsProblem? Controller(DeviceSettings s)
            => Require.Within((int)s.Solver, 0, 1, "controller.solver", "must be sca or exact")
                ?? Require.Range(s.CoherenceBlocks, 1, DeviceSettings.MaxCoherenceBlocks,
                    "controller.coherence_blocks", "1 to 10000")
                ?? Require.Range(s.LifetimeBlocks, 1, DeviceSettings.MaxLifetimeBlocks,
                    "controller.lifetime_blocks", "1 to 20000")
                ?? Require.Range(s.Tags, 1, DeviceSettings.MaxTags, "controller.tags", "1 to 8");

        private static SettingsProblem? Frame(DeviceSettings s)
            => Require.Range(s.Subframes, 1, Link.MaxSubframes, "link.subframes", "1 to 1000")
                ?? Require.Range(s.BlockSeconds, 1e-5, 60, "link.block", "10 us to 60 s")
                ?? Require.Range(s.BandwidthHz, 1, 1e9, "link.bandwidth", "1 Hz to 1 GHz")
                ?? Require.Range(s.NoiseWatts, 1e-21, 1, "link.noise", "-180 dBm to 30 dBm")
                ?? Require.Range(s.CodeGapDb, 0, 30, "link.code_gap_db", "0 to 30 dB");

        private static SettingsProblem? Airtime(AirRules air, double blockSeconds)
        {
            const double hour = 3600;

            // An on-time of zero means no limit.
            double leastOnTime = air.MaxOnSeconds == 0 ? 0 : blockSeconds;
            return Require.Range(air.MaxOnSeconds, leastOnTime, hour, "air.max_on_time", "one block to 3600 s")
                ?? Require.Range(air.MinOffSeconds, 0, hour, "air.min_off_time", "0 to 3600 s")
                ?? Require.Range(air.DutyCycle, 0, 1, "air.duty_cycle", "0 to 100%")
                ?? Require.Range(air.DutyWindowSeconds, 0, hour, "air.duty_window", "0 to 3600 s")
                ?? Require.That(!air.AreSet || air.BurstBlocks(blockSeconds) >= 1,
                    "air.duty_cycle", "leaves less than one block of air.duty_window; lengthen that")
                ?? Require.That(air.AreSet || air.MinOffSeconds == 0,
                    "air.min_off_time", "needs air.max_on_time or air.duty_cycle");
        }
    }
}
