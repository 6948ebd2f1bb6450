using System;

namespace RelayBc.Core
{
    // M > N > 0, where the best x may be where RSR meets RD.
    internal sealed partial class SplitRates
    {
        public const int MaxNewtonSteps = 12;

        // Newton's method squares its error, so the last step's size bounds what is left. At high SNR the rate
        // moves with the logarithm of x, so x may be three times further off.
        private const double SettledError = 6e-6;

        // Below this share of what an x spends, Newton's step is no guide.
        private const double FarAllowance = 0.02;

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
    }
}
