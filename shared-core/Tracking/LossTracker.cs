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

        private const double MinGain = 0.01;
        private const double GainLearningRate = 0.01;
        private const double VarianceLearningRate = 0.01;
        private const double MaxVariance = 30;
        private const double MaxFadeDb = 20;
        private const int MaxUnheardBlocks = 64;

        private double _gain = 0.3;
        private double _variance = 1;

        // 1/n for the n-th measurement since a jump: a plain mean, until the filter's own gain is the larger.
        private double _meanWeight = 1;

        // How the estimate depends on the gain.
        private double _sensitivity;

        private int _unheardBlocks;

        /// <summary>Takes a measurement.</summary>
        public void Update(double measuredDb)
        {
            double error = measuredDb - LossDb;
            double variance = _variance;
            double surprise = error * error;
            double gate = 25 * variance + 4;
            _unheardBlocks = 0;
            if (surprise > gate)
            {
                // Five deviations and 2 dB off: the channel has jumped, or the last estimate was absurd. Start afresh.
                // A jump that fading could have made also says that the variance is too low.
                _variance = surprise < MaxFadeDb * MaxFadeDb && variance < MaxVariance ? variance + VarianceLearningRate * gate : variance;
                LossDb = measuredDb;
                _meanWeight = 1;
                _sensitivity = 0;
                return;
            }

            // Surprises that keep their sign ask for a higher gain, and ones that alternate for a lower.
            double gain = _gain;
            gain += GainLearningRate * gain * error * _sensitivity / (variance + 0.02 * surprise + 1e-6);
            _gain = gain = gain < MinGain ? MinGain : gain > 1 ? 1 : gain;
            double varianceWeight = VarianceLearningRate;
            if (_meanWeight > MinGain)
            {
                double weight = _meanWeight /= 1 + _meanWeight;
                gain = weight > gain ? weight : gain;
                varianceWeight = weight > varianceWeight ? weight : varianceWeight;
            }

            _sensitivity = (1 - gain) * _sensitivity + error;
            _variance = variance + varianceWeight * (surprise - variance);
            LossDb += gain * error;
        }

        /// <summary>Notes a block that brought no measurement.</summary>
        public void Skip()
        {
            if (_unheardBlocks < MaxUnheardBlocks)
            {
                _unheardBlocks++;
            }
        }

        /// <summary>The standard deviation of the loss, <paramref name="blocksBeyondNext"/> blocks after the next.</summary>
        public double DeviationDb(int blocksBeyondNext)
        {
            double gain = _meanWeight > _gain ? _meanWeight : _gain;
            return Math.Sqrt(gain * _variance * (1 + _gain * (blocksBeyondNext + _unheardBlocks)));
        }
    }
}
