using System;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;

namespace RelayBc.Core.Coding
{
    /// <summary>The rates that a profile lists, each with the SNR that it needs. They are relayed by the DFT.</summary>
    internal sealed class ListedRates : RateLadder
    {
        public const int MaxRates = 16;

        private readonly bool _decodesJointly;
        private readonly double _strongestRelay;

        /// <summary>Takes bits a symbol and dB of SNR in turn.</summary>
        public ListedRates(double[] pairs, bool decodesJointly, HardwareSteps hardware)
            : base(pairs.Length / 2, overheadBits: 0)
        {
            _decodesJointly = decodesJointly;
            _strongestRelay = hardware.StrongestRelay;
            for (int rung = 0; rung < NeededSnr.Length; rung++)
            {
                BitsPerSymbol[rung] = pairs[2 * rung];
                NeededSnr[rung] = Math.Exp(pairs[2 * rung + 1] * Numerics.NatsPerDb);
                MaxReflection[rung] = hardware.Reflections.Brightest;
            }
        }

        public override double RelaySnrNeeded(int rung, int m, int n, double directSnr) => _decodesJointly
            ? RelaySnrForJointDecoding(rung, m, n, directSnr)
            : RelaySnrForMmse(NeededSnr[rung], m, n, directSnr);

        public override double MaxRelayWatts(int rung, int m, int n) => _strongestRelay;

        /// <summary>
        /// From RD = M·ln y + K·ln(1 + (N/K)·γRD/y), y = 1 + γSD, with the noise raised by the rung's distance from
        /// Shannon's bound.
        /// </summary>
        private double RelaySnrForJointDecoding(int rung, int m, int n, double directSnr)
        {
            double nats = BitsPerSymbol[rung] * Numerics.Ln2;
            double gap = NeededSnr[rung] / Numerics.ExpM1(nats);
            double missingNats = m * (nats * (1 + 1e-6) - Numerics.Log1P(directSnr / gap));
            int k = m < n ? m : n;
            return missingNats >= 80 * k ? Unreachable : (gap + directSnr) * Numerics.ExpM1(missingNats / k) * k / n;
        }
    }
}
