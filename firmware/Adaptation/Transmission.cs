namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// What link adaptation must remember of a schedule until its outcome comes: its payload, and the margins that it
    /// truly had. They are packed into a long, since a struct would allocate on nanoCLR. Zero is a probe, or silence.
    /// </summary>
    internal static class Transmission
    {
        /// <summary>With no other bits set, its outcome says nothing of any margin.</summary>
        public const long PayloadMask = (1 << HapShift) - 1;

        public const int HapShift = 24;
        public const int ReceiverShift = HapShift + MarginBits;
        public const int EnergyShift = ReceiverShift + MarginBits;

        /// <summary>It had the extra margin of a <see cref="RetryChain"/>.</summary>
        public const long RateRetry = 1L << (EnergyShift + MarginBits);
        public const long EnergyRetry = 2 * RateRetry;

        private const int MarginBits = 12;
        private const int MarginMask = (1 << MarginBits) - 1;
        private const double UnitsPerDb = 32;
        private const double LeastDb = -16;

        /// <summary>A margin beyond the range, which is 128 dB, becomes its nearer end.</summary>
        public static long Pack(double marginDb, int shift)
        {
            double units = (marginDb - (LeastDb - 0.5 / UnitsPerDb)) * UnitsPerDb;
            return (long)(units < MarginMask ? units > 1 ? units : 1 : MarginMask) << shift;
        }

        public static double MarginDb(long transmission, int shift)
            => ((transmission >> shift) & MarginMask) / UnitsPerDb + LeastDb;
    }
}
