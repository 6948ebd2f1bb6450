using RelayBc.Core;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;
using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Planning
{
    /// <summary>For a tag with an ideal code, whose payload is the paper's rate.</summary>
    internal sealed class ShannonRateSelector : RateSelector
    {
        // The rate is computed with single-precision logarithms, so the payload keeps clear of it.
        private const double PayloadShare = 1 - 1e-6;

        // Margin has little left to take from a payload as small as this.
        private const int LeastPayloadBits = 3;

        private readonly Link _link;
        private readonly HardwareSteps _hardware;
        private readonly double _bitsPerNat;
        private double _hapNats;
        private double _receiverNats;

        /// <summary>The link holds the prediction whenever a plan is fitted.</summary>
        public ShannonRateSelector(Link link, HardwareSteps hardware)
        {
            _link = link;
            _hardware = hardware;
            _bitsPerNat = link.BitsPerNat * PayloadShare;
        }

        /// <summary>
        /// At a high SNR, a decibel is worth the same in each subframe of the hop that has it to spare.
        /// </summary>
        public override int DescribeBounds(Plan plan)
        {
            double leadNats = _receiverNats - _hapNats;
            int n = plan.Allocation.RelaySubframes;
            int subframes = leadNats < 0 || n == 0 ? plan.Allocation.CarrierSubframes : n;
            int bounds = BoundsOf(leadNats / (subframes * Numerics.NatsPerDb + 1e-30));
            return plan.PayloadBits <= LeastPayloadBits ? bounds | Transmission.AtLeastRate : bounds;
        }

        public override bool IsBrightest(Plan plan) => plan.Allocation.Reflection >= _hardware.Reflections.Brightest;

        public override bool TryFit(Plan plan, int level, bool insists)
        {
            Link link = _link;
            Allocation powers = plan.Allocation;
            double reflection = _hardware.ReflectionFor(powers.CarrierWatts, link.WakeWatts);
            if (reflection == 0)
            {
                return false;
            }

            // max(RSD, min(RSR, RD)), in its parts so as to know which hop binds. RSD wins exactly when d ≥ g.
            powers.Reflection = reflection;
            double reflectedWatts = reflection * powers.CarrierWatts;
            bool relays = link.TagToReceiverSnr < link.TagToHapSnr;
            _receiverNats = Throughput.Combined(
                link, powers.CarrierSubframes, powers.RelaySubframes, reflectedWatts, relays ? powers.RelayWatts : 0);
            _hapNats = relays ? Throughput.ToHap(link, powers.CarrierSubframes, reflectedWatts) : 1e30;
            double bits = _bitsPerNat * (_hapNats < _receiverNats ? _hapNats : _receiverNats);
            plan.PayloadBits = bits < 1 ? 1 : bits < Schedule.MaxPayloadBits ? (int)bits : Schedule.MaxPayloadBits;
            return bits > 0;
        }
    }
}
