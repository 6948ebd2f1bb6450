using RelayBc.Core.Coding;
using RelayBc.Core.Model;

namespace RelayBc.Hal.Settings
{
    /// <summary>The rules of a profile's [modem] table.</summary>
    internal static class ModemRules
    {
        // The longest block whose payload still fits a schedule, with room to spare.
        private const double MaxSymbols = 1e6;

        public static SettingsProblem? FindProblem(DeviceSettings s)
        {
            int known = 2 * Mcs.FlagOf(TagModulation.Qam16) - Mcs.FlagOf(TagModulation.Ook);
            int points = s.RelayMaxPoints;
            return Require.That((s.Modulations & ~known) == 0, "modem.tag_modulations", "has one that is not known")
                ?? Require.Within((int)s.RelayMapping, 0, 1, "modem.relay_mapping", "must be dft or layered")
                ?? Require.That(points == 4 || points == 16 || points == 64 || points == 256,
                    "modem.relay_max_qam", "must be 4, 16, 64 or 256")
                ?? (s.HasModem ? WithModem(s) : WithoutModem(s));
        }

        private static SettingsProblem? WithModem(DeviceSettings s)
        {
            double symbols = s.SymbolsPerSubframe;
            return Require.That(s.Rates.Length == 0, "modem.tag_modulations", "cannot go with tag.rates")
                ?? Require.That(!s.JointDecoding, "link.receiver", "must be linear with a modem")
                ?? Require.Within(symbols * s.Subframes, 0, MaxSymbols,
                    "link.bandwidth", "gives a modem more than a million symbols in a block")
                ?? Require.That(symbols > 0.5 && Numerics.IsWithin(symbols - (int)(symbols + 0.5), -1e-6, 1e-6),
                    "link.subframes", "must cut the block into a whole number of symbols each, for a modem");
        }

        private static SettingsProblem? WithoutModem(DeviceSettings s)
            => Require.That(s.RelayMapping == MappingKind.Dft, "modem.relay_mapping", "needs modem.tag_modulations");
    }
}
