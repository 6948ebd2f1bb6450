namespace RelayBc.Core.Coding
{
    /// <summary>The values are on the wire and in stored settings, so they never change.</summary>
    internal enum TagModulation
    {
        Ook = 1,
        Bpsk = 2,
        Qpsk = 3,
        Qam16 = 4,
    }

    /// <summary>How the relay's matrix G turns the tag's symbols into samples.</summary>
    internal enum MappingKind
    {
        Dft = 0,
        Layered = 1,
    }

    /// <summary>
    /// A modulation and coding scheme (MCS), as the number that is sent: 16 times the modulation, plus the code rate.
    /// The code rates 0 to 6 are 1/3, 1/2, 2/3, 3/4, 5/6, 7/8 and no code.
    /// </summary>
    internal static class Mcs
    {
        /// <summary>In a probe, and from a profile that has no modem.</summary>
        public const int None = 0;

        public const int CodeRates = 7;
        public const int CrcBits = 16;

        // Every code rate is a whole number of 24ths.
        private const int RateDenominator = 24;

        public static int Of(TagModulation modulation, int codeRate) => ((int)modulation << 4) | codeRate;

        public static TagModulation ModulationOf(int mcs) => (TagModulation)(mcs >> 4);

        public static int CodeRateOf(int mcs) => mcs & 15;

        /// <summary>A modulation's bit in a set of them.</summary>
        public static int FlagOf(TagModulation modulation) => 1 << (int)modulation;

        public static int CodedBitsPerSymbol(TagModulation modulation) => modulation switch
        {
            TagModulation.Qam16 => 4,
            TagModulation.Qpsk => 2,
            _ => 1,
        };

        /// <summary>The spectral efficiency: the bits of payload and CRC in a symbol.</summary>
        public static double BitsPerSymbol(int mcs)
            => (double)(CodedBitsPerSymbol(ModulationOf(mcs)) * RateNumerator(CodeRateOf(mcs))) / RateDenominator;

        /// <summary>The information bits in so many symbols. Below 1, the block is too short for this MCS.</summary>
        public static int PayloadBits(int mcs, int symbols)
            => symbols * CodedBitsPerSymbol(ModulationOf(mcs)) * RateNumerator(CodeRateOf(mcs)) / RateDenominator
                - CrcBits;

        /// <summary>
        /// The largest β. No symbol reflects more than arrives, and these have peaks above their mean.
        /// </summary>
        public static double MaxReflection(TagModulation modulation) => modulation switch
        {
            TagModulation.Ook => 1 / 2.0,
            TagModulation.Qam16 => 1 / 1.8,
            _ => 1,
        };

        /// <summary>
        /// Of several modulations that give the same payload the first in this order is sent, so a radio that is told
        /// only the payload can tell the MCS. The rank is from 0 to 3.
        /// </summary>
        public static TagModulation Preferred(int rank) => rank switch
        {
            0 => TagModulation.Qpsk,
            1 => TagModulation.Bpsk,
            2 => TagModulation.Qam16,
            _ => TagModulation.Ook,
        };

        private static int RateNumerator(int codeRate) => codeRate switch
        {
            0 => 8,
            1 => 12,
            2 => 16,
            3 => 18,
            4 => 20,
            5 => 21,
            _ => RateDenominator,
        };
    }
}
