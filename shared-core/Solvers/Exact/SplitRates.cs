using System;

namespace RelayBc.Core
{
    /// <summary>The best rate at one split M, and the best split tried so far. Rates are in nat-subframes.</summary>
    /// <remarks>
    /// Symbols: x = β·P0 = P0 − Pwake is the reflected power. The SNRs are γSR = a·x, γSD = b·x and γRD = z = c·P1,
    /// and y = 1 + b·x. With M &gt; N the rates are RSR = M·ln(1+a·x) and RD = M·ln y + N·ln(1 + z/y).
    /// The formulas are written out here because calling <see cref="Throughput"/> would take each logarithm twice.
    /// </remarks>
    internal sealed partial class SplitRates
    {
        public double BestNats;

        private double _a;
        private double _b;
        private double _c;
        private int _subframes;
        private double _energy;
        private double _wake;
        private double _peak;
        private double _maxX;
        private bool _firstOfTwo;
        private double _startX;
        private int _bestSplit;
        private double _bestX;

        // The best split of the present search at which RSR binds.
        private int _rivalSplit;
        private double _rivalNats;

        /// <summary>Starts on a link, and returns the largest M for which there is the power and the energy to wake the tag.</summary>
        public int Begin(Link link)
        {
            BestNats = 0;
            double wake = link.WakeWatts;
            _wake = wake;
            _subframes = link.Subframes;
            _energy = link.Energy;
            _peak = link.MaxWatts;
            _maxX = _peak - wake;
            _a = link.TagToHapSnr;
            _b = link.TagToReceiverSnr;
            _c = link.HapToReceiverSnr;
            if (_a <= _b || _c <= 0)
            {
                // The relay can add nothing. The closed form for a short carrier then holds at every split.
                _a = _b;
                _c = 0;
            }

            // The margins keep every x above zero, whatever the rounding.
            double affordable = _energy * (1 - 1e-12) / (wake + 1e-18);
            return _maxX <= 1e-18 ? 0 : affordable < _subframes ? (int)affordable : _subframes;
        }

        /// <summary>Writes the best split. Below the peak P0 gives up a hair, lest a tiny P1 be lost in its rounding.</summary>
        public void Finish(Link link, Allocation result)
        {
            if (BestNats > 0)
            {
                result.Complete(link, _bestSplit, _bestX >= _maxX ? _peak : (_wake + _bestX) * (1 - 1e-14), _c > 0);
            }
            else
            {
                result.SetIdle();
            }
        }

        /// <summary>Starts a search. The first of two peaks never lies beyond a long carrier at which RD alone binds.</summary>
        public void Seek(bool firstOfTwo)
        {
            _firstOfTwo = firstOfTwo;
            _rivalNats = 0;
            _rivalSplit = 0;
        }

        /// <summary>A first split and x to try, from the optimum's conditions at high SNR. A poor guess costs only time.</summary>
        public int GuessSplit()
        {
            double wake = _wake;
            double average = _energy / _subframes;

            // With no relay to feed, RSR is largest near this x. A tag that is hard to wake wants fewer, stronger subframes.
            double x = Math.Sqrt(2 * wake / _a) + 0.3 * wake;
            if (x > _maxX)
            {
                x = _maxX;
            }

            double affordable = 1;
            if (wake + x > average)
            {
                affordable = average / (wake + x);
            }
            else
            {
                x = average - wake;
            }

            // Otherwise the split is near where RSR = RD, which moves only with the logarithm of the powers.
            double y = 1 + _b * x;
            double relayGain = Math.Log(1 + _c * x / y);
            double share = relayGain / (relayGain + Math.Log((1 + _a * x) / y) + 1e-30);
            _startX = x * 1.3;
            return (int)(_subframes * (share > affordable ? affordable : share > 0.5 ? share : 0.5));
        }

        private void KeepRival(int split, double x, double nats)
        {
            if (nats > _rivalNats)
            {
                _rivalNats = nats;
                _rivalSplit = split;
                Keep(split, x, nats);
            }
        }

        private void Keep(int split, double x, double nats)
        {
            if (nats > BestNats)
            {
                BestNats = nats;
                _bestSplit = split;
                _bestX = x;
            }
        }
    }
}
