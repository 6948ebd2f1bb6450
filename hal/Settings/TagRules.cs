using System;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;
using RelayBc.Hal.Protocol;

namespace RelayBc.Hal.Settings
{
    /// <summary>The rules of a profile's [tag] table.</summary>
    internal static class TagRules
    {
        public static SettingsProblem? FindProblem(DeviceSettings s)
            => Reflection(s.ReflectionStates)
                ?? Rates(s.Rates)
                ?? Require.Range(s.CircuitWatts, 0, 1, "tag.circuit", "0 to 1 W")
                ?? Require.Range(s.WakeSeconds, 0, 10, "tag.wake_time", "0 to 10 s")
                ?? Require.Range(s.ColdStartSeconds, 0, 10, "tag.cold_start", "0 to 10 s");

        private static SettingsProblem? Reflection(double[] states)
        {
            bool isCountValid = states.Length != 1 && states.Length <= ReflectionGrid.MaxStates;
            SettingsProblem? problem = Require.That(isCountValid, "tag.beta_states", "must list from 2 to 64 values");
            for (int i = 0; problem == null && i < states.Length; i++)
            {
                double least = i == 0 ? 0 : states[i - 1] + 1e-4;
                problem = Require.Range(states[i], least, 1,
                    "tag.beta_states", "0 to 1, each at least 0.0001 above the one before");
            }

            bool hasOnlyEnds = states.Length == 2 && states[0] == 0 && states[1] == 1;
            return problem ?? Require.That(!hasOnlyEnds,
                "tag.beta_states", "needs a value between 0 and 1, at which the tag both reflects and harvests");
        }

        private static SettingsProblem? Rates(double[] pairs)
        {
            bool isCountValid = pairs.Length % 2 == 0 && pairs.Length <= 2 * ListedRates.MaxRates;
            SettingsProblem? problem = Require.That(isCountValid, "tag.rates", "must list at most 16 pairs");
            for (int i = 0; problem == null && i < pairs.Length; i += 2)
            {
                double bitsPerSymbol = pairs[i];
                double snrDb = pairs[i + 1];
                double leastDb = i == 0 ? -30 : pairs[i - 1];

                // An eighth is what the tag's command can tell apart.
                double slowest = i == 0 ? 0.01 : pairs[i - 2] + 1 / Schedule.RateUnits;
                problem = Require.Range(bitsPerSymbol, slowest, 30,
                    "tag.rates", "0.01 to 30 bits a symbol, each at least 1/8 above the one before")
                    ?? Require.Within(snrDb, leastDb, 120,
                        "tag.rates", "must need from -30 to 120 dB, and no less for a faster rate")
                    ?? Require.Within(snrDb + 1e-3, ShannonDb(bitsPerSymbol), 121,
                        "tag.rates", "has an SNR below Shannon's bound; give the SNR of a symbol, not Eb/N0");
            }

            return problem;
        }

        private static double ShannonDb(double bitsPerSymbol)
            => Math.Log(Numerics.ExpM1(bitsPerSymbol * Numerics.Ln2)) / Numerics.NatsPerDb;
    }
}
