using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Exact
{
    /// <summary>P ≥ Pmax, where both phases send at the peak. Above half, both rates are linear in M.</summary>
    internal static class FullPowerSplit
    {
        /// <summary>Keeps the best split above half. Returns false if the optimum may lie below half.</summary>
        public static bool Try(SplitProblem problem, SplitSearch search)
        {
            // RSR = M·toHap, and RD = M·direct + N·relayGain.
            int subframes = problem.Subframes;
            double x = problem.MaxX;
            double direct = Numerics.Log1P(problem.DirectSnr * x);
            double toHap = Numerics.Log1P(problem.ToHapSnr * x);
            double relayGain = Numerics.Log1P(problem.RelaySnr * problem.MaxWatts / (1 + problem.DirectSnr * x));
            if (direct >= relayGain)
            {
                // RD rises all the way.
                search.Offer(subframes, x, subframes * direct);
                return true;
            }

            // RSR binds and rises up to the crossing. After it RD binds and falls.
            int crossing = (int)(subframes * relayGain / (relayGain + toHap - direct));
            bool aboveHalf = 2 * crossing >= subframes;
            int after = subframes / 2 + 1;
            if (aboveHalf)
            {
                after = crossing < subframes ? crossing + 1 : subframes;
            }

            search.Offer(after, x, after * direct + (subframes - after) * relayGain);
            if (aboveHalf)
            {
                search.Offer(after - 1, x, (after - 1) * toHap);
            }

            return aboveHalf;
        }
    }
}
