using RelayBc.Core.Hardware;

namespace RelayBc.Hal.Settings
{
    /// <summary>The rules of a profile's [power] table.</summary>
    internal static class PowerRules
    {
        public static SettingsProblem? FindProblem(DeviceSettings s) => Limits(s) ?? Steps(s) ?? Levels(s);

        private static SettingsProblem? Limits(DeviceSettings s)
            => Require.Range(s.MaxWatts, 1e-6, 2000, "power.max", "1 uW to 2 kW")
                ?? Require.Range(s.AverageWatts, 1e-6, 2000, "power.average", "1 uW to 2 kW")
                ?? Require.Range(s.MinWatts, 0, s.MaxWatts, "power.min", "0 to power.max")
                ?? Require.Within(s.MinWatts, 0, s.Subframes * s.AverageWatts,
                    "power.min", "is more than the energy of a block allows for one subframe")
                ?? Require.Range(s.RelayBackOffDb, 0, 20, "power.relay_backoff", "0 to 20 dB")
                ?? Require.Range(s.PowerStepDb, 0, 30, "power.step", "0 to 30 dB");

        private static SettingsProblem? Steps(DeviceSettings s)
        {
            if (s.PowerStepDb == 0)
            {
                return null;
            }

            const double mostLevels = PowerGrid.MaxLevels + 0.5;
            return Require.Within(s.PowerStepDb, 0.01, 30, "power.step", "must be 0, or at least 0.01 dB")
                ?? Require.Within(s.MinWatts, 1e-5, s.MaxWatts,
                    "power.min", "must be at least 10 uW when power is in steps")
                ?? Require.Within(PowerGrid.CountLevels(s.MaxWatts, s.MinWatts, s.PowerStepDb), 0, mostLevels,
                    "power.step", "gives more than 512 levels");
        }

        private static SettingsProblem? Levels(DeviceSettings s)
        {
            double[] levels = s.PowerLevels;
            if (levels.Length == 0)
            {
                return null;
            }

            bool hasSteps = s.PowerStepDb != 0 || s.MinWatts != 0;
            SettingsProblem? problem =
                Require.That(levels.Length <= PowerGrid.MaxListedLevels, "power.levels", "must list at most 64 powers")
                ?? Require.That(!hasSteps, "power.levels", "cannot go with power.step or power.min");
            for (int i = 0; problem == null && i < levels.Length; i++)
            {
                double least = i == 0 ? 1e-5 : levels[i - 1] * 1.001 + 3e-6;
                problem = Require.Range(levels[i], least, 2000,
                    "power.levels", "10 uW to 2 kW, each 0.1% and 3 uW above the one before");
            }

            return problem
                ?? Require.Within(levels[0], 0, s.MaxWatts, "power.levels", "has none within power.max")
                ?? Require.Within(levels[0], 0, s.Subframes * s.AverageWatts,
                    "power.levels", "has none that the energy of a block allows for one subframe");
        }
    }
}
