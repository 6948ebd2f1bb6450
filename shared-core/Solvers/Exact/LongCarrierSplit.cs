using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Exact
{
    /// <summary>M &gt; N &gt; 0: finds the range of x worth searching, and a start within it.</summary>
    internal static class LongCarrierSplit
    {
        /// <inheritdoc cref="SplitRates.Try"/>
        public static bool Try(SplitProblem problem, SplitSearch search, int m, int n)
        {
            // C1 and C6: all the energy in the carrier would give x = allX, and the peak may allow less.
            double allX = problem.Energy / m - problem.WakeWatts;
            double mostX = allX < problem.MaxX ? allX : problem.MaxX;

            // To beat the incumbent, RSR needs this x. One evaluation there prunes most splits.
            bool mayPrune = search.IncumbentSplit > 0;
            double x = mayPrune ? Numerics.ExpM1(search.IncumbentNats / m) / problem.ToHapSnr : search.StartX;
            if (x > mostX)
            {
                if (mayPrune)
                {
                    return search.IncumbentSplit > m;
                }

                x = mostX;
            }

            double ratio = (double)m / n;
            double leastX = problem.RelaySnr > problem.DirectSnr ? BestXForReceiver(problem, ratio, allX) : mostX;
            if (x <= leastX)
            {
                // Below the x that is best for RD, both rates only fall.
                leastX = leastX < mostX ? leastX : mostX;
                x = leastX;
                mayPrune = false;
            }

            return RateBalance.Solve(problem, search, m, ratio, allX, x, leastX, mostX, mayPrune);
        }

        /// <summary>
        /// RD rises with x until P1 leaves its peak, and then until dRD/dx = 0, which is linear in x.
        /// </summary>
        private static double BestXForReceiver(SplitProblem problem, double ratio, double allX)
        {
            double b = problem.DirectSnr;
            double c = problem.RelaySnr;
            double k = c * ratio;
            double relayLeavesPeak = allX - problem.MaxWatts / ratio;
            bool stillRises = b * (allX * (k - c) - relayLeavesPeak * (k - b)) > c - b;
            return stillRises ? (b * allX * (k - c) - c + b) / (b * (k - b)) : relayLeavesPeak;
        }
    }
}
