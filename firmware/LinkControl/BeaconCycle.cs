using RelayBc.Core;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.LinkControl
{
    /// <summary>
    /// Times what a HAP that has backed off may send. Each cycle is a burst at full power, then short beacons, which
    /// sparse feedback cannot miss, and then a rest that pays for both.
    /// </summary>
    internal sealed class BeaconCycle
    {
        /// <summary>Whether the blocks that were last granted are those at full power.</summary>
        public bool IsFullPower;

        // Of the average power. A little under a tenth, for a window that holds one burst more than its share.
        private const double PowerShare = 0.085;

        // For a tag to wake, a payload to follow, and its outcome to come.
        private const int LeastBurstBlocks = 3;

        // While no tag answers, every second burst is twice as long, every fourth four times, and so on, to this.
        private const int MaxGrowth = 32;

        // On a slow chip, about this share of the lead is on air after all.
        private const double LeadOnAir = 0.3;

        private const double ShortBeaconSeconds = 0.25;

        private readonly int _burstBlocks;
        private readonly int _shortBlocks;

        // A short beacon's energy, as a share of what a block may have.
        private readonly double _shortCost;
        private int _unanswered;
        private bool _wasAnswered;
        private double _burstEnds;
        private double _shortEnds;
        private double _restEnds;

        public BeaconCycle(DeviceSettings settings, Allocation shortBeacon, int blocksToWake)
        {
            double energy = shortBeacon.CarrierSubframes * shortBeacon.CarrierWatts
                + shortBeacon.RelaySubframes * shortBeacon.RelayWatts;
            _shortCost = energy / (settings.Subframes * settings.AverageWatts);
            _burstBlocks = LeastBurstBlocks + blocksToWake;

            // They may cost as much as the burst.
            double affordable = LeastBurstBlocks / (_shortCost + 1e-9);
            double wanted = ShortBeaconSeconds / settings.BlockSeconds;
            _shortBlocks = (int)(affordable < wanted ? affordable : wanted);
        }

        /// <summary>Backing off begins with a rest, as if a burst had just ended.</summary>
        public void Restart(double now)
        {
            _unanswered = 0;
            _burstEnds = now;
            _shortEnds = now + _shortBlocks;
            _restEnds = now + _shortBlocks * _shortCost / PowerShare;
        }

        /// <summary>How many blocks may be on air after the one whose report is being answered.</summary>
        /// <param name="now">That block.</param>
        /// <param name="leadBlocks">The blocks that pass before an answer gets on air, at most.</param>
        /// <param name="isAnswered">Whether a tag is being heard. One that is not may need longer to charge.</param>
        public int BlocksLeft(double now, int leadBlocks, bool isAnswered)
        {
            _wasAnswered |= isAnswered;
            if (now >= _restEnds && now >= _shortEnds)
            {
                _unanswered = _wasAnswered ? 0 : _unanswered % MaxGrowth + 1;
                _wasAnswered = false;
                int burst = _burstBlocks * (_unanswered == 0 ? 1 : _unanswered & -_unanswered);
                _burstEnds = now + leadBlocks + burst;
                _shortEnds = _burstEnds + _shortBlocks;
                _restEnds = now + (burst + LeadOnAir * leadBlocks + _shortBlocks * _shortCost) / PowerShare;
            }

            IsFullPower = now < _burstEnds;
            double ends = IsFullPower ? _burstEnds : _shortEnds;
            return now < ends ? (int)(ends - now) : 0;
        }
    }
}
