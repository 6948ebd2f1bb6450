using System;
using RelayBc.Core.Solvers.Exact;

namespace RelayBc.Core
{
    /// <summary>
    /// The global optimum, from one or two bisections on M. The answer does not depend on earlier calls.
    /// </summary>
    /// <remarks>
    /// The best rate T(M) has at most two peaks short of M = L: a first one, and one where the receiver's best rate is
    /// concave in M. Each is found by the sign of T's slope. docs/algorithms.md has the derivation.
    /// </remarks>
    public sealed class ExactSolver : ISolver
    {
        /// <summary>Two probes near the guess, and ten to bisect 1000 splits.</summary>
        internal const int MaxProbes = 12;

        private readonly SplitRates _rates = new SplitRates();

        /// <inheritdoc/>
        public void Solve(Link link, Allocation result)
        {
            SplitRates rates = _rates;
            int longest = rates.Begin(link);
            if (longest == 0)
            {
                result.SetIdle();
                return;
            }

            if (rates.Problem.RelaySnr <= 0)
            {
                // The direct link alone is concave in M.
                Climb(firstOfTwo: false, falling: longest + 1, guess: longest, stride: 1);
            }
            else if (link.AverageWatts < link.MaxWatts)
            {
                SearchBothPeaks(link, longest);
            }
            else if (!FullPowerSplit.Try(rates.Problem, rates.Search))
            {
                int half = link.Subframes / 2;
                Climb(firstOfTwo: false, falling: half + 1, guess: half, stride: 1);
            }

            rates.Finish(link, result);
        }

        private void SearchBothPeaks(Link link, int longest)
        {
            int subframes = link.Subframes;
            double direct = link.TagToReceiverSnr;
            double relay = link.HapToReceiverSnr;
            bool mayHaveTwo = relay > direct;
            int end = longest < subframes ? longest + 1 : subframes;

            // A guess is off by about a twentieth of the block.
            int guess = RateShape.GuessSplit(_rates.Problem, _rates.Search);
            int belowFirst = Climb(mayHaveTwo, end, guess, stride: (subframes + 19) / 20);

            // Where the receiver's best rate is concave, its slope is at most ln y − ln(c/b) + 1; and P0 < 2·P.
            double mostY = 1 + direct * (2 * link.AverageWatts - link.WakeWatts);
            if (mayHaveTwo && relay < Math.E * direct * mostY)
            {
                int half = subframes / 2;
                ClimbSecondPeak(belowFirst > half ? belowFirst : half, end);
            }

            // ln(1+γ) ≤ γ often rules out M = L without a logarithm.
            if (link.Energy * direct > _rates.Search.BestNats && longest == subframes)
            {
                _rates.TryWholeBlock();
            }
        }

        /// <summary>
        /// Closes in on a peak that lies strictly below a split: the guess, a stride from it, then halving.
        /// The splits on both sides of the peak get tried. Returns the one below it.
        /// </summary>
        private int Climb(bool firstOfTwo, int falling, int guess, int stride)
        {
            _rates.Seek(firstOfTwo);
            int rising = 0;
            int m = guess;
            for (int probe = 0; falling - rising > 1 && probe < MaxProbes; probe++)
            {
                if (probe > 1)
                {
                    m = (rising + falling) / 2;
                }
                else if (m <= rising)
                {
                    m = rising + 1;
                }
                else if (m >= falling)
                {
                    m = falling - 1;
                }

                if (_rates.Try(m))
                {
                    rising = m;
                    m += stride;
                }
                else
                {
                    falling = m;
                    m -= stride;
                }
            }

            return rising;
        }

        /// <summary>
        /// Bisects for the peak among the concave splits, which come last. A convex split is not tried, unless it ends
        /// up beside the peak.
        /// </summary>
        private void ClimbSecondPeak(int rising, int falling)
        {
            _rates.Seek(firstOfTwo: false);
            bool passedOver = false;
            for (int probe = 0; falling - rising > 1 && probe < MaxProbes; probe++)
            {
                int m = probe > 0 ? (rising + falling) / 2 : falling - 1;
                bool convex = RateShape.IsConvexAt(_rates.Problem, m);
                if (convex || _rates.Try(m))
                {
                    rising = m;
                    passedOver = convex;
                }
                else
                {
                    falling = m;
                }
            }

            if (passedOver)
            {
                _rates.Try(rising);
            }
        }
    }
}
