using System;

namespace RelayBc.Core
{
    /// <summary>Where SCA starts. The paper's ρ⁰ = 0.7 and a⁰ = 6 suit Table I alone, and a round moves ρ only a little.</summary>
    internal static class ScaStart
    {
        /// <summary>The best of up to three feasible points with ρ ≥ ½. The link has the energy to wake the tag for half a block.</summary>
        public static void Choose(Link link, RelaxedPoint start, RelaxedPoint spare)
        {
            double average = link.AverageWatts;
            double watts = average < link.MaxWatts ? average : link.MaxWatts;
            SetBalanced(link, watts, start);
            if (average >= link.MaxWatts)
            {
                return;
            }

            SetBalanced(link, 0.2 * watts, spare);
            KeepBetter(link, start, spare);

            // A tag that is hard to wake wants a strong carrier, with next to nothing left for the relay.
            double carrier = Numerics.Clamp(1.3 * link.WakeWatts + Math.Sqrt(2 * link.WakeWatts / link.TagToHapSnr), 0, link.MaxWatts);
            if (carrier > average)
            {
                double share = 0.99 * average / carrier;
                spare.Set(link, share > 0.5 ? share : 0.5, carrier, 0.01 * average);
                KeepBetter(link, start, spare);
            }
        }

        private static void KeepBetter(Link link, RelaxedPoint best, RelaxedPoint other)
        {
            if (other.Bits > best.Bits)
            {
                best.Set(link, other.CarrierShare, other.CarrierWatts, other.RelayWatts);
            }
        }

        /// <summary>For a given P1, moves ρ towards RSR = RD, with P0 taking the rest of the energy.</summary>
        private static void SetBalanced(Link link, double relayWatts, RelaxedPoint point)
        {
            double longest = link.AverageWatts < link.WakeWatts ? 0.25 + 0.5 * link.AverageWatts / link.WakeWatts : 1 - 0.5 / link.Subframes;
            double share = longest < 0.7 ? longest : 0.7;
            double x = CarrierFor(link, share, relayWatts) - link.WakeWatts;
            if (x > 0)
            {
                double direct = 1 + link.TagToReceiverSnr * x;
                double relayGain = Numerics.Log1P(link.HapToReceiverSnr * relayWatts / direct);
                double hapLead = Numerics.Log1P((link.TagToHapSnr - link.TagToReceiverSnr) * x / direct);
                share = Numerics.Clamp(relayGain / (relayGain + hapLead + 1e-300), 0.5, longest);
            }

            point.Set(link, share, CarrierFor(link, share, relayWatts), relayWatts);
        }

        private static double CarrierFor(Link link, double share, double relayWatts)
            => Numerics.Clamp((link.AverageWatts - (1 - share) * relayWatts) / share, 0, link.MaxWatts);
    }
}
