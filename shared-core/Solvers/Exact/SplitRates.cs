using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Exact
{
    /// <summary>Finds the best rate at a split M by the case that it falls in, and keeps the best split.</summary>
    /// <remarks>
    /// The cases are static and are handed their state, since on nanoCLR a field of an argument costs one instruction
    /// less than a field of a field.
    /// </remarks>
    internal sealed class SplitRates
    {
        public readonly SplitProblem Problem = new SplitProblem();
        public readonly SplitSearch Search = new SplitSearch();

        public double BestNats => Search.BestNats;

        /// <summary>Starts on a link, and returns the largest M at which the tag can be woken.</summary>
        public int Begin(Link link)
        {
            Search.BestNats = 0;
            return Problem.Set(link);
        }

        /// <summary>
        /// Starts the search for one peak. The first of two never lies beyond a long carrier at which RD alone binds.
        /// </summary>
        public void Seek(bool firstOfTwo)
        {
            Search.FirstOfTwo = firstOfTwo;
            Search.IncumbentNats = 0;
            Search.IncumbentSplit = 0;
        }

        /// <summary>
        /// Keeps a split if it is the best so far, and returns whether the peak that is sought lies at a larger one.
        /// </summary>
        public bool Try(int m)
        {
            SplitProblem problem = Problem;
            int n = problem.Subframes - m;
            return m <= n || problem.RelaySnr <= 0
                ? ShortCarrierSplit.Try(problem, Search, m, n)
                : LongCarrierSplit.Try(problem, Search, m, n);
        }

        /// <summary>M = L on the average power: the direct link alone.</summary>
        public void TryWholeBlock()
        {
            SplitProblem problem = Problem;
            double allX = problem.Energy / problem.Subframes - problem.WakeWatts;
            double x = allX < problem.MaxX ? allX : problem.MaxX;
            Search.Offer(problem.Subframes, x, problem.Subframes * Numerics.Log1P(problem.DirectSnr * x));
        }

        /// <summary>Writes the best split.</summary>
        public void Finish(Link link, Allocation result)
        {
            SplitSearch search = Search;
            if (search.BestNats > 0)
            {
                // Below the peak, P0 is cut by 1e-14 of itself, so that its rounding cannot use up a tiny P1's energy.
                double x = search.BestX;
                double carrierWatts = x >= Problem.MaxX ? link.MaxWatts : (link.WakeWatts + x) * (1 - 1e-14);
                result.Complete(link, search.BestSplit, carrierWatts, relays: Problem.RelaySnr > 0);
            }
            else
            {
                result.SetIdle();
            }
        }
    }
}
