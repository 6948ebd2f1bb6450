using System;

namespace RelayBc.Core.Solvers.Exact
{
    /// <summary>What is known in closed form of where the peaks in M lie.</summary>
    internal static class RateShape
    {
        /// <summary>A first split and x to try, from the optimum at high SNR. A poor guess costs only time.</summary>
        public static int GuessSplit(SplitProblem problem, SplitSearch search)
        {
            double wake = problem.WakeWatts;
            double average = problem.Energy / problem.Subframes;

            // With no relay to feed, RSR is largest near this x.
            double x = Math.Sqrt(2 * wake / problem.ToHapSnr) + 0.3 * wake;
            if (x > problem.MaxX)
            {
                x = problem.MaxX;
            }

            // A tag that is hard to wake needs fewer, stronger subframes.
            double affordableShare = 1;
            if (wake + x > average)
            {
                affordableShare = average / (wake + x);
            }
            else
            {
                x = average - wake;
            }

            // Otherwise the split is near where RSR = RD, which moves only with the logarithm of the powers.
            double y = 1 + problem.DirectSnr * x;
            double relayGain = Math.Log(1 + problem.RelaySnr * x / y);
            double hapLead = Math.Log((1 + problem.ToHapSnr * x) / y);
            double share = relayGain / (relayGain + hapLead + 1e-30);
            if (share > affordableShare)
            {
                share = affordableShare;
            }
            else if (share < 0.5)
            {
                share = 0.5;
            }

            search.StartX = x * 1.3;
            return (int)(problem.Subframes * share);
        }

        /// <summary>
        /// Whether F(M), the best RD with RSR set aside, is convex at a split above half. It is convex, then concave.
        /// </summary>
        public static bool IsConvexAt(SplitProblem problem, int m)
        {
            double b = problem.DirectSnr;
            double c = problem.RelaySnr;
            int n = problem.Subframes - m;
            double denominator = c * m - b * n;
            double budget = m + b * (problem.Energy - m * problem.WakeWatts);

            // At RD's stationary point, P1 = (c − b)·budget/(b·denominator)
            // and y = c·budget·(M − N)/(M·denominator).
            bool relayAtPeak = (c - b) * budget > problem.MaxWatts * b * denominator;
            if (relayAtPeak)
            {
                return true;
            }

            // With both powers free, F″ has the sign of P1·√(M/(M − N)) − P.
            double averageByRelay = b * problem.Energy * denominator / (budget * (c - b) * problem.Subframes);
            bool carrierBelowPeak = c * budget * (m - n) < (1 + b * problem.MaxX) * m * denominator;
            return carrierBelowPeak && averageByRelay * averageByRelay * (m - n) < m;
        }
    }
}
