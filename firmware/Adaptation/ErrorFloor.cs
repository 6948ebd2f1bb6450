using System;
using RelayBc.Core.Model;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Finds out whether a margin would have saved the blocks that are lost, by sampling. What is lost with extra
    /// margin is the floor, which no offset should answer. Losses come in bursts, so only the first of each counts.
    /// </summary>
    internal sealed class ErrorFloor
    {
        public readonly MarginSampler Sampler;

        /// <summary>The share of blocks that start a burst of losses whatever their margin.</summary>
        public double Floor;

        /// <summary>The mean number of losses in a row.</summary>
        public double MeanBurst = 1;

        /// <summary>The losses since the last success.</summary>
        public int Burst;

        /// <summary>These two go with the last <see cref="Judgement"/>.</summary>
        public int NeededLevel;
        public double RecoverySteps;

        private const int MaxBurst = 1 << 20;

        // The floor is a mean over at most so many samples. Until it has the least, a retry's level is sampled too.
        private const double MaxSamples = 150;
        private const double MinSamples = 2;

        // Shares of the way that one block, and one burst, moves a mean.
        private const double OnsetGain = 1 / 64.0;
        private const double BurstGain = 1 / 8.0;

        // A retry's level rises once it has been lost for this many of the floor's bursts.
        private const double BurstsPerLevel = 2;

        // An offset is too low once the floor alone would give such outcomes with less than this chance. Until the
        // offset has carried a few blocks, far less evidence will do.
        private const double Significance = 0.0003;
        private const double FirstSignificance = 0.05;
        private const double FadingBler = 0.02;
        private const double ChanceExcess = 0.1;

        // The higher the floor, the more margin its samples need, to be sure that it is one.
        private const double Level2Floor = 0.06;
        private const double Level3Floor = 0.25;
        private const double Level4Floor = 0.5;

        // What the end of a burst weighs, in steps for each share of plain retries.
        private const double RecoveryWeight = 3.2;

        // Of the rest of a burst, the share that is taken to be the cost of its first loss.
        private const double BurstCostShare = 0.6;

        private readonly Shortfall _shortfall = new Shortfall();
        private readonly bool _showsLate;
        private double _samples;
        private double _onsetRate;
        private double _targetBler;
        private bool _followsSample;

        // Since a block last arrived at level 0: the chance that the floor alone would have let only retries through,
        // and the levels of the last two of those.
        private double _chance = 1;
        private int _cureLevel;
        private int _cureLevelBefore = MarginSampler.MaxLevel;
        private double _significance;

        /// <param name="showsLate">
        /// Whether a loss may be the doing of the block before, as when a capacitor runs down.
        /// </param>
        /// <param name="adapts">If false, no block has extra margin.</param>
        public ErrorFloor(bool showsLate, bool adapts)
        {
            _showsLate = showsLate;
            _significance = showsLate ? Significance : FirstSignificance;
            Sampler = new MarginSampler(runLength: showsLate ? 4 : 1, adapts);
        }

        /// <summary>The share of all blocks that the floor takes.</summary>
        public double LostShare => Floor * MeanBurst / (1 + Floor * MeanBurst);

        /// <summary>Whether the floor rests on enough samples to be told to a user.</summary>
        public bool IsMeasured => _samples >= 12;

        /// <summary>What a loss that a margin would have saved costs, in blocks.</summary>
        public double BlocksPerLoss => 1 + BurstCostShare * (MeanBurst - FloorBurst);

        /// <summary>
        /// The share of blocks that the offset alone loses beyond the floor, less what chance explains.
        /// </summary>
        public double ExcessLoss => _onsetRate - 1.3 * Floor - ChanceExcess - 1 / (_samples + 1);

        /// <summary>The length of a burst that the floor explains.</summary>
        public double FloorBurst => 1 + (MeanBurst - 1) * FloorsShareOfBursts();

        /// <summary>The level that samples are sent at.</summary>
        public int SampleLevel
            => 1 + (Floor > Level2Floor ? 1 : 0) + (Floor > Level3Floor ? 1 : 0) + (Floor > Level4Floor ? 1 : 0);

        /// <summary>Takes the outcome of a block that was sent at a level.</summary>
        /// <param name="lost">The outcome.</param>
        /// <param name="level">Of its extra margin.</param>
        /// <param name="isUntypical">Whether it compares with no other block, and so only belongs to a burst.</param>
        public Judgement Note(bool lost, int level, bool isUntypical)
        {
            bool isProven = _cureLevel > 0 && !isUntypical && !_showsLate && NoteForShortfall(lost, level);
            if (Burst > 0 && !lost)
            {
                return NoteRecovery(level);
            }

            Judgement judgement = Judgement.None;
            if (Burst == 0 && !isUntypical)
            {
                bool isSample = level > 0 && (_followsSample || !_showsLate);
                judgement = isSample ? NoteSample(lost) : NotePlain(lost);
            }

            _followsSample = level > 0;
            if (lost)
            {
                Burst += Burst < MaxBurst ? 1 : 0;
                double lossesPerLevel = 0.5 + BurstsPerLevel * (FloorBurst - 1);
                Sampler.NoteLoss(level, lossesPerLevel, samples: _samples < MinSamples && !isUntypical ? 2 : 0);
                return isProven ? TooLow() : judgement;
            }

            if (level == 0 && _chance < 1)
            {
                Acquit();
            }

            Sampler.NoteSuccess();
            return judgement;
        }

        /// <summary>Samples only as much as there is loss to explain, and as the budget allows.</summary>
        public void Retune(double targetBler, double maxShare)
        {
            _targetBler = targetBler;
            double unexplained = _onsetRate - 1.5 * targetBler;
            double share = Math.Sqrt(unexplained > Floor ? unexplained : Floor);
            Sampler.Retune(share < maxShare ? share : maxShare, SampleLevel, Floor);
            _significance = _onsetRate < 0.5 && _chance == 1 ? 0.5 * (_significance + Significance) : _significance;
        }

        /// <summary>A floor that is far below any BLER at rest is a few stray losses, and explains no burst.</summary>
        private double FloorsShareOfBursts() => Numerics.Clamp(Floor / (_onsetRate + 0.5 * FadingBler), 0, 1);

        private Judgement NoteSample(bool lost)
        {
            _samples += _samples < MaxSamples ? 1 : 0;
            Floor += ((lost ? 1 : 0) - Floor) / (_samples + 1);
            return Judgement.None;
        }

        private Judgement NotePlain(bool lost)
        {
            if (!lost)
            {
                _onsetRate -= OnsetGain * _onsetRate;
                return Judgement.Ack;
            }

            // The floor may be higher than its few samples show, and fading loses some blocks at any good offset.
            _onsetRate += OnsetGain * (1 - _onsetRate);
            double floorDoubt = (_samples < 8 ? 0.5 : 0.15) / (_samples + 1);
            _chance *= Numerics.Clamp(Floor + floorDoubt + FadingBler, 0, 0.99);

            // Haste at the start is for a link with no floor.
            double clear = (1 - Floor) * (1 - Floor);
            if (_cureLevel == 0 || _chance > Significance + (_significance - Significance) * clear * clear)
            {
                return Judgement.Nack;
            }

            return TooLow();
        }

        /// <summary>Returns whether this loss proves a shortfall.</summary>
        private bool NoteForShortfall(bool lost, int level)
        {
            if (level >= _cureLevel)
            {
                _shortfall.NoteCure(lost);
            }

            if (level > 0 || !lost)
            {
                return false;
            }

            _shortfall.NotePlainLoss();
            bool isProven = _shortfall.IsProven;
            if (isProven)
            {
                // Samples that were lost for want of margin have been taken for the floor.
                Floor *= 0.5;
                _samples *= 0.5;
            }

            return isProven;
        }

        private Judgement TooLow()
        {
            _shortfall.Clear();
            NeededLevel = _cureLevel < _cureLevelBefore ? _cureLevel : _cureLevelBefore;
            return Judgement.TooLow;
        }

        private Judgement NoteRecovery(int level)
        {
            // If margin makes no difference, bursts end at level 0 as often as it is tried, and these two cancel.
            // What is left is the cost of the margin.
            double plainShare = Sampler.PlainRetryShare;
            double evidence = level > 0 ? plainShare : plainShare - 1;
            RecoverySteps = RecoveryWeight * plainShare * (evidence - _targetBler * (1 - plainShare));

            // An outage says little of the next burst.
            double longest = 4 * MeanBurst + 4;
            MeanBurst += BurstGain * ((Burst < longest ? Burst : longest) - MeanBurst);
            Burst = 0;
            _followsSample = level > 0;
            if (level == 0)
            {
                Acquit();
                return Judgement.Recovery;
            }

            // A second cure in a row suggests that the lower levels are no use.
            Sampler.Restart(_cureLevel > 0 && level > 2 ? level - 1 : 1);
            _chance *= 0.999 - plainShare;
            _cureLevelBefore = _cureLevel > 0 ? _cureLevel : MarginSampler.MaxLevel;
            _cureLevel = level;
            return Judgement.Recovery;
        }

        /// <summary>A block has arrived at the offset alone, which clears it of the losses before.</summary>
        private void Acquit()
        {
            _shortfall.Clear();
            _chance = 1;
            _cureLevel = 0;
            _cureLevelBefore = MarginSampler.MaxLevel;
            Sampler.Restart(level: 1);
        }
    }
}
