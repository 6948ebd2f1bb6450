namespace RelayBc.Core
{
    /// <summary>The global optimum, from a few bisections on M. The answer does not depend on earlier calls.</summary>
    /// <remarks>
    /// The best rate T(M) can have two peaks. They lie on either side of the split at which the receiver's best rate
    /// turns from convex to concave in M, so each side is searched alone. docs/algorithms.md has the derivation.
    /// </remarks>
    public sealed class ExactSolver : ISolver
    {
        /// <summary>Two probes near the guess, then halving 500 splits.</summary>
        internal const int MaxProbes = 11;

        private readonly SplitRates _rates = new SplitRates();

        /// <inheritdoc/>
        public void Solve(Link link, Allocation result)
        {
            if (!link.CanWakeTag())
            {
                result.SetIdle();
                return;
            }

            SplitRates rates = _rates;
            int subframes = link.Subframes;
            int longest = rates.Begin(link);
            bool relays = link.TagToReceiverSnr < link.TagToHapSnr && link.HapToReceiverSnr > 0;
            if (relays)
            {
                int half = subframes >> 1;
                if (longest <= half || SearchLongCarriers(half, longest < subframes ? longest : subframes - 1))
                {
                    SearchConcave(longest < half ? longest : half);
                }

                if (longest == subframes)
                {
                    rates.TryWholeBlock();
                }
            }
            else
            {
                rates.IgnoreRelay();
                SearchConcave(longest);
            }

            if (rates.BestNats > 0)
            {
                result.Complete(link, rates.BestSplit, rates.BestCarrierWatts(), relays);
            }
            else
            {
                result.SetIdle();
            }
        }

        /// <summary>Searches half &lt; M ≤ last. Returns whether the rate may be higher at M ≤ half.</summary>
        private bool SearchLongCarriers(int half, int last)
        {
            SplitRates rates = _rates;
            int guess = rates.GuessSplit();
            int convexEnd = rates.LastConvexSplit(half, last);
            if (convexEnd == 0)
            {
                return Climb(half, last + 1, guess, false) == half;
            }

            if (convexEnd < last)
            {
                // The concave side's peak may lie just short of its first split.
                if (Climb(convexEnd, last + 1, last, false) == convexEnd && convexEnd > half)
                {
                    rates.TryLongCarrier(convexEnd, true);
                }
            }

            return Climb(half, convexEnd + 1, guess, true) == half;
        }

        /// <summary>Closes in on the peak strictly between two splits, and returns the last split at which the rate rises.</summary>
        private int Climb(int rising, int falling, int m, bool convexSide)
        {
            SplitRates rates = _rates;
            int stride = rates.Stride;
            rates.ForgetRival();
            for (int probe = 0; probe < MaxProbes && falling - rising > 1; probe++)
            {
                m = m <= rising ? rising + 1 : m >= falling ? falling - 1 : m;
                if (rates.TryLongCarrier(m, convexSide))
                {
                    rising = m;
                    m += stride;
                }
                else
                {
                    falling = m;
                    m -= stride;
                }

                if (probe > 0)
                {
                    m = (rising + falling) >> 1;
                }
            }

            return rising;
        }

        /// <summary>Searches 1 ≤ M ≤ last, where the rate is closed-form and concave. The top is the usual peak, so it goes first.</summary>
        private void SearchConcave(int last)
        {
            SplitRates rates = _rates;
            int first = 1;
            int m = last - 1;
            if (last == 1)
            {
                rates.TryShortCarrier(1);
            }

            for (int probe = 0; probe < MaxProbes && first < last; probe++)
            {
                if (rates.TryShortCarrier(m) < rates.TryShortCarrier(m + 1))
                {
                    first = m + 1;
                }
                else
                {
                    last = m;
                }

                m = (first + last) >> 1;
            }
        }
    }
}
