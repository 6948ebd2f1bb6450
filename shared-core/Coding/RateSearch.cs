using RelayBc.Core.Hardware;

namespace RelayBc.Core.Coding
{
    /// <summary>
    /// Plans for a ladder of rates: the most bits, and the least energy among equals. For each rung it takes the
    /// weakest carrier that will do, gives the relay just what it needs, and lengthens the split. Stronger carriers are
    /// tried only where the direct link would repay them. It works a step at a time.
    /// </summary>
    internal sealed class RateSearch
    {
        /// <summary>The best plan so far. It is idle if no rate can be carried.</summary>
        public readonly Allocation Plan = new Allocation();

        /// <summary>That plan's rung.</summary>
        public int Rung;

        // Where power is continuous, carriers are tried this far apart.
        private const double LeastCarrierStep = 1.02;

        // Above what single-precision logarithms can lose.
        private const double Spare = 1 + 1e-5;

        private readonly Link _link;
        private readonly HardwareSteps _hardware;
        private readonly RateLadder _ladder;

        // The plan's M times its bits a symbol, and its energy.
        private double _bitSubframes;
        private double _energy;

        private int _rung;
        private double _carrier;
        private double _reflection;

        // How many subframes more than a tie the next try asks for. It doubles while tries succeed.
        private int _stride;
        private int _firstSplit;

        public RateSearch(Link link, HardwareSteps hardware, RateLadder ladder)
        {
            _link = link;
            _hardware = hardware;
            _ladder = ladder;
        }

        /// <param name="split">A solver's M, which each rung tries first until one carries it; or zero.</param>
        public void Begin(int split)
        {
            Plan.SetIdle();
            _bitSubframes = 0;
            _energy = 0;
            _firstSplit = split;
            _rung = _link.BestTagSnr > 1e-30 ? _ladder.NeededSnr.Length : 0;
            _carrier = 0;
        }

        /// <summary>One step. Returns whether the plan is final.</summary>
        public bool Advance()
        {
            if (_carrier == 0)
            {
                return !StartNextRung();
            }

            double bitsPerSymbol = _ladder.BitsPerSymbol[_rung];
            int tie = (int)(_bitSubframes / bitsPerSymbol + 1e-9);
            if (Try(tie + _stride, _link.Energy))
            {
                _stride = tie == 0 ? 1 : 2 * _stride;
            }
            else if (_stride > 1)
            {
                _stride /= 2;
            }
            else
            {
                bool canTie = tie > 0 && tie * bitsPerSymbol > _bitSubframes - 1e-9;
                if (canTie)
                {
                    Try(tie, _energy * HardwareSteps.Inside);
                }

                bool mayGain = MayFit(tie + 1, _link.Energy) || (canTie && MayFit(tie, _energy));
                SetCarrier(mayGain ? NextCarrier() : 0);
            }

            return false;
        }

        /// <summary>
        /// Raises both powers of the final plan by up to a ratio, as far as the peaks and the energy allow. A plan
        /// with the least power would fall short at the channel's first move.
        /// </summary>
        public void AddHeadroom(double ratio)
        {
            int m = Plan.CarrierSubframes;
            int n = Plan.RelaySubframes;
            double mostRelay = Plan.RelayWatts > 0 ? _ladder.MaxRelayWatts(Rung, m, n) : 0;

            // The relay takes an even share first, so that neither hop is left with none.
            double evenRatio = _link.Energy / (_energy + 1e-300);
            double relay = Raised(Plan.RelayWatts, evenRatio < ratio ? evenRatio : ratio, mostRelay);
            double carrier = Raised(Plan.CarrierWatts, ratio, _hardware.CarrierFor(m, relay));
            double affordable = _hardware.RelayFor(m, carrier);
            Plan.CarrierWatts = carrier;
            Plan.RelayWatts = Raised(Plan.RelayWatts, ratio, affordable < mostRelay ? affordable : mostRelay);
        }

        private double Raised(double watts, double ratio, double mostWatts)
        {
            double raised = _hardware.Powers.AtMost(watts * ratio < mostWatts ? watts * ratio : mostWatts);
            return raised > watts ? raised : watts;
        }

