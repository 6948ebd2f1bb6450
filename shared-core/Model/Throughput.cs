using RelayBc.Core.Model;

namespace RelayBc.Core
{
    /// <summary>The paper's rates, under the optimal linear mapping.</summary>
    public static class Throughput
    {
        /// <summary>
        /// Bits per block: (Ts·W/L)·max(RSD, min(RSR, RD)). The allocation is taken to pass <see cref="Guard"/>.
        /// </summary>
        public static double Bits(Link link, Allocation allocation) => link.BitsPerNat * Nats(
            link,
            m: allocation.CarrierSubframes,
            n: allocation.RelaySubframes,
            x: allocation.Reflection * allocation.CarrierWatts,
            allocation.RelayWatts);

        /// <summary>The rate in nat-subframes, for a split that need not be whole, and x = β·P0.</summary>
        internal static double Nats(Link link, double m, double n, double x, double relayWatts)
        {
            // RD is never below RSD, so RSD wins exactly when d ≥ g.
            if (link.TagToReceiverSnr >= link.TagToHapSnr)
            {
                return Combined(link, m, n, x, 0);
            }

            double toHap = ToHap(link, m, x);
            double combined = Combined(link, m, n, x, relayWatts);
            return toHap < combined ? toHap : combined;
        }

        /// <summary>RSR = M·ln(1+γSR).</summary>
        internal static double ToHap(Link link, double m, double x) => m * Numerics.Log1P(link.TagToHapSnr * x);

        /// <summary>RD = M·ln(1+γSD) + K·ln(1 + (N/K)·γRD/(1+γSD)), K = min(M, N). With P1 = 0 it is RSD.</summary>
        internal static double Combined(Link link, double m, double n, double x, double relayWatts)
        {
            double direct = link.TagToReceiverSnr * x;
            double relayed = link.HapToReceiverSnr * relayWatts;
            if (m >= n)
            {
                return m * Numerics.Log1P(direct) + n * Numerics.Log1P(relayed / (1 + direct));
            }

            return m > 0 ? m * Numerics.Log1P(direct + relayed * n / m) : 0;
        }
    }
}
