using RelayBc.Core.Hardware;
using RelayBc.Hal.Board;

namespace RelayBc.Hal.Settings
{
    /// <summary>The rules of a profile's [harvester] table.</summary>
    internal static class HarvesterRules
    {
        private const string PointCountRule = "must list from 2 to 32 pairs";

        public static SettingsProblem? FindProblem(DeviceSettings s, IHeartbeat? heartbeat)
        {
            Harvester harvester = s.Harvester;
            return Require.Within((int)harvester.Model, 0, 2, "harvester.model", "must be linear, logistic or table")
                ?? Require.Range(harvester.SensitivityWatts, 0, 1, "harvester.sensitivity", "0 to 1 W")
                ?? Require.That(harvester.Table.Length <= 2 * Harvester.MaxTablePoints,
                    "harvester.points", PointCountRule)
                ?? Curve(harvester, heartbeat)
                ?? Require.That(s.CircuitWatts <= harvester.Yield(Harvester.MaxInputWatts),
                    "tag.circuit", "is more than the harvester can ever yield");
        }

        private static SettingsProblem? Curve(Harvester harvester, IHeartbeat? heartbeat) => harvester.Model switch
        {
            HarvesterModel.Linear => Linear(harvester),
            HarvesterModel.Logistic => Logistic(harvester, heartbeat),
            _ => Table(harvester.Table),
        };

        private static SettingsProblem? Linear(Harvester harvester)
            => Require.Within(harvester.Efficiency, 1e-6, 1, "harvester.efficiency",
                "must be above 0 and at most 1: a harvester cannot yield more than it receives");

        private static SettingsProblem? Logistic(Harvester harvester, IHeartbeat? heartbeat)
            => Require.Range(harvester.SaturationWatts, 1e-12, 100, "harvester.saturation", "1 pW to 100 W")
                ?? Require.Range(harvester.SteepnessPerWatt, 1e-3, 1e12,
                    "harvester.steepness_per_watt", "0.001 to 1e12")
                ?? Require.Range(harvester.MidpointWatts, 0, 100, "harvester.midpoint", "0 to 100 W")
                ?? Require.That(!ExceedsInput(harvester, heartbeat),
                    "harvester.saturation", "with this steepness and midpoint yields more than it receives");

        private static SettingsProblem? Table(double[] table)
        {
            SettingsProblem? problem = Require.That(table.Length >= 4, "harvester.points", PointCountRule);
            for (int i = 0; problem == null && i + 1 < table.Length; i += 2)
            {
                double input = table[i];
                double output = table[i + 1];
                double leastInput = i == 0 ? 0 : table[i - 2] * (1 + 1e-9) + 1e-18;
                double leastOutput = i == 0 ? 0 : table[i - 1];
                problem = Require.Within(input, leastInput, 100,
                    "harvester.points", "must have rising inputs, up to 100 W")
                    ?? Require.Within(output, leastOutput, 100, "harvester.points", "must have outputs that never fall")
                    ?? Require.That(output <= input,
                        "harvester.points", "has a point that yields more than it receives");
            }

            return problem;
        }

        /// <summary>Whether a logistic curve yields more than its input, at steps of 1% down from saturation.</summary>
        private static bool ExceedsInput(Harvester harvester, IHeartbeat? heartbeat)
        {
            double input = harvester.SaturationWatts;
            for (int step = 0; step < 1400; step++)
            {
                if (step % 50 == 0)
                {
                    heartbeat?.Beat();
                }

                if (harvester.Yield(input) > input)
                {
                    return true;
                }

                input *= 0.99;
            }

            return false;
        }
    }
}
