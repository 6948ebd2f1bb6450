namespace RelayBc.Core.Solvers
{
    /// <summary>A solution of the relaxed problem P5.1, and multipliers that say which limits bound there.</summary>
    /// <remarks>It is only a hint: whatever it holds, and however old it is, a solve checks where it leads.</remarks>
    internal sealed class WarmStart
    {
        /// <summary>ρ, or zero if there is no point worth starting from.</summary>
        public double CarrierShare;

        public double CarrierWatts;
        public double RelayWatts;

        // The multipliers, for a rate of one. Zero where nothing is known.
        public double CarrierPeakDual;
        public double RelayFloorDual;
        public double RelayPeakDual;
        public double EnergyDual;
        public double ToHapDual;
        public double CombinedDual;

        /// <summary>
        /// Whether the point wakes the tag and roughly keeps the energy limit. A search measures its gap against the
        /// rate at its start, so that rate must not be one that no feasible point has.
        /// </summary>
        public bool Suits(Link link)
        {
            double spent = CarrierShare * (CarrierWatts - link.WakeWatts) + (1 - CarrierShare) * RelayWatts;
            double spare = link.AverageWatts - CarrierShare * link.WakeWatts;
            return CarrierShare > 0 && CarrierWatts > link.WakeWatts && spent < 1.2 * spare;
        }
    }
}
