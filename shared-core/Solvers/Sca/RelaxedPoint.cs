namespace RelayBc.Core
{
    /// <summary>A point of the relaxed problem P5, in which the split is a real number.</summary>
    public sealed class RelaxedPoint
    {
        internal RelaxedPoint()
        {
        }

        /// <summary>ρ = M/L.</summary>
        public double CarrierShare { get; private set; }

        /// <summary>P0.</summary>
        public double CarrierWatts { get; private set; }

        /// <summary>P1.</summary>
        public double RelayWatts { get; private set; }

        /// <summary>The true bits per block at this point.</summary>
        public double Bits { get; private set; }

        /// <summary>
        /// The share of the energy that the point spent before it was repaired. Lemma 4's forms let it pass 1.
        /// </summary>
        public double EnergyShareBeforeRepair { get; private set; }

        /// <summary>Sets a point of zero bits, which any candidate replaces.</summary>
        internal void Clear()
        {
            CarrierShare = 1;
            CarrierWatts = 0;
            RelayWatts = 0;
            Bits = 0;
            EnergyShareBeforeRepair = 0;
        }

        internal void CopyFrom(RelaxedPoint other)
        {
            CarrierShare = other.CarrierShare;
            CarrierWatts = other.CarrierWatts;
            RelayWatts = other.RelayWatts;
            Bits = other.Bits;
            EnergyShareBeforeRepair = other.EnergyShareBeforeRepair;
        }

        /// <summary>Stores a point, scaled down to keep the true energy limit, with its true rate.</summary>
        internal void Set(Link link, double share, double carrierWatts, double relayWatts)
        {
            double wake = link.WakeWatts;
            double x = carrierWatts > wake ? carrierWatts - wake : 0;
            double spent = share * x + (1 - share) * relayWatts;
            double spare = link.AverageWatts - share * wake;
            EnergyShareBeforeRepair = (spent + share * wake) / link.AverageWatts;
            if (spent > spare)
            {
                double cut = spare > 0 ? spare / spent : 0;
                x *= cut;
                relayWatts *= cut;
            }

            CarrierShare = share;
            CarrierWatts = spare > 0 ? wake + x : link.AverageWatts / share;
            RelayWatts = relayWatts;
            Bits = link.BitsPerNat * link.Subframes * Throughput.Nats(link, share, 1 - share, x, relayWatts);
        }
    }
}
