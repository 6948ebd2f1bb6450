namespace RelayBc.Core
{
    /// <summary>How one block is used. Idle is M = 0 with no power.</summary>
    public sealed class Allocation
    {
        /// <summary>M, the subframes in which the tag reflects the carrier.</summary>
        public int CarrierSubframes;

        /// <summary>N, the subframes in which the HAP relays.</summary>
        public int RelaySubframes;

        /// <summary>P0.</summary>
        public double CarrierWatts;

        /// <summary>P1.</summary>
        public double RelayWatts;

        /// <summary>β, the share of the carrier that the tag reflects.</summary>
        public double Reflection;

        // A few units in the last place, so that the limits hold however a caller orders the arithmetic.
        private const double Rounding = 1e-15;

        internal void SetIdle() => Set(0, 0, 0, 0, 0);

        internal void Set(int carrierSubframes, int relaySubframes, double carrierWatts, double relayWatts, double reflection)
        {
            CarrierSubframes = carrierSubframes;
            RelaySubframes = relaySubframes;
            CarrierWatts = carrierWatts;
            RelayWatts = relayWatts;
            Reflection = reflection;
        }

        /// <summary>
        /// Completes a solver's M and P0: the relay gets the energy that is left, and β = 1 − Pwake/P0 (Lemma 3).
        /// Both powers are clamped, so the result is feasible whatever the solver handed in.
        /// </summary>
        internal void Complete(Link link, int m, double carrierWatts, bool relays)
        {
            int n = link.Subframes - m;
            double peak = link.MaxWatts;
            double energy = link.Energy;
            if (carrierWatts > peak)
            {
                carrierWatts = peak;
            }

            if (m * carrierWatts > energy)
            {
                carrierWatts = energy * (1 - Rounding) / m;
            }

            double relayWatts = relays && n > 0 ? peak : 0;
            if (m * carrierWatts + n * relayWatts > energy)
            {
                relayWatts = (energy * (1 - Rounding) - m * carrierWatts) / n;
            }

            double reflection = carrierWatts > link.WakeWatts ? 1 - Rounding - link.WakeWatts / carrierWatts : 0;
            if (reflection > 0)
            {
                Set(m, n, carrierWatts, relayWatts > 0 ? relayWatts : 0, reflection);
            }
            else
            {
                SetIdle();
            }
        }
    }
}