        /// <summary>The fastest comes first, as it mostly rules out the rest. Returns false if none is left.</summary>
        private bool StartNextRung()
        {
            if (_rung == 0 || _ladder.BitsPerSymbol[_rung - 1] * _link.Subframes < _bitSubframes)
            {
                return false;
            }

            _rung--;
            _stride = _bitSubframes == 0 && _firstSplit > 0 ? _firstSplit : 1;
            double reflectedWatts = Spare * _ladder.NeededSnr[_rung] / _link.BestTagSnr;
            double maxReflection = _ladder.MaxReflection[_rung];
            if (reflectedWatts < maxReflection * _hardware.StrongestCarrier)
            {
                double least = _hardware.LeastCarrier(reflectedWatts, _link.WakeWatts);
                bool isCapped = least > 0 && least * maxReflection < reflectedWatts;
                SetCarrier(isCapped ? _hardware.Powers.AtLeast(reflectedWatts / maxReflection) : least);
            }

            return true;
        }

        private void SetCarrier(double watts)
        {
            double reflection = _hardware.ReflectionFor(watts, _link.WakeWatts);
            _reflection = reflection < _ladder.MaxReflection[_rung] ? reflection : _ladder.MaxReflection[_rung];
            _carrier = reflection > 0 ? watts : 0;
        }

        private double NextCarrier()
        {
            double leastStep = _hardware.Powers.Levels.Length > 0 ? Spare : LeastCarrierStep;
            double next = _hardware.Powers.AtLeast(_carrier * leastStep);
            return next == 0 && _carrier < _hardware.StrongestCarrier ? _hardware.StrongestCarrier : next;
        }

        /// <summary>
        /// Whether any stronger carrier could fit a split into so much energy: it costs no less than this one, and
        /// reflects no more than the strongest that the energy allows.
        /// </summary>
        private bool MayFit(int m, double energy)
        {
            if (m > _link.Subframes || m * _carrier >= energy)
            {
                return false;
            }

            double strongest = m * _hardware.StrongestCarrier < energy ? _hardware.StrongestCarrier : energy / m;
            double reflected = strongest - _link.WakeWatts;
            double capped = strongest * _ladder.MaxReflection[_rung];
            double relay = RelayNeeded(m, reflected < capped ? reflected : capped);
            return m * _carrier + (_link.Subframes - m) * relay < energy && relay < RateLadder.Unreachable;
        }

        /// <summary>Keeps a split at the present rung and carrier, if it can be had for so much energy.</summary>
        private bool Try(int m, double mostEnergy)
        {
            if (m > _link.Subframes || m * _carrier > mostEnergy)
            {
                return false;
            }

            int n = _link.Subframes - m;
            double relay = RelayNeeded(m, _reflection * _carrier);
            double energy = m * _carrier + n * relay;
            if (relay == RateLadder.Unreachable || energy > mostEnergy)
            {
                return false;
            }

            Plan.Set(m, n, _carrier, relay, _reflection);
            Rung = _rung;
            _bitSubframes = m * _ladder.BitsPerSymbol[_rung];
            _energy = energy;
            return true;
        }

        /// <summary>
        /// The least P1 that the hardware has and that carries the present rung; zero if none is needed.
        /// </summary>
        private double RelayNeeded(int m, double reflectedWatts)
        {
            double directSnr = _link.TagToReceiverSnr * reflectedWatts;
            if (directSnr >= _ladder.NeededSnr[_rung])
            {
                return 0;
            }

            int n = _link.Subframes - m;
            double snr = Spare * _ladder.RelaySnrNeeded(_rung, m, n, directSnr);
            double mostWatts = _ladder.MaxRelayWatts(_rung, m, n);
            if (snr >= mostWatts * _link.HapToReceiverSnr)
            {
                return RateLadder.Unreachable;
            }

            double watts = _hardware.Powers.AtLeast(snr / (_link.HapToReceiverSnr + 1e-300));
            return watts > 0 && watts <= mostWatts ? watts : RateLadder.Unreachable;
        }
    }
}
