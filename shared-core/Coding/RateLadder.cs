using RelayBc.Core.Model;

namespace RelayBc.Core.Coding
{
    /// <summary>
    /// The rates that a tag has, slowest first, and what each needs of the two hops. A rate is called by its rung.
    /// </summary>
    internal abstract class RateLadder
    {
        public const int MaxRungs = 31;

        /// <summary>In place of an SNR that no relay can reach.</summary>
        public const double Unreachable = 1e200;

        /// <summary>The spectral efficiency.</summary>
        public readonly double[] BitsPerSymbol;

        /// <summary>The SNR of a symbol that the HAP needs, or the receiver on the direct link alone.</summary>
        public readonly double[] NeededSnr;

        /// <summary>The largest β that the tag has for it.</summary>
        public readonly double[] MaxReflection;

        /// <summary>What the schedule calls it. Listed rates have no name but their payload.</summary>
        public readonly int[] McsOf;

        /// <summary>The bits of each block that are not payload.</summary>
        public readonly int OverheadBits;

        protected RateLadder(int rungs, int overheadBits)
        {
            BitsPerSymbol = new double[rungs];
            NeededSnr = new double[rungs];
            MaxReflection = new double[rungs];
            McsOf = new int[rungs];
            OverheadBits = overheadBits;
        }

        /// <summary>The SNR beyond which the relay's constellation would carry no more, by Shannon's bound.</summary>
        protected virtual double MaxRelaySnr => Unreachable;

        /// <summary>
        /// Turns a link into the one that the paper's solvers should see: the noise is raised by the fastest rung's
        /// gap to Shannon's bound, and each SNR is capped at what its constellation carries.
        /// </summary>
        public void ShowToSolver(Link link, double carrierWatts)
        {
            int top = NeededSnr.Length - 1;
            if (top < 0 || carrierWatts <= link.WakeWatts)
            {
                return;
            }

            double shannonSnr = Numerics.ExpM1(BitsPerSymbol[top] * Numerics.Ln2);
            double efficiency = shannonSnr / NeededSnr[top];
            double tagCap = shannonSnr / (carrierWatts - link.WakeWatts);
            double relayCap = MaxRelaySnr / link.AverageWatts;
            link.TagToHapSnr = Numerics.Clamp(efficiency * link.TagToHapSnr, 0, tagCap);
            link.TagToReceiverSnr = Numerics.Clamp(efficiency * link.TagToReceiverSnr, 0, tagCap);
            link.HapToReceiverSnr = Numerics.Clamp(efficiency * link.HapToReceiverSnr, 0, relayCap);
        }

        /// <summary>
        /// The fastest rung that may be relayed at a power, or −1. Every slower one may be too.
        /// </summary>
        public int FastestRelayable(int m, int n, double relayWatts)
        {
            int allowed = -1;
            for (int stride = (MaxRungs + 1) / 2; stride > 0; stride /= 2)
            {
                int rung = allowed + stride;
                bool fits = rung < NeededSnr.Length && (relayWatts == 0 || relayWatts <= MaxRelayWatts(rung, m, n));
                allowed = fits ? rung : allowed;
            }

            return allowed;
        }

        /// <summary>The γRD with which the receiver decodes a rung. γSD is below the rung's own need.</summary>
        public abstract double RelaySnrNeeded(int rung, int m, int n, double directSnr);

        /// <summary>
        /// The highest P1 at which the amplifier passes the peaks of a rung and of every slower one, since a plan may
        /// fall back on any; zero if one cannot be relayed.
        /// </summary>
        public abstract double MaxRelayWatts(int rung, int m, int n);

        /// <summary>
        /// The γRD for a DFT and an MMSE combiner. With M ≤ N, SINR = γSD + γRD·N/M. Otherwise
        /// 1/(1 + SINR) = [N/(1 + γSD + γRD) + (M − N)/(1 + γSD)]/M.
        /// </summary>
        protected static double RelaySnrForMmse(double neededSnr, int m, int n, double directSnr)
        {
            if (m <= n)
            {
                return (neededSnr - directSnr) * m / n;
            }

            double errorLeft = m / (1 + neededSnr) - (m - n) / (1 + directSnr);
            return errorLeft > 1e-30 && n > 0 ? n / errorLeft - 1 - directSnr : Unreachable;
        }
    }
}
