using System;

namespace RelayBc.Core.Model
{
    /// <summary>Arithmetic that stays right on nanoCLR, where an ESP32's Math is single precision.</summary>
    internal static class Numerics
    {
        public const double Ln2 = 0.6931471805599453;

        /// <summary>ln(10)/10.</summary>
        public const double NatsPerDb = 0.23025850929940458;

        /// <summary>ln(1+x) for x ≥ 0. A Padé form takes over where 1+x would lose x's digits.</summary>
        public static double Log1P(double x) => x > 0.004 ? Math.Log(1 + x) : x * (6 + x) / (6 + 4 * x);

        /// <summary>e^x − 1 for x ≥ 0, with a Padé form for a small x.</summary>
        public static double ExpM1(double x) => x > 0.004 ? Math.Exp(x) - 1 : x * (6 + x) / (6 - 2 * x);

        /// <summary>A range check that refuses NaN, which on nanoCLR passes some comparisons.</summary>
        public static bool IsWithin(double value, double least, double most)
            => !double.IsNaN(value) && value >= least && value <= most;

        public static double Clamp(double value, double least, double most)
            => value < least ? least : value > most ? most : value;
    }
}
