using System;
using RelayBc.Core.Model;

namespace RelayBc.Core.Tracking
{
    /// <summary>
    /// Follows one link's loss in dB with a Kalman filter. The loss is taken to drift by a variance q in each block,
    /// and a measurement to be off by a variance r. The filter learns both from its own innovations. Times are in
    /// blocks. The equations are numbered as in docs/controller.md.
    /// </summary>
    internal sealed class LossTracker
    {
        /// <summary>Until the link is heard, so large that its gain is zero.</summary>
        public double LossDb = 1e4;

        public double MeasuredAt = Never;

        /// <summary>Fading does not drift for ever, so neither does the doubt about an old measurement.</summary>
        public const double MaxDriftBlocks = 64;

        private const double Never = -1e9;

        // An innovation of five deviations is a jump, and restarts the filter.
        private const double JumpThreshold = 25;

        // Added to the variance after a jump, so that even a radio with no noise gets some margin until the next block.
        private const double JumpVariance = 0.01;

        // Wild estimates must not teach it margins that silence the link, or to take a 20 dB jump for noise.
        private const double MaxInnovationVariance = 12;
        private const double MaxFadeDb = 20;
        private const double MinInnovationVariance = 1e-5;

        private const double MinGain = 0.002;
        private const double MaxGain = 0.99;

        // Shares of the way that one measurement moves what is learnt. Both are larger at first, and after a jump.
        private const double VarianceLearningRate = 0.005;
        private const double GainLearningRate = 0.003;
        private const double EarlyGainLearning = 15;

        private const double LeastBatch = 4;
        private const double MaxBatch = 16;
        private const double MaxGrowth = 1.5;

        // P, the variance of LossDb at MeasuredAt; and q and r.
        private double _variance;
        private double _drift = 1e-12;
        private double _noise;

        // With a measurement in every block, the filter settles at a gain K, and its innovations at a variance V.
        // These are what is learnt, and (T4) turns them into q and r.
        private double _steadyGain = 0.3;
        private double _steadyVariance = 1;
        private double _measurements;

        // Sums since the last Retune: of the innovations, their squares, and their expected squares.
        private double _innovations;
        private double _squares;
        private double _expectedSquares;

        // The innovations before those, each weighted by how much of it the estimate still holds.
        private double _earlierInnovations;

        /// <param name="filters">If false, each measurement is taken as the truth, and it must not be retuned.</param>
        public LossTracker(bool filters)
        {
            if (filters)
            {
                SetModel(_steadyGain, _steadyVariance);
            }
        }

        public bool WasEverMeasured => MeasuredAt > Never;

        /// <summary>Takes a measurement, no older than the last. Returns whether the loss has jumped.</summary>
        public bool Update(double measuredDb, double at)
        {
            // (T1) P⁻ = P + q·Δ. DeviationDb has it too: sharing it would cost up to six calls in each block.
            double gap = at - MeasuredAt;
            double prior = _variance + _drift * (gap < MaxDriftBlocks ? gap : MaxDriftBlocks);

            // (T2) The innovation e = z − x has the variance S = P⁻ + r.
            double innovationVariance = prior + _noise;
            double innovation = measuredDb - LossDb;
            double square = innovation * innovation;
            MeasuredAt = at;
            if (square > JumpThreshold * innovationVariance)
            {
                Restart(measuredDb, square);
                return true;
            }

            // (T3) K = P⁻/S, x ← x + K·e, and P ← K·r.
            double gain = prior / innovationVariance;
            LossDb += gain * innovation;
            _variance = gain * _noise;
            _innovations += innovation;
            _squares += square;
            _expectedSquares += innovationVariance;
            return false;
        }

        /// <summary>√P⁻ of (T1): how far the true loss of a later block may be from <see cref="LossDb"/>.</summary>
        public double DeviationDb(double at)
        {
            double gap = at - MeasuredAt;
            return Math.Sqrt(_variance + _drift * (gap < MaxDriftBlocks ? gap : MaxDriftBlocks));
        }

        /// <summary>
        /// Learns q and r from the innovations since it was last called, if there are enough of them.
        /// </summary>
        public void Retune()
        {
            double count = _expectedSquares / _steadyVariance;
            if (count < LeastBatch)
            {
                return;
            }

            count = count < MaxBatch ? count : MaxBatch;
            _measurements += count;
            double weight = count * VarianceLearningRate + count / (_measurements + 2);

            // (T5) One wild measurement may be all that a batch holds.
            double growth = Numerics.Clamp(1 + weight * (_squares / _expectedSquares - 1), 0, MaxGrowth);
            SetModel(_steadyGain * Math.Exp(GainChange(count)), growth * _steadyVariance);
            ClearBatch();
        }

        /// <summary>
        /// At the right gain the innovations are independent. Those that keep their sign ask for a higher one, and
        /// those that alternate for a lower. Returns the change in ln K of (T6).
        /// </summary>
        private double GainChange(double count)
        {
            double gain = _steadyGain;

            // About (1 − K) to the power of half the batch: how much of an innovation the estimate holds by then.
            double halfKept = 1 / (1 + 0.5 * count * gain / (1 - gain));
            double withinBatch = 0.5 * (_innovations * _innovations - _squares);
            double agreement = halfKept * (withinBatch + _innovations * _earlierInnovations);
            _earlierInnovations = halfKept * (halfKept * _earlierInnovations + _innovations);

            // It must learn no faster than it filters, or a low gain would wander.
            double rate = GainLearningRate + EarlyGainLearning / (_measurements + 50);
            rate = gain < rate ? gain : rate;
            double typicalSquare = 0.5 * (_expectedSquares + _squares) / count;
            return Numerics.Clamp(rate * agreement / typicalSquare, -0.5, 1);
        }

        private void SetModel(double gain, double variance)
        {
            gain = Numerics.Clamp(gain, MinGain, MaxGain);
            variance = Numerics.Clamp(variance, MinInnovationVariance, MaxInnovationVariance);
            _variance *= variance / _steadyVariance;
            _steadyGain = gain;
            _steadyVariance = variance;

            // (T4) q = K²·V and r = (1 − K)·V.
            _drift = gain * gain * variance;
            _noise = (1 - gain) * variance;
        }

        /// <summary>The channel has jumped, or the last estimate was absurd.</summary>
        private void Restart(double measuredDb, double square)
        {
            // A jump that fading could have made also says that the innovations are larger than it thought.
            if (square < MaxFadeDb * MaxFadeDb && _noise > 0)
            {
                SetModel(_steadyGain, 1.25 * _steadyVariance + 0.002 * square);
            }

            LossDb = measuredDb;
            _variance = _noise > 0 ? _noise + JumpVariance : 0;
            _earlierInnovations = 0;
            _measurements = 0;
            ClearBatch();
        }

        private void ClearBatch()
        {
            _innovations = 0;
            _squares = 0;
            _expectedSquares = 0;
        }
    }
}
