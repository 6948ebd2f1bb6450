using System;

namespace RelayBc.Core
{
    /// <summary>How a run of <see cref="ScaSolver"/> ended. The allocation is feasible in every case.</summary>
    public enum ScaOutcome
    {
        /// <summary>No carrier wakes the tag, or no link carries a bit.</summary>
        Idle,

        /// <summary>The receiver hears the tag better than the HAP does, or cannot hear the HAP: Algorithm 2 gave the answer.</summary>
        DirectLink,

        /// <summary>The relaxation settled, and P6 reached its gap.</summary>
        Converged,

        /// <summary>A limit on rounds or steps came first, and the best point seen was used.</summary>
        OutOfIterations,
    }

    /// <summary>The paper's Algorithm 3: relax the split, solve by successive convex approximation, round, and solve for the powers again.</summary>
    public sealed class ScaSolver : ISolver
    {
        internal const int MaxRounds = 5;
        internal const int MaxStepsPerRound = 9;
        internal const int MaxStepsInAllRounds = 20;

        /// <summary>For P5.1.5, and for P6.</summary>
        internal const int MaxSteps = 12;

        private const double StartGap = 0.01;
        private const double FinalGap = 5e-6;

        // SCA has settled when a round moves ρ by less than this.
        private const double SettledShare = 1e-3;

        // The rounding rule's "P0 = P1", as a share of Pmax.
        private const double EqualPowers = 1e-3;

        private readonly InteriorPoint _method = new InteriorPoint();
        private readonly LongCarrierProgram _longCarrier = new LongCarrierProgram();
        private readonly ShortCarrierProgram _shortCarrier = new ShortCarrierProgram();
        private readonly FixedSplitProgram _fixedSplit = new FixedSplitProgram();
        private readonly RelaxedPoint[] _iterates = new RelaxedPoint[MaxRounds + 1];
        private readonly RelaxedPoint _other = new RelaxedPoint();
        private readonly RelaxedPoint _rounded = new RelaxedPoint();
        private readonly Allocation _candidate = new Allocation();

        /// <summary>Makes the workspace; nothing is allocated after this.</summary>
        public ScaSolver()
        {
            for (int i = 0; i < _iterates.Length; i++)
            {
                _iterates[i] = new RelaxedPoint();
            }

            Relaxed = _other;
        }

        /// <summary>How the last solve ended.</summary>
        public ScaOutcome Outcome { get; private set; }

        /// <summary>The solution of P5 that the last solve rounded, unless it was idle.</summary>
        public RelaxedPoint Relaxed { get; private set; }

        /// <summary>The iterates of P5.1.3 in the last solve, the start included. Zero if it was not needed.</summary>
        public int IterateCount { get; private set; }

        /// <summary>The interior-point steps of the last solve, over all its programs.</summary>
        public int NewtonSteps => _method.Steps;

        /// <summary>An iterate of the last solve, below <see cref="IterateCount"/>. The next solve overwrites it.</summary>
        public RelaxedPoint GetIterate(int round) => round >= 0 && round < IterateCount ? _iterates[round] : throw new ArgumentOutOfRangeException(nameof(round));

        /// <inheritdoc/>
        public void Solve(Link link, Allocation result)
        {
            IterateCount = 0;
            _method.Steps = 0;
            result.SetIdle();
            if (link.CanWakeTag())
            {
                if (link.TagToReceiverSnr > link.TagToHapSnr || link.HapToReceiverSnr <= 0)
                {
                    SolveDirect(link, result);
                }
                else
                {
                    SolveRelayed(link, result);
                }
            }

            if (result.CarrierSubframes == 0)
            {
                Outcome = ScaOutcome.Idle;
            }
        }

        /// <summary>Case 2. The floor is kept at 1 or more, and P0 = P·L/M is clamped to the peak.</summary>
        private void SolveDirect(Link link, Allocation result)
        {
            Outcome = ScaOutcome.DirectLink;
            double share = DirectLinkBisection.BestShare(link);
            _other.Set(link, share, link.MaxWatts, 0);
            Relaxed = _other;
            int m = (int)(share * link.Subframes + 1e-9);
            KeepIfBetter(link, m > 1 ? m : 1, link.MaxWatts, false, result);
        }

        /// <summary>Case 1: Algorithm 1, the integer conversion, and P6.</summary>
        private void SolveRelayed(Link link, Allocation result)
        {
            Outcome = ScaOutcome.Converged;
            Relaxed = _other;
            _other.Set(link, 1, 0, 0);
            if (link.Subframes > 1)
            {
                // P5.1.3 needs the energy to wake the tag for half a block.
                if (link.AverageWatts > 0.501 * link.WakeWatts)
                {
                    Relaxed = SolveLongCarrier(link);
                }

                // P5.1.5 cannot beat RSR for half a block at the peak, so it is skipped when P5.1.3 already has.
                if (Relaxed.Bits < link.BitsPerNat * Throughput.ToHap(link, 0.5 * link.Subframes, link.MaxWatts - link.WakeWatts))
                {
                    double longCarrierBits = Relaxed.Bits;
                    SolveShortCarrier(link);
                    Relaxed = _other.Bits > longCarrierBits ? _other : Relaxed;
                }

                SolveFixedSplit(link, RoundSplit(link, Relaxed), result);
            }

            // a = P0·(1 − ρ) is singular at ρ = 1, so M = L is tried apart.
            KeepIfBetter(link, link.Subframes, link.MaxWatts, false, result);
        }

