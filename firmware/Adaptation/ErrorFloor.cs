using System;
using RelayBc.Core.Model;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// The losses that no margin mends, such as interference and idle blocks. A fit says how often a burst of them
    /// starts, and this learns how long one lasts.
    /// </summary>
    internal sealed class ErrorFloor
    {
        /// <summary>The losses since the last ACK, outside trials.</summary>
        public int Burst;

        public double MeanBurst = 1.5;

        /// <summary>The floor seldom loses more than so many in a row.</summary>
        public double LongestBurst;

        /// <summary>The share of all blocks that the floor takes.</summary>
        public double LostShare;

        /// <summary>
        /// What the next block counts for as a try. After a loss a burst may still be going on, and it counts for less.
        /// </summary>
        public double Exposure = 1;

        private const int MaxBurst = 1 << 20;

        // This keeps the divisor of LongestBurst off zero.
        private const double MaxMeanBurst = 500;

        // The mean is of about so many bursts.
        private const int BurstsKept = 32;

        // "Seldom" is after this share of the ACKs.
        private const double Seldom = 0.03;
        private const double LeastExposure = 0.025;

        private double _exposureInBurst = 0.7;
        private int _bursts = 2;

        public void NoteLoss()
        {
            Exposure = _exposureInBurst;
            Burst += Burst < MaxBurst ? 1 : 0;
        }

        /// <summary>A block with less margin than its offsets neither adds to a burst nor ends one.</summary>
        public void NoteTrial(bool lost) => Exposure = lost ? _exposureInBurst : 1;

        /// <param name="isTypical">Whether the burst that it ends may have been the floor's.</param>
        public void NoteAck(bool isTypical)
        {
            if (Burst > 0 && isTypical)
            {
                // An outage says little of the next burst.
                double longest = Numerics.Clamp(4 * MeanBurst + 2, 0, MaxMeanBurst);
                _bursts += _bursts < BurstsKept ? 1 : 0;
                MeanBurst += ((Burst < longest ? Burst : longest) - MeanBurst) / _bursts;
            }

            Exposure = 1;
            Burst = 0;
        }

        /// <param name="ceiling">The share of the ACKs after which no burst starts.</param>
        public void Retune(double ceiling)
        {
            double onset = 1 - ceiling;
            LostShare = onset * MeanBurst / (1 + onset * MeanBurst);
            _exposureInBurst = Numerics.Clamp(1 / (ceiling * MeanBurst), LeastExposure, 1);
            LongestBurst = onset > Seldom ? Math.Log(Seldom / onset) / Math.Log(1.001 - 1 / MeanBurst) : 0;
        }
    }
}
