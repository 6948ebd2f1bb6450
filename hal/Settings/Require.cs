using RelayBc.Core.Model;

namespace RelayBc.Hal.Settings
{
    /// <summary>Each check gives null if it holds and a problem if not, so that checks chain with ??.</summary>
    internal static class Require
    {
        public static SettingsProblem? That(bool holds, string key, string complaint)
            => holds ? null : new SettingsProblem(key, complaint);

        /// <summary>A key's range, which <paramref name="range"/> gives in the user's units, as "0 to 1 W".</summary>
        public static SettingsProblem? Range(double value, double least, double most, string key, string range)
            => Numerics.IsWithin(value, least, most)
                ? null
                : new SettingsProblem(key, "must be from " + range, isOutOfRange: true);

        /// <summary>Any other rule that bounds a number, with a complaint of its own.</summary>
        public static SettingsProblem? Within(double value, double least, double most, string key, string complaint)
            => Numerics.IsWithin(value, least, most) ? null : new SettingsProblem(key, complaint);
    }
}
