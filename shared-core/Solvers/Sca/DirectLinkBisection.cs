namespace RelayBc.Core
{
    /// <summary>The paper's Algorithm 2: the best ρ when the relay stays silent and P0 = P/ρ.</summary>
    internal static class DirectLinkBisection
    {
        public const int Halvings = 24;

        public static double BestShare(Link link)
        {
            double average = link.AverageWatts;
            if (average >= link.MaxWatts)
            {
                // The paper's interval is empty: the peak binds for the whole block.
                return 1;
            }

            double low = average / link.MaxWatts;
            double high = average < link.WakeWatts ? average / link.WakeWatts : 1;
            if (Slope(link, high) >= 0)
            {
                return high;
            }

            if (Slope(link, low) <= 0)
            {
                return low;
            }

            for (int i = 0; i < Halvings; i++)
            {
                double middle = (low + high) / 2;
                if (Slope(link, middle) > 0)
                {
                    low = middle;
                }
                else
                {
                    high = middle;
                }
            }

            return (low + high) / 2;
        }

        /// <summary>q′(ρ) = ln(1+γSD) − (P0·g·d/N0)/(1+γSD).</summary>
        private static double Slope(Link link, double share)
        {
            double carrier = link.AverageWatts / share;
            double snr = carrier > link.WakeWatts ? link.TagToReceiverSnr * (carrier - link.WakeWatts) : 0;
            return Numerics.Log1P(snr) - link.TagToReceiverSnr * carrier / (1 + snr);
        }
    }
}
