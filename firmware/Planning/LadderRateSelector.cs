using System;
using RelayBc.Core;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;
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

        // Of the last fit: the fastest rung that was carried, or −1, and the one that was sent.
        private int _carried;
        private int _sent;
        private bool _searchedInVain;

        /// <summary>The link holds the prediction whenever a plan is fitted.</summary>
        public LadderRateSelector(Link link, HardwareSteps hardware, RateLadder ladder)
        {
            _link = link;
            _hardware = hardware;
            _ladder = ladder;
        }

        public override bool FellShortOf(Plan plan) => _carried < plan.Rung;

        public override void MeasureSlack(Plan plan)
        {
            Allocation powers = plan.Allocation;
            double reflectedWatts = powers.Reflection * powers.CarrierWatts;
            double needed = _ladder.NeededSnr[_sent];
            double hapSnr = _link.TagToHapSnr * reflectedWatts;
            double directSnr = _link.TagToReceiverSnr * reflectedWatts;
            double receiverSlack = directSnr / needed;
            if (directSnr < needed)
            {
                double relaySnr =
                    _ladder.RelaySnrNeeded(_sent, powers.CarrierSubframes, powers.RelaySubframes, directSnr);
                receiverSlack = _link.HapToReceiverSnr * powers.RelayWatts / (relaySnr + 1e-30);
            }

            HapSlackDb = Math.Log((hapSnr > directSnr ? hapSnr : directSnr) / needed + 1e-9) / Numerics.NatsPerDb;
            ReceiverSlackDb = Math.Log(receiverSlack + 1e-9) / Numerics.NatsPerDb;
        }

        public override bool TryFit(Plan plan, bool insists)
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
            _sent = rung;
            return true;
        }

        /// <summary>Whether the receiver gets a rung that it or the HAP hears well enough from the tag.</summary>
        private bool Carries(int rung, Allocation powers, double reflection)
        {
            RateLadder ladder = _ladder;
            double cap = ladder.MaxReflection[rung];
            double reflectedWatts = (reflection < cap ? reflection : cap) * powers.CarrierWatts;
            double directSnr = _link.TagToReceiverSnr * reflectedWatts;
            return directSnr >= ladder.NeededSnr[rung]
                || _link.HapToReceiverSnr * powers.RelayWatts
                >= ladder.RelaySnrNeeded(rung, powers.CarrierSubframes, powers.RelaySubframes, directSnr);
        }
    }
}
