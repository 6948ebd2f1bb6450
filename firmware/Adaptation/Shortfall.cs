using System;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Compares the blocks with and without extra margin since the offset alone last delivered one. It needs no floor,
    /// so it also finds a shortfall that has been taken for one.
    /// </summary>
    internal sealed class Shortfall
    {
        // A shortfall is proven once equal success would give such outcomes with less than this chance.
        private const double Significance = 1e-4;

        private double _plainLosses;
        private double _cures;
        private double _failedCures;

        public bool IsProven => _cures > 2 && Math.Pow(LossWithMargin, _plainLosses) < Significance;

        /// <summary>Two losses are added, so that a lucky start proves nothing.</summary>
        private double LossWithMargin => (_failedCures + 2) / (_failedCures + _cures + 2);

        public void NotePlainLoss() => _plainLosses++;

        /// <summary>Takes the outcome of a block with at least the margin that last ended a burst.</summary>
        public void NoteCure(bool lost)
        {
            _cures += lost ? 0 : 1;
            _failedCures += lost ? 1 : 0;
        }

        public void Clear()
        {
            _plainLosses = 0;
            _cures = 0;
            _failedCures = 0;
        }
    }
}
