// Written by `relaybc mcs-table --errors 400 --seed 1 --source FILE`. Run that again instead of editing this.
namespace RelayBc.Core.Coding
{
    /// <summary>
    /// The SNR of a symbol at which the modem loses a share of its blocks, with channels estimated from pilots.
    /// A row has the code rates 1/3, 1/2, 2/3, 3/4, 5/6, 7/8, 1.
    /// With one symbol in a sample the SNR is that of a single hop. With more it is the relay's, after a
    /// perfect first hop and with no direct link.
    /// </summary>
    internal static class MeasuredSnr
    {
        /// <summary>The tag's symbols in the measured blocks, to the nearest whole relayed sample.</summary>
        public const int Symbols = 64;

        public const double UnitsPerDb = 100;

        public static short[] AtTenPercent() => new short[]
        {
            -16, 187, 367, 476, 578, 640, 966, // OOK
            -265, -108, 56, 155, 253, 316, 636, // BPSK
            18, 214, 387, 481, 577, 648, 976, // BPSK, 2 in a sample
            307, 598, 875, 1012, 1149, 1240, 1567, // BPSK, 3 in a sample
            604, 880, 1087, 1196, 1302, 1371, 1645, // BPSK, 4 in a sample
            792, 1164, 1448, 1627, 1794, 1867, 2194, // BPSK, 5 in a sample
            1099, 1464, 1701, 1794, 1919, 1972, 2269, // BPSK, 6 in a sample
            1319, 1688, 2003, 2173, 2365, 2479, 2774, // BPSK, 7 in a sample
            1592, 2011, 2275, 2399, 2516, 2581, 2842, // BPSK, 8 in a sample
            -8, 215, 387, 485, 580, 647, 1025, // QPSK
            566, 874, 1078, 1192, 1294, 1359, 1713, // QPSK, 2 in a sample
            1058, 1435, 1679, 1792, 1915, 1975, 2319, // QPSK, 3 in a sample
            1482, 1995, 2241, 2383, 2505, 2577, 2911, // QPSK, 4 in a sample
            495, 778, 1017, 1137, 1252, 1318, 1766, // 16-QAM
            1288, 1791, 2102, 2264, 2411, 2495, 2972, // 16-QAM, 2 in a sample
        };

        public static short[] AtOnePercent() => new short[]
        {
            129, 320, 495, 592, 700, 770, 1142, // OOK
            -71, 26, 179, 267, 373, 437, 818, // BPSK
            180, 352, 517, 607, 716, 776, 1143, // BPSK, 2 in a sample
            492, 774, 1048, 1181, 1317, 1415, 1760, // BPSK, 3 in a sample
            796, 1035, 1232, 1334, 1448, 1525, 1840, // BPSK, 4 in a sample
            1036, 1361, 1656, 1832, 1995, 2063, 2405, // BPSK, 5 in a sample
            1362, 1654, 1870, 1959, 2081, 2140, 2453, // BPSK, 6 in a sample
            1599, 1910, 2223, 2399, 2594, 2724, 2999, // BPSK, 7 in a sample
            1924, 2240, 2457, 2581, 2699, 2774, 3047, // BPSK, 8 in a sample
            156, 352, 519, 607, 694, 753, 1181, // QPSK
            728, 1007, 1199, 1301, 1410, 1467, 1877, // QPSK, 2 in a sample
            1264, 1586, 1807, 1923, 2044, 2110, 2495, // QPSK, 3 in a sample
            1740, 2165, 2394, 2521, 2638, 2714, 3094, // QPSK, 4 in a sample
            635, 912, 1137, 1262, 1368, 1427, 1920, // 16-QAM
            1477, 1960, 2249, 2411, 2552, 2618, 3140, // 16-QAM, 2 in a sample
        };
    }
}
