namespace RelayBc.Core.Solvers.Exact
{
    /// <summary>What the search over M carries from one split to the next. Rates are in nat-subframes.</summary>
    internal sealed class SplitSearch
    {
        // The best split of the whole solve.
        public double BestNats;
        public int BestSplit;
        public double BestX;

        // The incumbent: the best split so far on the present peak, among those at which RSR binds. Zero if none.
        public double IncumbentNats;
        public int IncumbentSplit;

        /// <summary>Where Newton's method starts when there is no incumbent.</summary>
        public double StartX;

        /// <summary>Whether the peak that is sought may have a second one above it.</summary>
        public bool FirstOfTwo;

        /// <summary>Keeps a split if it is the best so far.</summary>
        public void Offer(int split, double x, double nats)
        {
            if (nats > BestNats)
            {
                BestNats = nats;
                BestSplit = split;
                BestX = x;
            }
        }

        /// <summary>Keeps a split as the incumbent if it beats that, and as the best if it beats that too.</summary>
        public void OfferIncumbent(int split, double x, double nats)
        {
            if (nats > IncumbentNats)
            {
                IncumbentNats = nats;
                IncumbentSplit = split;
                Offer(split, x, nats);
            }
        }
    }
}
