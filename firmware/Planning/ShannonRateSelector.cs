using System;
using RelayBc.Core;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Planning
{
    /// <summary>For a tag with an ideal code, whose payload is the paper's rate.</summary>
    internal sealed class ShannonRateSelector : RateSelector
    {
        // The rate is computed with single-precision logarithms, so the payload keeps clear of it.
        private const double PayloadShare = 1 - 1e-6;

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

        /// <summary>A decibel is worth SNR/(1 + SNR) in each subframe of the hop that has it to spare.</summary>
        public override void MeasureSlack(Plan plan)
        {
            Allocation powers = plan.Allocation;
            double leadNats = _receiverNats - _hapNats;
            int m = powers.CarrierSubframes;
            int n = powers.RelaySubframes;
            double natsPerDb = Numerics.NatsPerDb * (1.001 - Math.Exp(-(leadNats < 0 ? _receiverNats : _hapNats) / m));
            HapSlackDb = leadNats < 0 ? -leadNats / (m * natsPerDb) : 0;
            ReceiverSlackDb = leadNats > 0 ? leadNats / ((n > 0 && n < m ? n : m) * natsPerDb) : 0;
        }

        public override bool TryFit(Plan plan, bool insists)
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
