using System;

namespace RelayBc.Core
{
    /// <summary>
    /// Theorem 1's N×M matrix, as the corner of a DFT matrix: G[n,m] = exp(−2πi·n·m/max(M,N))/√M.
    /// G·Gᴴ = I when M ≥ N, and Gᴴ·G = (N/M)·I when M &lt; N.
    /// </summary>
    public static class LinearMapping
    {
        /// <summary>The magnitude of every entry.</summary>
        public static double Scale(int carrierSubframes) => 1 / Math.Sqrt(carrierSubframes);

        /// <summary>The phase of G[row, column], in radians. Rows and columns count from zero.</summary>
        public static double Phase(int carrierSubframes, int relaySubframes, int row, int column)
        {
            int size = carrierSubframes > relaySubframes ? carrierSubframes : relaySubframes;
            return -2 * Math.PI * (row * column % size) / size;
        }
    }
}
