using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Exact
{
    /// <summary>
    /// The three ways in which the search for x ends when M &gt; N. Each offers the split's rate to the search over M,
    /// and returns whether the peak lies at a larger M.
    /// </summary>
    internal static class LongCarrierEnding
    {
        /// <summary>RD binds even at its best x.</summary>
        public static bool ReceiverBound(SplitProblem problem, SplitSearch search, int m, double x, double z)
        {
            double y = 1 + problem.DirectSnr * x;
            double direct = Numerics.Log1P(problem.DirectSnr * x);
            double relayGain = Numerics.Log1P(z / y);
            search.Offer(m, x, m * direct + (problem.Subframes - m) * relayGain);
            if (search.FirstOfTwo)
            {
                return false;
            }

            // One more carrier subframe costs energy, priced by the phase that is free to use more.
            double carrier = x + problem.WakeWatts;
            double energyCost = z > 0 ? (problem.RelaySnr * carrier - z) / (y + z) : problem.DirectSnr * carrier / y;
            return direct - relayGain > energyCost;
        }

        /// <summary>RSR = RD at x and z. A small relative change of x makes the energy right too.</summary>
        public static bool Balanced(
            SplitProblem problem, SplitSearch search, int m, double ratio, double x, double change, double y, double z)
        {
            double root = x + x * change;
            search.StartX = root;
            if (root >= problem.MaxX)
            {
                return AtPeakCarrier(problem, search, m);
            }

            double toHap = Numerics.Log1P(problem.ToHapSnr * x);
            double toHapByX = problem.ToHapSnr / (1 + problem.ToHapSnr * x);
            search.OfferIncumbent(m, root, m * (toHap + toHapByX * x * change));

            // Along RSR = RD the slope has the sign of ∂RSR/∂x·∂RD/∂M − ∂RD/∂x·∂RSR/∂M.
            // Both slopes of RD are times y + z here.
            double directOverRelayGain = (1 + ratio) * Numerics.Log1P(problem.DirectSnr * x) - ratio * toHap;
            double combinedByM = directOverRelayGain * (y + z) - problem.RelaySnr * (x + problem.WakeWatts) + z;
            double combinedByX = problem.DirectSnr * (1 + z / y * (1 - 1 / ratio)) - problem.RelaySnr;
            return toHapByX * combinedByM > combinedByX * toHap;
        }

        /// <summary>RSR binds with P0 at its peak, so every further carrier subframe adds rate.</summary>
        public static bool AtPeakCarrier(SplitProblem problem, SplitSearch search, int m)
        {
            search.OfferIncumbent(m, problem.MaxX, m * Numerics.Log1P(problem.ToHapSnr * problem.MaxX));
            return true;
        }
    }
}
