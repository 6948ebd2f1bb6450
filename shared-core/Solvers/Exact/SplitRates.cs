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

        public int BestSplit;
        public double BestNats;

        /// <summary>A twentieth of the block: about how far <see cref="GuessSplit"/> is off.</summary>
        public int Stride;

        // Newton's method squares its error, so the last step's size bounds what is left.
        private const double SettledError = 4e-6;

        // The largest exponent that single-precision Exp takes with room to spare.
        private const double MaxExponent = 60;

        private double _a;
        private double _b;
        private double _c;
        private double _subframes;
        private double _energy;
        private double _wake;
        private double _peak;
        private double _maxX;
        private bool _energyBinds;
        private double _startX;
        private double _bestX;

        // The best split of the present search at which RSR binds.
        private int _rivalSplit;
        private double _rivalNats;

        /// <summary>Starts on a link whose tag can wake, and returns the largest M for which there is energy to wake it.</summary>
        public int Begin(Link link)
        {
            int subframes = link.Subframes;
            double wake = link.WakeWatts;
            double peak = link.MaxWatts;
            double energy = link.Energy;
            _a = link.TagToHapSnr;
            _b = link.TagToReceiverSnr;
            _c = link.HapToReceiverSnr;
            _subframes = subframes;
            _energy = energy;
            _wake = wake;
            _peak = peak;
            _maxX = peak - wake;
            _energyBinds = link.AverageWatts < peak;
            Stride = (subframes + 19) / 20;
            BestNats = 0;
            if (subframes * wake < energy * (1 - 1e-12))
            {
                return subframes;
            }

            int longest = (int)(energy * (1 - 1e-12) / wake);
            return longest > 1 ? longest : 1;
        }

        /// <summary>Leaves the direct link as the only one, so that <see cref="TryShortCarrier"/> holds for every M.</summary>
        public void IgnoreRelay()
        {
            _a = _b;
            _c = 0;
        }

        /// <summary>P0 at the best split. Below the peak it gives up a hair, lest a tiny P1 be lost in P0's rounding.</summary>
        public double BestCarrierWatts() => _bestX >= _maxX ? _peak : (_wake + _bestX) * (BestSplit < _subframes ? 1 - 1e-14 : 1);

        public void ForgetRival() => _rivalNats = 0;

        /// <summary>The split at which RSR = RD when both phases send at the average power.</summary>
        public int GuessSplit()
        {
            double watts = _energyBinds ? _energy / _subframes : _peak;
            double x = watts - _wake;
            if (x <= 0)
            {
                _startX = _maxX;
                return 0;
            }

            _startX = x;
            double y = 1 + _b * x;
            double relayGain = Numerics.Log1P(_c * watts / y);
            return (int)(_subframes * relayGain / (relayGain + Numerics.Log1P((_a - _b) * x / y) + 1e-300) + 0.5);
        }

        /// <summary>
        /// Let F(M) be the best RD at a split, RSR aside. Above half it is convex, then concave. Returns the last convex
        /// split, or simply the last split when the concave part can only fall, or zero when all of T(M) is concave.
        /// </summary>
        public int LastConvexSplit(int half, int last)
        {
            double b = _b;
            double c = _c;
            if (c <= b || !_energyBinds)
            {
                return 0;
            }

            // On the concave part F' ≤ ln y − ln(c/b) + 1.
            if (c >= Math.E * b * (1 + b * _maxX))
            {
                return last;
            }

            int concave = last + 1;
            for (int probe = 0; probe < ExactSolver.MaxProbes && concave - half > 1; probe++)
            {
                int middle = (half + concave) >> 1;
                if (IsConvexAt(middle))
                {
                    half = middle;
                }
                else
                {
                    concave = middle;
                }
            }

            return half;
        }

        /// <summary>M = L: the direct link alone.</summary>
        public void TryWholeBlock()
        {
            double x = _energyBinds ? _energy / _subframes - _wake : _maxX;
            Keep((int)_subframes, x, _subframes * Numerics.Log1P(_b * x));
        }

        /// <summary>M ≤ N: both rates are M·ln(1+SNR), with SNRs that are piecewise linear in x. Returns the rate.</summary>
        public double TryShortCarrier(int split)
        {
            double m = split;
            double allX = _energy / m - _wake;
            double maxRelay = (_subframes - m) * _peak / m;
            double relay = 0;
            if (_c > _b)
            {
                // Energy is worth more in the relay, which takes it until the SNRs meet.
                relay = allX * (_a - _b) / (_a - _b + _c);
                relay = relay < maxRelay ? relay : maxRelay;
            }

            double x = allX - relay;
            if (x > _maxX)
            {
                x = _maxX;
                relay = allX - x < maxRelay ? allX - x : maxRelay;
            }

            double combined = _b * x + _c * relay;
            double toHap = _a * x;
            double nats = m * Numerics.Log1P(toHap < combined ? toHap : combined);
            Keep(split, x, nats);
            return nats;
        }

        /// <summary>M &gt; N &gt; 0. Returns whether the peak that is being searched for lies at a larger M.</summary>
        public bool TryLongCarrier(int split, bool convexSide)
        {
            double m = split;
            double n = _subframes - m;
            double b = _b;
            double c = _c;

            // All the energy in the carrier gives x = allX; what x leaves of that gives z = k·(allX − x).
            double allX = _energy / m - _wake;
            double k = c * m / n;
            double top = allX < _maxX ? allX : _maxX;
            double x = top;
            if (c > b)
            {
                // RD is largest where dRD/dx = 0, unless P1 would be over its peak there.
                x = allX - n * _peak / m;
                double scaled = b * c * allX * (m - n) - n * (c - b);
                if (scaled > 0)
                {
                    double stationary = scaled / (b * (c * m - b * n));
                    x = stationary > x ? stationary : x;
                }

                x = x < top ? x : top;
            }

            if (x > 0)
            {
                double y = 1 + b * x;
                double z = _energyBinds ? k * (allX - x) : c * _peak;
                double relayGain = Numerics.Log1P(z / y);
                if (n * relayGain <= m * Numerics.Log1P((_a - b) * x / y))
                {
                    // RD binds even at its best. Its slope in M prices energy by the phase that is free to use more.
                    double direct = Numerics.Log1P(b * x);
                    Keep(split, x, m * direct + n * relayGain);
                    double energyCost = !_energyBinds ? 0 : x < allX ? (c * (x + _wake) - z) / (y + z) : b * (x + _wake) / y;
                    return !convexSide && direct - relayGain > energyCost;
                }

                if (x >= top)
                {
                    return KeepPeakCarrier(split);
                }
            }

            return Balance(split, allX, k, x > 0 ? x : 0, top);
        }

        /// <summary>RSR binds, so x rises until the relay can only just keep up. Returns whether the rate rises with M.</summary>
        private bool Balance(int split, double allX, double k, double low, double top)
        {
            double m = split;
            double power = m / (_subframes - m);
            double a = _a;
            double b = _b;
            double high = top;
            double x = _startX;

            // To beat the rival, x must reach this much. One look there settles most splits.
            bool challenging = _rivalNats > 0;
            if (challenging)
            {
                x = Numerics.ExpM1(_rivalNats / m) / a;
                if (x >= top)
                {
                    return _rivalSplit > split;
                }
            }

            if (x > top || x < low)
            {
                challenging = false;
                x = x < low ? low : top;
            }

            double y = 1;
            double ratio = 0;
            double z = 0;
            double tried = x;
            for (int step = 0; step < MaxNewtonSteps; step++)
            {
                // RD = RSR needs z = y·(((1+a·x)/y)^(M/N) − 1), and the energy allows k·x + z = k·allX.
                tried = x;
                y = 1 + b * x;
                ratio = Numerics.Log1P((a - b) * x / y);
                double exponent = power * ratio;
                double growth = Numerics.ExpM1(exponent < MaxExponent ? exponent : MaxExponent);
                z = y * growth;
                double spent = k * x + z;
                double allowance = k * allX / spent;
                if (allowance >= 1)
                {
                    if (x >= _maxX)
                    {
                        return KeepPeakCarrier(split);
                    }

                    low = x;
                }
                else if (challenging)
                {
                    return _rivalSplit > split;
                }
                else
                {
                    high = x;
                }

                challenging = false;

                // Newton's step in ln(spent) against ln x, where the curve is nearly straight.
                double elasticity = x * (k + b * growth + (1 + growth) * power * (a - b) / (1 + a * x)) / spent;
                double change = (allowance - 1) / elasticity;
                if (change * change * power * elasticity < SettledError)
                {
                    // Land just short: past the root, RD can fall steeply.
                    x *= 1 + change - change * change * power * 0.5 - 2e-7;
                    break;
                }

                x = exponent < MaxExponent ? x * Math.Pow(allowance, 1 / elasticity) : CeilingOfX(k * allX, power, x);
                if (x >= high || x <= low)
                {
                    x = x >= top && high >= top ? top : low > 0 ? Math.Sqrt(low * high) : high * 0.5;
                }
            }

            if (x >= _maxX)
            {
                return KeepPeakCarrier(split);
            }

            _startX = x;
            KeepAsRival(split, x, m * Numerics.Log1P(a * x));

            // Along RSR = RD the slope has the sign of ∂RSR/∂x·∂RD/∂M − ∂RD/∂x·∂RSR/∂M.
            // At low SNR these nearly cancel, so every term is taken at the same x.
            double toHap = Numerics.Log1P(a * tried);
            double combinedByM = toHap - ratio - power * ratio - (_c * (tried + _wake) - z) / (y + z);
            double combinedByX = ((power - 1) * b / y + (b - k) / (y + z)) / power;
            return a / (1 + a * tried) * combinedByM > combinedByX * toHap;
        }

        /// <summary>An x that is too large even with all the energy in the relay: (1+a·x)/y ≤ (1+z)^(N/M).</summary>
        private double CeilingOfX(double maxZ, double power, double x)
        {
            double growth = Numerics.ExpM1(Numerics.Log1P(maxZ) / power);
            double room = _a - _b - _b * growth;
            return room * x > growth ? growth / room : x * 0.5;
        }

        /// <summary>RSR binds with P0 at its peak, so every further carrier subframe adds rate.</summary>
        private bool KeepPeakCarrier(int split)
        {
            KeepAsRival(split, _maxX, split * Numerics.Log1P(_a * _maxX));
            return true;
        }

        private bool IsConvexAt(int split)
        {
            double m = split;
            double n = _subframes - m;
            double b = _b;
            double lead = m - n;
            double spread = _c * m - b * n;
            double pool = m + b * (_energy - m * _wake);

            // At RD's stationary point y = c·pool·lead/(M·spread) and P1 = (c − b)·pool/(b·spread).
            if ((_c - b) * pool > _peak * b * spread)
            {
                return true;
            }

            double concavity = b * _energy * spread / (pool * (_c - b) * _subframes);
            return _c * pool * lead < (1 + b * _maxX) * m * spread && concavity * concavity * lead < m;
        }

        private void KeepAsRival(int split, double x, double nats)
        {
            if (nats > _rivalNats)
            {
                _rivalNats = nats;
                _rivalSplit = split;
            }

            Keep(split, x, nats);
        }

        private void Keep(int split, double x, double nats)
        {
            if (nats > BestNats)
            {
                BestNats = nats;
                BestSplit = split;
                _bestX = x;
            }
        }
    }
}
