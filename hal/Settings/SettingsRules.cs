using RelayBc.Core;
using RelayBc.Core.Model;
using RelayBc.Hal.Board;

namespace RelayBc.Hal.Settings
{
    /// <summary>The one validation of settings, run by the desktop on a profile and again by the device.</summary>
    internal static class SettingsRules
    {
        /// <summary>
        /// Returns the first broken rule, starting with the profile's key for it and a space; or null.
        /// </summary>
        public static string? FindProblem(DeviceSettings settings, IHeartbeat? heartbeat = null)
        {
            heartbeat?.Beat();
            string? problem = Controller(settings) ?? Frame(settings) ?? PowerRules.FindProblem(settings);
            heartbeat?.Beat();
            problem ??= TagRules.FindProblem(settings) ?? ModemRules.FindProblem(settings);
            heartbeat?.Beat();
            problem ??= HarvesterRules.FindProblem(settings, heartbeat);
            heartbeat?.Beat();
            return problem ?? Airtime(settings.Air, settings.BlockSeconds) ?? PinRules.FindProblem(settings);
        }

        private static string? Controller(DeviceSettings s)
            => Require.Range((int)s.Solver, 0, 1, "controller.solver must be sca or exact")
                ?? Require.Range(s.CoherenceBlocks, 1, DeviceSettings.MaxCoherenceBlocks,
                    "controller.coherence_blocks must be from 1 to 10000")
                ?? Require.Range(s.LifetimeBlocks, 1, DeviceSettings.MaxLifetimeBlocks,
                    "controller.lifetime_blocks must be from 1 to 20000")
                ?? Require.Range(s.Tags, 1, DeviceSettings.MaxTags, "controller.tags must be from 1 to 8");

        private static string? Frame(DeviceSettings s)
            => Require.Range(s.Subframes, 1, Link.MaxSubframes, "link.subframes must be from 1 to 1000")
                ?? Require.Range(s.BlockSeconds, 1e-5, 60, "link.block must be from 10 us to 60 s")
                ?? Require.Range(s.BandwidthHz, 1, 1e9, "link.bandwidth must be from 1 Hz to 1 GHz")
                ?? Require.Range(s.NoiseWatts, 1e-21, 1, "link.noise must be from -180 dBm to 30 dBm")
                ?? Require.Range(s.CodeGapDb, 0, 30, "link.code_gap_db must be from 0 to 30 dB");

        private static string? Airtime(AirRules air, double blockSeconds)
        {
            const double hour = 3600;
            bool isOnTimeValid = air.MaxOnSeconds == 0 || Numerics.IsWithin(air.MaxOnSeconds, blockSeconds, hour);
            return Require.That(isOnTimeValid, "air.max_on_time must be from one block to 3600 s")
                ?? Require.Range(air.MinOffSeconds, 0, hour, "air.min_off_time must be from 0 to 3600 s")
                ?? Require.Range(air.DutyCycle, 0, 1, "air.duty_cycle must be from 0 to 100%")
                ?? Require.Range(air.DutyWindowSeconds, 0, hour, "air.duty_window must be from 0 to 3600 s")
                ?? Require.That(!air.AreSet || air.BurstBlocks(blockSeconds) >= 1,
                    "air.duty_cycle leaves less than one block of air.duty_window; lengthen that")
                ?? Require.That(air.AreSet || air.MinOffSeconds == 0,
                    "air.min_off_time needs air.max_on_time or air.duty_cycle");
        }
    }
}
