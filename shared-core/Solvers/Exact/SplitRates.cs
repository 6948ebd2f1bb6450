using System;

namespace RelayBc.Core
{
    /// <summary>The best rate at one split M, and the best split tried so far. Rates are in nat-subframes.</summary>
    /// <remarks>
    /// Symbols: x = β·P0 = P0 − Pwake is the reflected power. The SNRs are γSR = a·x, γSD = b·x and γRD = z = c·P1,
    /// and y = 1 + b·x. With M &gt; N the rates are RSR = M·ln(1+a·x) and RD = M·ln y + N·ln(1 + z/y).
    /// The formulas are written out here because calling <see cref="Throughput"/> would take each logarithm twice.
    /// </remarks>
    internal sealed class SplitRates
    {
        public const int MaxNewtonSteps = 12;

        public double BestNats;

        // Newton's method squares its error, so the last step's size bounds what is left. At high SNR the rate
        // moves with the logarithm of x, so x may be three times further off.
        private const double SettledError = 6e-6;

        // Below this share of what an x spends, Newton's step is no guide.
        private const double FarAllowance = 0.02;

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

        /// <summary>
        /// P ≥ Pmax, so both phases send at the peak, and above half both rates are linear in M. Returns false if the
        /// optimum may lie below half.
        /// </summary>
        public bool TryFullPower()
        {
            int subframes = _subframes;
            double x = _maxX;
            double direct = Numerics.Log1P(_b * x);
            double toHap = Numerics.Log1P(_a * x);
            double relayGain = Numerics.Log1P(_c * _peak / (1 + _b * x));
            if (direct >= relayGain)
            {
                // RD rises all the way.
                Keep(subframes, x, subframes * direct);
                return true;
            }

            // RSR binds up to the crossing, and RD after it.
            int crossing = (int)(subframes * relayGain / (relayGain + toHap - direct));
            bool aboveHalf = 2 * crossing >= subframes;
            int after = crossing >= subframes ? subframes : aboveHalf ? crossing + 1 : (subframes >> 1) + 1;
            double before = aboveHalf ? (after - 1) * toHap : 0;
            double combined = after * direct + (subframes - after) * relayGain;
            Keep(before > combined ? after - 1 : after, x, before > combined ? before : combined);
            return aboveHalf;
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

        /// <summary>M = L on the average power: the direct link alone.</summary>
        public void TryWholeBlock()
        {
            double x = _energy / _subframes - _wake;
            x = x < _maxX ? x : _maxX;
            Keep(_subframes, x, _subframes * Numerics.Log1P(_b * x));
        }

        /// <summary>Keeps a split if it is the best so far, and returns whether the peak that is sought lies at a larger one.</summary>
        public bool Try(int split)
        {
            int n = _subframes - split;
            if (split <= n || _c <= 0)
            {
                return TryShortCarrier(split, n);
            }

            // All the energy in the carrier gives x = allX. What x leaves of that gives z = k·(allX − x).
            double allX = _energy / split - _wake;
            double top = allX < _maxX ? allX : _maxX;

            // To beat the rival, x must reach a known size. One look there settles most splits.
            double a = _a;
            int rival = _rivalSplit;
            double x = rival > 0 ? Numerics.ExpM1(_rivalNats / split) / a : _startX;
            if (x > top)
            {
                if (rival > 0)
                {
                    return rival > split;
                }

                x = top;
            }

            // RD rises with x until P1 leaves its peak, and then until dRD/dx = 0. No smaller x is worth having.
            double b = _b;
            double power = (double)split / n;
            double k = _c * power;
            double least = allX - _peak / power;
            if (_c <= b)
            {
                least = top;
            }
            else if (b * (allX * (k - _c) - least * (k - b)) > _c - b)
            {
                least = (b * allX * (k - _c) - _c + b) / (b * (k - b));
            }

            if (x <= least)
            {
                rival = 0;
                x = least = least < top ? least : top;
            }

            // Newton's method for RSR = RD. That needs z = y·(((1+a·x)/y)^(M/N) − 1), and the energy allows k·x + z = k·allX.
            for (int step = 1; ; step++, rival = 0)
            {
                double y = 1 + b * x;
                double lead = (a - b) * x / y;
                double growth = lead > 0.004 ? Math.Pow(1 + lead, power) - 1 : Numerics.ExpM1(power * Numerics.Log1P(lead));
                double spent = k * x + y * growth;
                double allowance = k * allX / spent;
                if (allowance >= 1)
                {
                    if (x >= _maxX)
                    {
                        return KeepPeakCarrier(split);
                    }
                }
                else if (rival > 0)
                {
                    return rival > split;
                }
                else if (x <= least)
                {
                    return KeepReceiverBound(split, x, k * (allX - x));
                }

                if (allowance > FarAllowance)
                {
                    // The step is in ln(spent) against ln x, where the curve is nearly straight. That can cycle, so late
                    // steps are plain ones, which cannot: the curve is convex.
                    double elasticity = 1 + ((1 + growth) * power * lead / (1 + lead) - growth) / spent;
                    double change = (allowance - 1) / elasticity;
                    double error = change * change * power;
                    if ((error < 3 * SettledError && (lead > 10 || error < SettledError)) || step >= MaxNewtonSteps)
                    {
                        // Land just short: past the root, RD can fall steeply.
                        return KeepBalanced(split, power, x, change - 0.5 * error - 2e-7, y, y * growth);
                    }

                    x *= step < 5 ? Math.Pow(allowance, 1 / elasticity) : 1 + change;
                }
                else if (step < MaxNewtonSteps)
                {
                    x = CeilingOfX(k * allX, power, x, allowance);
                }
                else
                {
                    return false;
                }

                x = x < least ? least : x > top ? top : x;
            }
        }

        /// <summary>Whether F(M), the best RD with RSR set aside, is convex at a split above half. It is convex, then concave.</summary>
        public bool IsConvexAt(int m)
        {
            double b = _b;
            double c = _c;
            int n = _subframes - m;
            double spread = c * m - b * n;
            double pool = m + b * (_energy - m * _wake);

            // At RD's stationary point P1 = (c − b)·pool/(b·spread) and y = c·pool·(M − N)/(M·spread).
            if ((c - b) * pool > _peak * b * spread)
            {
                return true;
            }

            double concavity = b * _energy * spread / (pool * (c - b) * _subframes);
            return concavity * concavity * (m - n) < m && c * pool * (m - n) < (1 + b * _maxX) * m * spread;
        }

        /// <summary>M ≤ N: both rates are M·ln(1+SNR), with SNRs that are piecewise linear in x.</summary>
        private bool TryShortCarrier(int m, int n)
        {
            // The relay's energy is counted per carrier subframe, as x is. Each "fall" is −M·d/dM of its quantity.
            double allFall = _energy / m;
            double allX = allFall - _wake;
            double maxRelay = n * _peak / m;

            // If energy is worth more in the relay, the relay takes it until the SNRs meet.
            double relayShare = _c > _b ? (_a - _b) / (_a - _b + _c) : 0;
            double relay = allX * relayShare;
            double relayFall = allFall * relayShare;
            bool atPeak = allX - (relay < maxRelay ? relay : maxRelay) > _maxX;
            if (atPeak)
            {
                relay = allX - _maxX;
                relayFall = allFall;
            }

            bool relayAtPeak = relay > maxRelay;
            if (relayAtPeak)
            {
                relay = maxRelay;
                relayFall = maxRelay + _peak;
            }

            double x = atPeak ? _maxX : allX - relay;
            double xFall = atPeak ? 0 : allFall - relayFall;
            double snr = _b * x + _c * relay;
            double snrFall = _b * xFall + _c * relayFall;
            if (_a * x < snr)
            {
                snr = _a * x;
                snrFall = _a * xFall;
            }

            double rate = Numerics.Log1P(snr);
            KeepRival(m, x, m * rate);
            return rate * (1 + snr) > snrFall;
        }

        /// <summary>RD binds even at its best x.</summary>
        private bool KeepReceiverBound(int m, double x, double z)
        {
            double y = 1 + _b * x;
            double direct = Numerics.Log1P(_b * x);
            double relayGain = Numerics.Log1P(z / y);
            Keep(m, x, m * direct + (_subframes - m) * relayGain);

            // The slope in M, with energy priced by the phase that is free to use more.
            return !_firstOfTwo && direct - relayGain > (z > 0 ? (_c * (x + _wake) - z) / (y + z) : _b * (x + _wake) / y);
        }

        /// <summary>RSR = RD at x and z. A small relative change of x makes the energy right too.</summary>
        private bool KeepBalanced(int m, double power, double x, double change, double y, double z)
        {
            if ((_startX = x + x * change) >= _maxX)
            {
                return KeepPeakCarrier(m);
            }

            double toHap = Numerics.Log1P(_a * x);
            double toHapByX = _a / (1 + _a * x);
            KeepRival(m, _startX, m * (toHap + toHapByX * x * change));

            // Along RSR = RD the slope has the sign of ∂RSR/∂x·∂RD/∂M − ∂RD/∂x·∂RSR/∂M.
            // Both slopes of RD are times y + z here.
            double combinedByM = ((1 + power) * Numerics.Log1P(_b * x) - power * toHap) * (y + z) - _c * (x + _wake) + z;
            double combinedByX = _b * (1 + z / y * (1 - 1 / power)) - _c;
            return toHapByX * combinedByM > combinedByX * toHap;
        }

        /// <summary>RSR binds with P0 at its peak, so every further carrier subframe adds rate.</summary>
        private bool KeepPeakCarrier(int m)
        {
            KeepRival(m, _maxX, m * Numerics.Log1P(_a * _maxX));
            return true;
        }

        /// <summary>
        /// From an x that spends far too much, a smaller one that is still not below the root. The energy is convex in x, so
        /// x^(M/N) bounds how fast it falls; and even all of it in the relay gives only (1+a·x)/y ≤ (1+z)^(N/M).
        /// </summary>
        private double CeilingOfX(double maxZ, double power, double x, double allowance)
        {
            double growth = Numerics.ExpM1(Numerics.Log1P(maxZ) / power);
            double room = _a - _b - _b * growth;
            x *= allowance > 1e-30 ? Math.Pow(allowance, 1 / power) : 1;
            return room * x > growth ? growth / room : x;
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
