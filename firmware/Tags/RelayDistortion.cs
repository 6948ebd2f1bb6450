using System;
using RelayBc.Core.Model;

namespace RelayBc.Firmware.Tags
{
    /// <summary>
    /// Says how much of the relay hop's offset is distortion. Most flaws hit both hops, so what the relay's offset has
    /// over the tag's is put down to its amplifier. Unlike noise, distortion rises and falls with the signal, so a
    /// strong channel gains nothing, and a fade costs little. At the usual level the offset means what it says.
    /// </summary>
    internal sealed class RelayDistortion
    {
        /// <summary>The terms of the divisor of (T11): the noise's share, and the rest per watt received.</summary>
        public double NoiseShare = 1;
        public double PerWatt;

        // The offsets may differ by this much for other reasons.
        private const double FreeDb = 1.5;

        // The share of the way that the usual level moves, while there is no distortion.
        private const double LevelGain = 0.1;

        // An outage, or an absurd estimate, counts as no further from it than this.
        private const double MaxRatio = 4;

        private double _usualWatts;

        /// <param name="hapOffsetDb">That of the tag's hop.</param>
        /// <param name="receiverOffsetDb">That of the relay's.</param>
        /// <param name="receivedWatts">What P1 is predicted to arrive with; zero if that is not usual.</param>
        public void Update(double hapOffsetDb, double receiverOffsetDb, double receivedWatts)
        {
            double excessDb = receiverOffsetDb - (hapOffsetDb > 0 ? hapOffsetDb : 0) - FreeDb;
            double share = excessDb > 0 ? Math.Exp(-Numerics.NatsPerDb * excessDb) : 1;
            if (receivedWatts > 1e-24)
            {
                // The level stands still as distortion takes over, or what the offset means would drift.
                double usualWatts = _usualWatts > 0 ? _usualWatts : receivedWatts;
                double ratio = Numerics.Clamp(receivedWatts / usualWatts, 1 / MaxRatio, MaxRatio);
                _usualWatts = usualWatts * Math.Pow(ratio, LevelGain * share * share * share);
            }

            NoiseShare = _usualWatts > 0 ? share : 1;
            PerWatt = _usualWatts > 0 ? (1 - share) / _usualWatts : 0;
        }
    }
}
