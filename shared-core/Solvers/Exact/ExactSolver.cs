using System;

namespace RelayBc.Core
{
    /// <summary>The global optimum, from one or two bisections on M. The answer does not depend on earlier calls.</summary>
    /// <remarks>
    /// The best rate T(M) has at most two peaks short of M = L: a first one, and one where the receiver's best rate is
    /// concave in M. Each is found by the sign of T's slope. docs/algorithms.md has the derivation.
    /// </remarks>
    public sealed class ExactSolver : ISolver
    {
        /// <summary>Two probes near the guess, then halving 1000 splits.</summary>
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

            int subframes = link.Subframes;
            double direct = link.TagToReceiverSnr;
            double relay = link.HapToReceiverSnr;
            if (direct >= link.TagToHapSnr || relay <= 0)
            {
                Climb(firstOfTwo: false, 0, longest + 1, longest, 1);
            }
            else if (link.AverageWatts >= link.MaxWatts)
            {
                if (!rates.TryFullPower())
                {
                    Climb(firstOfTwo: false, 0, (subframes >> 1) + 1, subframes >> 1, 1);
                }
            }
            else
            {
                // A guess is off by about a twentieth of the block.
                int end = longest < subframes ? longest + 1 : subframes;
                int rising = Climb(firstOfTwo: relay > direct, 0, end, rates.GuessSplit(), (subframes + 19) / 20);

                // Where it is concave, the slope of the receiver's best rate is at most ln(1+γSD) − ln(c/b) + 1; and P0 < 2·P.
                if (relay < Math.E * direct * (1 + direct * (2 * link.AverageWatts - link.WakeWatts)) && relay > direct)
                {
                    ClimbSecondPeak(rising > subframes >> 1 ? rising : subframes >> 1, end);
                }

                // ln(1+γ) ≤ γ often rules out M = L without a logarithm.
                if (link.Energy * direct > rates.BestNats && longest == subframes)
                {
                    rates.TryWholeBlock();
                }
            }

            rates.Finish(link, result);
        }

        /// <summary>
        /// Closes in on a peak that lies strictly between two splits: the guess, a stride from it, then halving.
        /// The splits on both sides of the peak get tried. Returns the one below it.
        /// </summary>
        private int Climb(bool firstOfTwo, int rising, int falling, int m, int stride)
        {
            _rates.Seek(firstOfTwo);
            for (int probe = 0; falling - rising > 1 && probe < MaxProbes; probe++)
            {
                m = probe > 1 ? (rising + falling) >> 1 : m <= rising ? rising + 1 : m >= falling ? falling - 1 : m;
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

        /// <summary>The same among the concave splits, which come last. A convex split is passed over, unless it ends up beside the peak.</summary>
        private void ClimbSecondPeak(int rising, int falling)
        {
            _rates.Seek(firstOfTwo: false);
            bool passedOver = false;
            for (int probe = 0; falling - rising > 1 && probe < MaxProbes; probe++)
            {
                int m = probe > 0 ? (rising + falling) >> 1 : falling - 1;
                bool convex = _rates.IsConvexAt(m);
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
