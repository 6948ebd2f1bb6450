namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>The paper's Algorithm 3, in slices: solve the relaxation P5, round its split, and solve P6.</summary>
    internal sealed class SlicedSca : ISlicedSolver
    {
        /// <summary>The most Newton steps in one solve.</summary>
        public const int MaxSteps = LocalSearch.MaxWarmSteps + Relaxation.MaxSearches * LocalSearch.MaxSteps
            + PowerSearch.MaxNearSteps + PowerSearch.MaxEvenSteps;

        /// <summary>
        /// The most slices in one solve: two for each Newton step, two for each of the five searches, those of
        /// Algorithm 2, and three to round the split and start P6.
        /// </summary>
        public const int MaxSlices = 2 * MaxSteps + 2 * (Relaxation.MaxSearches + 1)
            + DirectLinkBisection.MaxSlices + 3;

        public readonly InteriorPoint Point = new InteriorPoint();
        public readonly Relaxation Relaxation;
        public ScaOutcome Outcome;

        private readonly PowerSearch _powers;
        private Stage _stage = Stage.Done;

        // M†, the rounded split.
        private int _split;

        // Begin sets both.
        private Link _link = null!;
        private Solution _solution = null!;

        public SlicedSca()
        {
            // One search runs at a time, so they share their workspace.
            NewtonStep step = new NewtonStep();
            ConvexProgram program = new ConvexProgram();
            WarmStart coldStart = new WarmStart();
            Relaxation = new Relaxation(Point, step, program, coldStart);
            _powers = new PowerSearch(Point, step, program, coldStart);
        }

        private enum Stage
        {
            Start,
            Relax,
            Round,
            BeginPowers,
            Powers,
            Done,
        }

        public void Begin(Link link, Solution solution)
        {
            _link = link;
            _solution = solution;
            _stage = Stage.Start;
        }

        public bool Advance()
        {
            _stage = _stage switch
            {
                Stage.Start => Start(),
                Stage.Relax => Relax(),
                Stage.Round => Round(),
                Stage.BeginPowers => BeginPowers(),
                Stage.Powers => Powers(),
                _ => Stage.Done,
            };
            return _stage == Stage.Done;
        }

        private Stage Start()
        {
            Point.Steps = 0;
            if (!_link.CanWakeTag())
            {
                _solution.Allocation.SetIdle();
                Outcome = ScaOutcome.Idle;
                return Stage.Done;
            }

            Relaxation.Begin(_link, _solution.WarmStart);
            return Relax();
        }

        private Stage Relax() => Relaxation.Advance(_link, _solution.WarmStart) ? Stage.Round : Stage.Relax;

        private Stage Round()
        {
            Outcome = Relaxation.Outcome;
            _split = IntegerConversion.Split(_link, Relaxation.Best);

            // Case 2 takes P0 = P·L/M†, which the allocation keeps to the peak.
            bool closedForm = Outcome == ScaOutcome.DirectLink || PowerSearch.StrongestCarrierIsBest(_link, _split);
            return closedForm ? Finish(_link.MaxWatts) : Stage.BeginPowers;
        }

        private Stage BeginPowers()
        {
            _powers.Begin(_link, _split, Relaxation.Best, _solution.WarmStart);
            return Stage.Powers;
        }

        private Stage Powers()
        {
            if (!_powers.Advance(_link))
            {
                return Stage.Powers;
            }

            Outcome = _powers.Converged ? Outcome : ScaOutcome.OutOfIterations;
            return Finish(_powers.CarrierWatts);
        }

        private Stage Finish(double carrierWatts)
        {
            Allocation answer = _solution.Allocation;
            answer.Complete(_link, _split, carrierWatts, relays: Outcome != ScaOutcome.DirectLink);
            if (answer.CarrierSubframes == 0 || (_link.TagToReceiverSnr <= 0 && answer.RelayWatts <= 0))
            {
                // No link carries a bit.
                answer.SetIdle();
                Outcome = ScaOutcome.Idle;
            }

            return Stage.Done;
        }
    }
}