        /// <summary>SCA on P5.1.3. Each round starts from the last one's point and multipliers, and asks for a smaller gap.</summary>
        private RelaxedPoint SolveLongCarrier(Link link)
        {
            double peak = link.MaxWatts;
            RelaxedPoint point = _iterates[0];
            RelaxedPoint best = point;
            ScaStart.Choose(link, point, _rounded);
            IterateCount = 1;
            if (!Bind(_longCarrier, link, point))
            {
                return best;
            }

            double gap = StartGap;
            bool warm = false;
            for (int round = 1; round <= MaxRounds && _method.Steps < MaxStepsInAllRounds; round++)
            {
                double share = 1 - point.CarrierShare;
                _longCarrier.Expand(share * point.CarrierWatts / peak, share * point.RelayWatts / peak, share);
                if (!warm)
                {
                    _method.Start(_longCarrier, point.CarrierWatts / peak, point.RelayWatts / peak, share, StartGap);
                }

                gap = gap * 0.1 > FinalGap ? gap * 0.1 : FinalGap;
                int stepsLeft = MaxStepsInAllRounds - _method.Steps;
                warm = _method.Solve(_longCarrier, gap, stepsLeft < MaxStepsPerRound ? stepsLeft : MaxStepsPerRound);
                double moved = _method.Share - share;
                share = _method.Share;
                point = _iterates[round];
                point.Set(link, 1 - share, peak * _method.P / share, peak * _method.Q / share);
                IterateCount++;

                // The Taylor forms are not bounds, so a round can lose ground.
                best = point.Bits > best.Bits * (1 - 1e-4) ? point : best;
                if ((warm && round > 2 && moved * moved < SettledShare * SettledShare) || share * link.Subframes < 0.01)
                {
                    return best;
                }
            }

            Outcome = ScaOutcome.OutOfIterations;
            return best;
        }

        private void SolveShortCarrier(Link link)
        {
            double peak = link.MaxWatts;
            double average = link.AverageWatts < peak ? link.AverageWatts : peak;
            double share = average < link.WakeWatts ? 0.4 * average / link.WakeWatts : 0.4;
            _other.Set(link, share, Numerics.Clamp(0.7 * average / share, 0, peak), 0.3 * average);
            if (Bind(_shortCarrier, link, _other))
            {
                _method.Start(_shortCarrier, _other.CarrierWatts / peak, _other.RelayWatts / peak, share, 5 * StartGap);
                _method.Solve(_shortCarrier, FinalGap, MaxSteps);
                share = _method.Share;
                _other.Set(link, share, peak * _method.P / share, peak * _method.Q / (1 - share));
            }
        }

        /// <summary>The integer conversion: round towards the cheaper phase, or to the better rate when the powers are equal.</summary>
        private static int RoundSplit(Link link, RelaxedPoint relaxed)
        {
            int subframes = link.Subframes;
            double split = relaxed.CarrierShare * subframes;

            // An interior point stops just short of a whole number that it should reach, such as L/2.
            int floor = (int)(split + 1e-3);
            int m = floor;

            // With P ≥ Pmax both powers are the peak, however near the interior point has come to it.
            double difference = link.AverageWatts < link.MaxWatts ? (relaxed.CarrierWatts - relaxed.RelayWatts) / link.MaxWatts : 0;
            if (split - floor > 1e-3 && difference < EqualPowers)
            {
                double x = relaxed.CarrierWatts > link.WakeWatts ? relaxed.CarrierWatts - link.WakeWatts : 0;
                bool ceilingWins = difference < -EqualPowers
                    || Throughput.Nats(link, floor, subframes - floor, x, relaxed.RelayWatts)
                        < Throughput.Nats(link, floor + 1, subframes - floor - 1, x, relaxed.RelayWatts);
                m = ceilingWins ? floor + 1 : floor;
            }

            return m > 1 ? m : 1;
        }

        /// <summary>P6, from the relaxed powers. Those are a candidate too, in case P6 runs out of steps.</summary>
        private void SolveFixedSplit(Link link, int m, Allocation result)
        {
            double peak = link.MaxWatts;
            double share = (double)m / link.Subframes;
            _rounded.Set(link, share, Relaxed.CarrierWatts, Relaxed.RelayWatts);
            KeepIfBetter(link, m, _rounded.CarrierWatts, true, result);
            if (m < link.Subframes && Bind(_fixedSplit, link, _rounded))
            {
                _fixedSplit.SetSplit(share);
                _method.Start(_fixedSplit, _rounded.CarrierWatts / peak, _rounded.RelayWatts / peak, FixedSplitProgram.Share, 0.3 * StartGap);
                if (!_method.Solve(_fixedSplit, FinalGap, MaxSteps))
                {
                    Outcome = ScaOutcome.OutOfIterations;
                }

                KeepIfBetter(link, m, peak * _method.P / FixedSplitProgram.Share, true, result);
            }
        }

        /// <summary>Scales a program to the rate at its start. A start with no rate to speak of cannot be scaled.</summary>
        private static bool Bind(ConvexProgram program, Link link, RelaxedPoint start)
        {
            double nats = start.Bits / (link.BitsPerNat * link.Subframes);
            if (nats < 1e-30)
            {
                return false;
            }

            program.Bind(link, nats);
            return true;
        }

        private void KeepIfBetter(Link link, int m, double carrierWatts, bool relays, Allocation result)
        {
            _candidate.Complete(link, m, carrierWatts, relays);
            if (Throughput.Bits(link, _candidate) > Throughput.Bits(link, result))
            {
                result.Complete(link, m, carrierWatts, relays);
            }
        }
    }
}
