using RelayBc.Core;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Tags
{
    /// <summary>A split and two powers, to which β and the payload are fitted in each block.</summary>
    internal sealed class Plan : StandingSchedule
    {
        /// <summary>The fastest rung that the relay's constellation and peak allow with these; −1 if none.</summary>
        public int TopRung = -1;

        /// <summary>The rung that it was planned for.</summary>
        public int Rung;

        /// <summary>The block of the estimates that it was made from.</summary>
        public double MadeAt;

        /// <summary>
        /// Whether the amplifier has its powers. Otherwise a radio may send more than the guard has seen.
        /// </summary>
        public bool IsOnGrid = true;

        private readonly PowerGrid _powers;
        private readonly RateLadder? _ladder;

        /// <summary>It is silence until it is replaced.</summary>
        public Plan(DeviceSettings settings, PowerGrid powers, RateLadder? ladder)
            : base(settings.LifetimeBlocks, settings.SymbolsPerSubframe)
        {
            Mapping = settings.RelayMapping;
            _powers = powers;
            _ladder = ladder;
        }

        public void Replace(Allocation next, int rung, double madeAt)
        {
            int m = next.CarrierSubframes;
            Rung = rung;
            MadeAt = madeAt;
            if (m == Allocation.CarrierSubframes
                && next.CarrierWatts == Allocation.CarrierWatts
                && next.RelayWatts == Allocation.RelayWatts)
            {
                return;
            }

            int n = next.RelaySubframes;
            double relayWatts = next.RelayWatts;
            Replace(m, n, next.CarrierWatts, relayWatts);
            IsOnGrid = m == 0 || (_powers.Has(next.CarrierWatts) && (relayWatts == 0 || _powers.Has(relayWatts)));
            TopRung = _ladder == null || m == 0 ? -1 : _ladder.FastestRelayable(m, n, relayWatts);
        }
    }
}
