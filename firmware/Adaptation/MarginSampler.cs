namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Chooses the level of extra margin for each block. After a success a share of the blocks are samples. After a
    /// loss the level rises until a block arrives, like Minstrel's retry chain, and is then all given back.
    /// </summary>
    internal sealed class MarginSampler
    {
        public const int MaxLevel = 5;

        /// <summary>The level for the next block, by how the last one ended. Zero is the offset alone.</summary>
        public int LevelAfterSuccess;
        public int LevelAfterLoss;

        /// <summary>Whether even the highest level has been lost for longer than a burst lasts.</summary>
        public bool IsExhausted;

        /// <summary>
        /// The share of the retries that go without extra margin, to show whether it makes a difference.
        /// </summary>
        public double PlainRetryShare;

        private const int Modulus = 65537;

        private readonly int _runLength;
        private int _random;
        private double _share;
        private double _credit;
        private int _sampleLevel = 1;
        private int _samplesLeft;
        private int _retryLevel = 1;
        private int _lostAtLevel;

        /// <param name="runLength">The samples that are sent in a row.</param>
        /// <param name="retries">If false, no block ever has extra margin.</param>
        public MarginSampler(int runLength, bool retries)
        {
            _runLength = runLength;
            _random = runLength;
            LevelAfterLoss = retries ? 1 : 0;
        }

        public void Retune(double share, int level, double floor)
        {
            _share = share;
            _sampleLevel = level;
            PlainRetryShare = 0.5 * floor;
        }

        /// <summary>Called for each success that does not end a burst.</summary>
        public void NoteSuccess()
        {
            _credit += _share;
            if (_samplesLeft > 0)
            {
                LevelAfterSuccess = --_samplesLeft > 0 ? LevelAfterSuccess : 0;
            }
            else if (_credit > 0)
            {
                // Random gaps keep the samples out of step with sparse feedback, and with other tags' turns.
                _credit -= _runLength * (0.5 + Draw());
                Sample(_sampleLevel, _runLength);
            }
        }

        /// <param name="level">That of the lost block.</param>
        /// <param name="lossesPerLevel">How many losses the floor may explain, before a higher level is tried.</param>
        /// <param name="samples">How many blocks are to stay at the level that ends the burst.</param>
        public void NoteLoss(int level, double lossesPerLevel, int samples)
        {
            _lostAtLevel += level >= _retryLevel ? 1 : 0;
            if (_lostAtLevel >= lossesPerLevel)
            {
                IsExhausted = _retryLevel == MaxLevel;
                _retryLevel += IsExhausted ? 0 : 1;
                _lostAtLevel = 0;
            }

            LevelAfterLoss = Draw() >= PlainRetryShare ? _retryLevel : 0;
            if (samples > 0)
            {
                Sample(_retryLevel, samples);
            }
            else if (Draw() < _share)
            {
                Sample(_sampleLevel, _runLength);
            }
            else
            {
                Sample(0, 0);
            }
        }

        /// <summary>Called as a burst ends, with the level that the next one is to start at.</summary>
        public void Restart(int level)
        {
            IsExhausted = false;
            _retryLevel = level;
            _lostAtLevel = 0;
            LevelAfterLoss = Draw() >= PlainRetryShare ? level : 0;
            if (_samplesLeft > 0)
            {
                LevelAfterSuccess = --_samplesLeft > 0 ? LevelAfterSuccess : 0;
            }
        }

        private void Sample(int level, int blocks)
        {
            LevelAfterSuccess = level;
            _samplesLeft = blocks;
        }

        /// <summary>From 0 to 1, by a linear congruential generator.</summary>
        private double Draw()
        {
            _random = (_random * 75 + 74) % Modulus;
            return _random / (double)Modulus;
        }
    }
}
