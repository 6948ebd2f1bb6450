using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Exact
{
    /// <summary>
    /// M ≤ N, where RSR = M·ln(1 + a·x) and RD = M·ln(1 + b·x + c·P1·N/M). Both SNRs are piecewise linear in x.
    /// </summary>
    internal static class ShortCarrierSplit
    {
        /// <inheritdoc cref="SplitRates.Try"/>
        public static bool Try(SplitProblem problem, SplitSearch search, int m, int n)
        {
            double a = problem.ToHapSnr;
            double b = problem.DirectSnr;
            double c = problem.RelaySnr;

            // The relay's energy is counted for each carrier subframe, as x is. A "fall" is −M·d/dM of its quantity.
            double allFall = problem.Energy / m;
            double allX = allFall - problem.WakeWatts;
            double maxRelay = n * problem.MaxWatts / m;

            // If energy is worth more in the relay, the relay takes it until the SNRs meet.
            double relayShare = c > b ? (a - b) / (a - b + c) : 0;
            double relay = allX * relayShare;
            double relayFall = allFall * relayShare;

            // C6: what one phase cannot spend goes to the other.
            double carrierLeft = allX - (relay < maxRelay ? relay : maxRelay);
            bool carrierAtPeak = carrierLeft > problem.MaxX;
            if (carrierAtPeak)
            {
                relay = allX - problem.MaxX;
                relayFall = allFall;
            }

            if (relay > maxRelay)
            {
                relay = maxRelay;
                relayFall = maxRelay + problem.MaxWatts;
            }

            double x = carrierAtPeak ? problem.MaxX : allX - relay;
            double xFall = carrierAtPeak ? 0 : allFall - relayFall;

            // The lower of the receiver's SNR (C9) and the HAP's (C8) sets the rate.
            double snr = b * x + c * relay;
            double snrFall = b * xFall + c * relayFall;
            if (a * x < snr)
            {
                snr = a * x;
                snrFall = a * xFall;
            }

            // The slope of M·ln(1+SNR) is ln(1+SNR) − fall/(1+SNR).
            double rate = Numerics.Log1P(snr);
            search.OfferIncumbent(m, x, m * rate);
            return rate * (1 + snr) > snrFall;
        }
    }
}
