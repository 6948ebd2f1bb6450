namespace RelayBc.Core
{
    // The splits whose best powers need no iteration.
    internal sealed partial class SplitRates
    {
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

        /// <summary>M = L on the average power: the direct link alone.</summary>
        public void TryWholeBlock()
        {
            double x = _energy / _subframes - _wake;
            x = x < _maxX ? x : _maxX;
            Keep(_subframes, x, _subframes * Numerics.Log1P(_b * x));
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
    }
}
