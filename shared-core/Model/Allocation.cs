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

        // A margin of a few ulps, so that the limits hold however a caller orders the arithmetic.
        private const double Rounding = 1e-15;

        internal void SetIdle() => Set(0, 0, 0, 0, 0);

        internal void Set(
            int carrierSubframes, int relaySubframes, double carrierWatts, double relayWatts, double reflection)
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
            double energy = link.Energy;
            if (carrierWatts > link.MaxWatts)
            {
                carrierWatts = link.MaxWatts;
            }

            double relayWatts = relays && n > 0 ? link.MaxWatts : 0;
            if (m * carrierWatts + n * relayWatts > energy)
            {
                energy *= 1 - Rounding;
                if (m * carrierWatts < energy)
                {
                    relayWatts = (energy - m * carrierWatts) / n;
                }
                else
                {
                    relayWatts = 0;
                    carrierWatts = energy / m;
                }
            }

            if (carrierWatts * (1 - 2 * Rounding) <= link.WakeWatts)
            {
                SetIdle();
                return;
            }

            CarrierSubframes = m;
            RelaySubframes = n;
            CarrierWatts = carrierWatts;
            RelayWatts = relayWatts;
            Reflection = 1 - Rounding - link.WakeWatts / carrierWatts;
        }
    }
}
