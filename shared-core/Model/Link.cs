using System;
using RelayBc.Core.Model;

namespace RelayBc.Core
{
    /// <summary>The problem a solver is given: the HAP's fixed limits, and one block's channel.</summary>
    public sealed class Link
    {
        /// <summary>The largest L.</summary>
        public const int MaxSubframes = 1000;

        /// <summary>L, the subframes in a block.</summary>
        public readonly int Subframes;

        /// <summary>P = E/Ts, the limit on power averaged over a block.</summary>
        public readonly double AverageWatts;

        /// <summary>Pmax, the limit on either power.</summary>
        public readonly double MaxWatts;

        /// <summary>L·P, in watt-subframes.</summary>
        internal readonly double Energy;

        /// <summary>N0 = W·σ².</summary>
        internal readonly double NoiseWatts;

        /// <summary>Ts·W/(L·ln 2): rates are kept in nat-subframes, and this turns them into bits per block.</summary>
        internal readonly double BitsPerNat;

        /// <summary>
        /// The limit on P1 that <see cref="Guard"/> holds. It is lower than Pmax where the relay backs off; no solver
        /// knows of it.
        /// </summary>
        internal double MaxRelayWatts;

        /// <summary>g²/N0, the SNR at the HAP for each watt of β·P0.</summary>
        internal double TagToHapSnr;

        /// <summary>g·d/N0, the SNR at the receiver for each watt of β·P0.</summary>
        internal double TagToReceiverSnr;

        /// <summary>r/N0, the SNR at the receiver for each watt of P1.</summary>
        internal double HapToReceiverSnr;

        /// <summary>Pwake, the carrier at which a tag that reflects nothing just runs.</summary>
        internal double WakeWatts;

        // Below this a gain carries nothing, and products of gains would underflow to a zero divisor.
        private const double NegligibleGain = 1e-40;

        /// <summary>Makes a link with no channel yet.</summary>
        /// <exception cref="ArgumentException">A value is out of range; the message names it.</exception>
        public Link(
            int subframes,
            double blockSeconds,
            double bandwidthHz,
            double noiseWatts,
            double averageWatts,
            double maxWatts)
        {
            Require(subframes, 1, MaxSubframes, "subframes must be from 1 to 1000");
            Require(blockSeconds, 1e-9, 1e6, "blockSeconds must be from 1e-9 to 1e6");
            Require(bandwidthHz, 1e-3, 1e12, "bandwidthHz must be from 1e-3 to 1e12");
            Require(noiseWatts, 1e-24, 1e3, "noiseWatts must be from 1e-24 to 1e3");
            Require(averageWatts, 0, 1e6, "averageWatts must be from 0 to 1e6");
            Require(maxWatts, 0, 1e6, "maxWatts must be from 0 to 1e6");
            Subframes = subframes;
            AverageWatts = averageWatts;
            MaxWatts = maxWatts;
            MaxRelayWatts = maxWatts;
            NoiseWatts = noiseWatts;
            Energy = subframes * averageWatts;
            BitsPerNat = blockSeconds * bandwidthHz / (subframes * Numerics.Ln2);
        }

        /// <summary>Sets the block's channel.</summary>
        /// <param name="gainSd">d, the linear power gain from tag to receiver.</param>
        /// <param name="gainSr">g, between tag and HAP.</param>
        /// <param name="gainRd">r, from HAP to receiver.</param>
        /// <param name="tagInputWatts">
        /// The power the tag's harvester must take in to run the tag: Pc/η for a linear one.
        /// </param>
        /// <exception cref="ArgumentException">A value is out of range; the message names it.</exception>
        public void SetChannel(double gainSd, double gainSr, double gainRd, double tagInputWatts)
        {
            // Require is not used: on nanoCLR passing it a string allocates, and this runs in every block.
            _ = Numerics.IsWithin(gainSd, 0, 1e3) ? 0 : throw new ArgumentException("gainSd must be from 0 to 1e3");
            _ = Numerics.IsWithin(gainSr, 0, 1e3) ? 0 : throw new ArgumentException("gainSr must be from 0 to 1e3");
            _ = Numerics.IsWithin(gainRd, 0, 1e3) ? 0 : throw new ArgumentException("gainRd must be from 0 to 1e3");
            _ = Numerics.IsWithin(tagInputWatts, 0, 1e30)
                ? 0
                : throw new ArgumentException("tagInputWatts must be from 0 to 1e30");
            bool reachable = gainSr > NegligibleGain;
            TagToHapSnr = reachable ? gainSr * gainSr / NoiseWatts : 0;
            TagToReceiverSnr = reachable && gainSd > NegligibleGain ? gainSr * gainSd / NoiseWatts : 0;
            HapToReceiverSnr = gainRd > NegligibleGain ? gainRd / NoiseWatts : 0;
            WakeWatts = reachable ? tagInputWatts / gainSr : double.MaxValue;
        }

        /// <summary>The SNR for each watt of β·P0 at the HAP or the receiver, whichever is higher.</summary>
        internal double BestTagSnr => TagToHapSnr > TagToReceiverSnr ? TagToHapSnr : TagToReceiverSnr;

        /// <summary>Whether any allowed carrier runs the tag with at least an attowatt left to reflect.</summary>
        internal bool CanWakeTag() => TagToHapSnr > 0 && MaxWatts - WakeWatts > 1e-18 && Energy - WakeWatts > 1e-18;

        private static void Require(double value, double least, double most, string rule)
        {
            if (!Numerics.IsWithin(value, least, most))
            {
                throw new ArgumentException(rule);
            }
        }
    }
}
