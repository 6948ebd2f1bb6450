namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>One search of P5.1 from one start: SCA on P5.1.3 if ρ ≥ ½, or else the convex P5.1.5.</summary>
    internal sealed class LocalSearch
    {
        /// <summary>The most Newton steps from one start.</summary>
        public const int MaxSteps = 64;

        /// <summary>A warm search that needs more has lost its advantage over a cold one.</summary>
        public const int MaxWarmSteps = 12;

        /// <summary>Whether the point is a local optimum.</summary>
        public bool Converged;

        /// <summary>Whether it ran to ρ = 1, where a = P0·(1 − ρ) is singular. Algorithm 2 has that point.</summary>
        public bool LeftForWholeBlock;

        /// <summary>The rounds of SCA that have ended.</summary>
        public int Rounds;

        private const double FinalGap = 1e-8;
        private const double FinalError = 1e-6;

        // In subframes: how well M* must be known, and how few relay subframes count as none.
        private const double SettledSubframes = 5e-4;
        private const double NoRelay = 5e-4;

        // Looser tolerances, at which a warm search may stop if the powers differ by a clear share of Pmax.
        private const double RoughGap = 3e-4;
        private const double RoughError = 1e-3;
        private const double ClearLead = 0.1;
        private const double LowRateNats = 1;

        private readonly InteriorPoint _point;
        private readonly NewtonStep _step;
        private readonly ConvexProgram _program;
        private readonly LongCarrierProgram _longCarrier = new LongCarrierProgram();
        private int _subframes;
        private int _stepsLeft;
        private bool _warm;
        private Next _next;

        // The factor on (D.3)'s second-order term, and how far the last round moved σ.
        private double _damping;
        private double _lastMove;

        public LocalSearch(InteriorPoint point, NewtonStep step, ConvexProgram program)
        {
            _point = point;
            _step = step;
            _program = program;
        }

        // The stages of a Newton step, in order. Move takes a slice, and the others share one.
        private enum Next
        {
            Expand,
            Evaluate,
            Prepare,
            Move,
        }

        /// <summary>Starts a search, in one slice. Returns false if the start has no rate to improve on.</summary>
        public bool Begin(Link link, WarmStart start, double gap, bool warm)
        {
            bool isLong = start.CarrierShare >= 0.5;
            _program.Bind(link, isLong, movesShare: true);
            _subframes = link.Subframes;
            _stepsLeft = warm ? MaxWarmSteps : MaxSteps;
            _warm = warm;
            _next = Next.Prepare;
            _damping = 1;
            _lastMove = 0;
            Rounds = 0;
            Converged = false;

            InteriorPoint point = _point;
            double x = (start.CarrierWatts - link.WakeWatts) / link.MaxWatts;
            double share = isLong ? 1 - start.CarrierShare : start.CarrierShare;
            point.Place(_program, x, start.RelayWatts / link.MaxWatts, share, gap);
            if (isLong)
            {
                _longCarrier.Expand(_program, point.X, point.Relay, point.Share, _damping);
                _longCarrier.Evaluate(_program, point.X, point.Relay, point.Share);
            }
            else
            {
                ShortCarrierProgram.Evaluate(_program, point.X, point.Relay, point.Share);
            }

            return point.Start(_program, start);
        }

        /// <summary>Does half a Newton step, and returns whether the search is over.</summary>
        public bool Advance()
        {
            if (_next == Next.Move)
            {
                return Move();
            }

            InteriorPoint point = _point;
            if (_next == Next.Expand)
            {
                BeginRound();
            }

            if (_next != Next.Prepare)
            {
                if (_program.LongCarrier)
                {
                    _longCarrier.Evaluate(_program, point.X, point.Relay, point.Share);
                }
                else
                {
                    ShortCarrierProgram.Evaluate(_program, point.X, point.Relay, point.Share);
                }
            }

            _step.Prepare(point, _program, FinalGap);
            _next = Next.Move;
            return false;
        }

        /// <summary>The search's present point, in watts and within the true energy limit.</summary>
        public void Read(Link link, RelaxedPoint result)
        {
            double rho = _program.LongCarrier ? 1 - _point.Share : _point.Share;
            result.Set(link, rho, link.WakeWatts + link.MaxWatts * _point.X, link.MaxWatts * _point.Relay);
        }

        private bool Move()
        {
            InteriorPoint point = _point;
            _step.Move(point, _program);
            _stepsLeft--;

            bool solved = point.StepLength > NewtonStep.NearlyFull && point.Gap < RoughGap;
            bool roundOver = _program.LongCarrier && (solved || _longCarrier.IsStale(point.X, point.Share));
            _next = roundOver ? Next.Expand : Next.Evaluate;
            Rounds += roundOver ? 1 : 0;

            LeftForWholeBlock = _program.LongCarrier && point.Share * _subframes < NoRelay;
            Converged = solved && HasSettled();
            return Converged || LeftForWholeBlock || point.StepLength <= 0 || _stepsLeft == 0;
        }

        /// <summary>Algorithm 1's update: the last round's answer, repaired, becomes the point of expansion.</summary>
        private void BeginRound()
        {
            InteriorPoint point = _point;
            double move = point.Share - _longCarrier.ExpandedShare;

            // Moves that shrink slowly need less damping if they keep their direction, and more if they alternate.
            double agreement = move * _lastMove;
            bool slow = agreement != 0 && move * move > 0.1 * _lastMove * _lastMove;
            if (slow && point.StepLength > NewtonStep.NearlyFull)
            {
                _damping *= agreement > 0 ? 0.25 : 4;
            }

            _lastMove = move;
            if (_program.Average < 1)
            {
                point.RepairEnergy(_program);
            }

            _longCarrier.Expand(_program, point.X, point.Relay, point.Share, _damping);
        }

        private bool HasSettled()
        {
            InteriorPoint point = _point;
            if (point.Gap < 2 * FinalGap)
            {
                // Algorithm 1's "until it converges" is about the whole round, which may have taken several steps.
                double roundMove = _program.LongCarrier ? (point.Share - _longCarrier.ExpandedShare) * _subframes : 0;
                return roundMove * roundMove < 4 * SettledSubframes * SettledSubframes
                    && _step.KnowsShareWithin(point, _program, SettledSubframes / _subframes, 0)
                    && _step.LinearisationError(point, _program) < FinalError;
            }

            // No early stop while steps are cut short, or at a low SNR, where the rate is almost linear. In both, the
            // barrier weight of an inactive bound can be mistaken for the rate's curvature.
            if (!_warm || point.StepLength < 1 || _program.Combined < LowRateNats)
            {
                return false;
            }

            // The integer conversion needs only the whole numbers around M*, and which power is the larger.
            double lead = _program.Wake + point.X - point.Relay;
            double subframes = point.Share * _subframes;
            double part = subframes - (int)subframes;
            double toWhole = part < 0.5 ? part : 1 - part;
            return lead * lead > ClearLead * ClearLead
                && _step.KnowsShareWithin(point, _program, toWhole / _subframes, point.Gap)
                && _step.LinearisationError(point, _program) < RoughError;
        }
    }
}
