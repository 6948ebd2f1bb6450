using System;
using RelayBc.Core;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;
using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Planning
{
    /// <summary>For a modem or a list of rates: picks the fastest rung that both hops carry.</summary>
    internal sealed class LadderRateSelector : RateSelector
    {
        /// <summary>A payload that is sent for want of a smaller one has one of the first so many rungs.</summary>
        public const int SlowRungs = 4;

        // Keeps a product that should be whole from being floored to one bit less.
        private const double RoundingBits = 1e-6;

        private readonly Link _link;
        private readonly HardwareSteps _hardware;
        private readonly RateLadder _ladder;

        // The fastest rung that was carried at the last fit, or −1. Then β·P0 there, and by how much the relay's SNR
        // was over its need, which is zero if the direct link was enough.
        private int _carried;
        private double _reflectedWatts;
        private double _relaySpare;
        private bool _searchedInVain;

        /// <summary>The link holds the prediction whenever a plan is fitted.</summary>
        public LadderRateSelector(Link link, HardwareSteps hardware, RateLadder ladder)
        {
            _link = link;
            _hardware = hardware;
            _ladder = ladder;
        }

        public override double RungCost
            => _carried > 0 ? 1 - _ladder.BitsPerSymbol[_carried - 1] / _ladder.BitsPerSymbol[_carried] : 0.5;

        public override bool FellShortOf(Plan plan) => _carried < plan.Rung;

        public override bool IsBrightest(Plan plan)
            => _carried >= 0 && plan.Allocation.Reflection >= _ladder.MaxReflection[_carried];

        public override int DescribeBounds(Plan plan)
        {
            double hapSpare = _carried < 0 ? 1 : _link.TagToHapSnr * _reflectedWatts / _ladder.NeededSnr[_carried];
            double lead = Numerics.Clamp(_relaySpare / (hapSpare + 1e-30), 1e-10, 1e10);
            int bounds = BoundsOf(Math.Log(lead) / Numerics.NatsPerDb);
            bounds |= _carried < 0 ? Transmission.AtLeastRate : 0;

            // A plan that was made for its top rung may hide a faster one, which a lower offset would bring out.
            bool isAtTop = _carried == _ladder.NeededSnr.Length - 1
                || (_carried == plan.TopRung && _carried > plan.Rung);
            return isAtTop ? bounds | Transmission.AtTopRate : bounds;
        }

        public override bool TryFit(Plan plan, int level, bool insists)
        {
            Link link = _link;
            Allocation powers = plan.Allocation;
            int top = plan.TopRung;
            double reflection = top < 0 ? 0 : _hardware.ReflectionFor(powers.CarrierWatts, link.WakeWatts);
            if (reflection == 0)
            {
                return false;
            }

            // A fallback that follows a search in vain gets the least payload, as a second search would overrun.
            if (insists && _searchedInVain)
            {
                _searchedInVain = false;
                return TrySetSlowest(plan, reflection);
            }

            // First the fastest rung that whoever hears the tag best could decode, found from the last block's.
            double snr = powers.CarrierWatts
                * (link.TagToHapSnr > link.TagToReceiverSnr ? link.TagToHapSnr : link.TagToReceiverSnr);
            double snrAtReflection = snr * reflection;
            double[] needed = _ladder.NeededSnr;
            double[] caps = _ladder.MaxReflection;
            int rung = _carried < top ? _carried + 1 : top;
            while (rung < top && snrAtReflection >= needed[rung])
            {
                rung++;
            }

            while (rung >= 0 && (snrAtReflection < needed[rung] || snr * caps[rung] < needed[rung]))
            {
                rung--;
            }

            if (rung >= 0 && !Carries(rung, powers, reflection))
            {
                rung = FastestBelow(rung, powers, reflection);
            }

            _carried = rung;
            _searchedInVain = rung < 0 && !insists;

            // Extra margin that leaves the rung as it was planned would make no sample of the block.
            if (level > 0 && rung > 0 && rung >= plan.Rung)
            {
                rung--;
            }

            return (rung >= 0 && TrySet(plan, rung, reflection)) || (insists && TrySetSlowest(plan, reflection));
        }

        /// <summary>By bisection, where the relay's hop is the limit. Returns −1 if none is carried.</summary>
        private int FastestBelow(int tooFast, Allocation powers, double reflection)
        {
            int carried = -1;
            while (carried + 1 < tooFast)
            {
                int rung = (carried + tooFast) / 2;
                if (Carries(rung, powers, reflection))
                {
                    carried = rung;
                }
                else
                {
                    tooFast = rung;
                }
            }

            return carried;
        }

        /// <summary>With few symbols, the slowest rungs leave no payload beside the CRC.</summary>
        private bool TrySetSlowest(Plan plan, double reflection)
        {
            for (int rung = 0; rung <= plan.TopRung && rung < SlowRungs; rung++)
            {
                if (TrySet(plan, rung, reflection))
                {
                    return true;
                }
            }

            return false;
        }

        private bool TrySet(Plan plan, int rung, double reflection)
        {
            RateLadder ladder = _ladder;
            double bits = ladder.BitsPerSymbol[rung] * plan.Symbols + RoundingBits - ladder.OverheadBits;
            if (bits < 1 || bits > Schedule.MaxPayloadBits)
            {
                return false;
            }

            double cap = ladder.MaxReflection[rung];
            plan.Allocation.Reflection = reflection < cap ? reflection : cap;
            plan.PayloadBits = (int)bits;
            plan.Mcs = ladder.McsOf[rung];
            return true;
        }

        /// <summary>Whether the receiver gets a rung that it or the HAP hears well enough from the tag.</summary>
        private bool Carries(int rung, Allocation powers, double reflection)
        {
            RateLadder ladder = _ladder;
            double cap = ladder.MaxReflection[rung];
            double reflectedWatts = (reflection < cap ? reflection : cap) * powers.CarrierWatts;
            double directSnr = _link.TagToReceiverSnr * reflectedWatts;
            double spare = 0;
            if (directSnr < ladder.NeededSnr[rung])
            {
                spare = _link.HapToReceiverSnr * powers.RelayWatts
                    / (ladder.RelaySnrNeeded(rung, powers.CarrierSubframes, powers.RelaySubframes, directSnr) + 1e-30);
                if (spare < 1)
                {
                    return false;
                }
            }

            _reflectedWatts = reflectedWatts;
            _relaySpare = spare;
            return true;
        }
    }
}
