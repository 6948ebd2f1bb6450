using System;

namespace RelayBc.Core
{
    /// <summary>
    /// Follows one link's loss in dB, with a steady-state Kalman filter that learns its own gain K. If V is the variance of
    /// its surprises, the true loss of the next block is off by K·V, and drifts by K²·V in each block after that.
    /// </summary>
    internal sealed class LossTracker
    {
        /// <summary>Until the link is heard, so large that its gain is zero.</summary>
        public double LossDb = 1e4;

        /// <summary>Set when the filter restarts. Whoever acts on that clears it.</summary>
        public bool Jumped;

        private const double MinGain = 0.01;
        private const double LearningRate = 0.01;

        // Estimates that are all over the place must not teach it margins that silence the link, or to take a 20 dB jump for noise.
        private const double MaxVariance = 12;
        private const double MaxFadeDb = 20;

        // Fading does not drift for ever, so neither does the margin for it.
        private const int MaxUnheardBlocks = 64;

        private readonly double _leastJump;
        private readonly int _holdBlocks;
        private double _gain = 0.3;
        private double _variance = 1;

        // 1/n for the n-th measurement since a jump: a plain mean, until the filter's own gain is the larger.
        private double _meanWeight = 1;

        // How the estimate depends on the gain.
        private double _sensitivity;

        // How many blocks beyond the next one the estimate has to hold for.
        private int _ageBlocks;

        /// <param name="filters">If false, each measurement is taken as the truth.</param>
        /// <param name="holdBlocks">How old a schedule is, on average, beyond its first block.</param>
        public LossTracker(bool filters, int holdBlocks)
        {
            // A jump is five deviations and 2 dB.
            _leastJump = filters ? 4 : -1e9;
            _ageBlocks = _holdBlocks = holdBlocks < MaxUnheardBlocks ? holdBlocks : MaxUnheardBlocks;
        }

        /// <summary>Whether a second measurement has borne out the last jump.</summary>
        public bool IsConfirmed => _meanWeight < 1;

        /// <summary>Takes a block's measurement, which is negative if there was none.</summary>
        public void Update(double measuredDb)
        {
            if (measuredDb < 0)
            {
                Age(1);
                return;
            }

            double error = measuredDb - LossDb;
            double surprise = error * error;
            double variance = _variance < MaxVariance ? _variance : MaxVariance;
            if (surprise > 25 * variance + _leastJump)
            {
                Restart(measuredDb, surprise);
                return;
            }

            if (_ageBlocks != _holdBlocks)
            {
                // The channel drifted unseen. Part of the step is taken now, which makes up the gain for the longer gap.
                double drift = _gain * _gain * (_ageBlocks - _holdBlocks);
                LossDb += error * drift / (1 + drift);
                error /= 1 + drift;
                surprise = error * error;
                _ageBlocks = _holdBlocks;
            }

            // Surprises that keep their sign ask for a higher gain, and ones that alternate for a lower.
            double gain = _gain * (1 + LearningRate * error * _sensitivity / (variance + 0.02 * surprise + 1e-6));
            _gain = gain = gain < MinGain ? MinGain : gain > 1 ? 1 : gain;
            double varianceWeight = LearningRate;
            if (_meanWeight > LearningRate)
            {
                varianceWeight = _meanWeight /= 1 + _meanWeight;
                gain = varianceWeight > gain ? varianceWeight : gain;
            }

            _sensitivity = (1 - gain) * _sensitivity + error;
            _variance = variance + varianceWeight * (surprise - variance);
            LossDb += gain * error;
        }

        /// <summary>Notes blocks that brought no measurement.</summary>
        public void Age(int blocks) => _ageBlocks = _ageBlocks + blocks < _holdBlocks + MaxUnheardBlocks ? _ageBlocks + blocks : _holdBlocks + MaxUnheardBlocks;

        /// <summary>The standard deviation of the loss while a schedule holds.</summary>
        public double DeviationDb() => Math.Sqrt((_meanWeight > _gain ? _meanWeight : _gain) * _variance * (1 + _gain * _ageBlocks));

        /// <summary>The channel has jumped, or the last estimate was absurd.</summary>
        private void Restart(double measuredDb, double surprise)
        {
            // A jump that fading could have made also says that the variance is too low.
            if (surprise < MaxFadeDb * MaxFadeDb && _variance < MaxVariance)
            {
                _variance += 0.25 * _variance + 0.04;
            }

            LossDb = measuredDb;
            Jumped = true;
            _ageBlocks = _holdBlocks;
            _meanWeight = 1;
            _sensitivity = 0;
        }
    }
}
