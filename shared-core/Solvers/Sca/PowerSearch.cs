namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>Solves P6: the powers again, once the split is a whole number.</summary>
    internal sealed class PowerSearch
    {
        /// <summary>Newton steps from the relaxed powers, which are usually close.</summary>
        public const int MaxNearSteps = 8;

        /// <summary>Newton steps from an even start, if those were not enough.</summary>
        public const int MaxEvenSteps = 40;

        /// <summary>P0†. The relay gets the energy that it leaves.</summary>
        public double CarrierWatts;

        public bool Converged;

        // Starting gaps. The near one takes at least two steps to close, so the last uses P6's own multipliers.
        private const double NearGap = 5e-4;
        private const double EvenGap = 0.02;

        // With eight constraints, these leave the rate within about 0.02% of its best.
        private const double FinalGap = 1e-5;
        private const double FinalError = 1e-4;

        private readonly InteriorPoint _point;
        private readonly NewtonStep _step;
        private readonly ConvexProgram _program;

        // A start with no known multipliers.
        private readonly WarmStart _coldStart;

        private double _rho;
        private int _stepsLeft;
        private bool _near;
        private Next _next;

        public PowerSearch(InteriorPoint point, NewtonStep step, ConvexProgram program, WarmStart coldStart)
        {
            _point = point;
            _step = step;
            _program = program;
            _coldStart = coldStart;
        }

        private enum Next
        {
            Restart,
            Evaluate,
            Prepare,
            Move,
        }

        /// <summary>Whether P6 needs no search, because the carrier should take all that C1-5 and C6 allow.</summary>
        public static bool StrongestCarrierIsBest(Link link, int m)
        {
            int n = link.Subframes - m;
            if (n == 0 || link.AverageWatts >= link.MaxWatts)
            {
                return true;
            }

            // If C8-6 binds even at the peak, nothing can raise t.
            double relayWatts = (link.Energy - m * link.MaxWatts) / n;
            double x = link.MaxWatts - link.WakeWatts;
            return relayWatts > 0 && Throughput.ToHap(link, m, x) <= Throughput.Combined(link, m, n, x, relayWatts);
        }

        /// <summary>Starts from the relaxed powers, scaled to spend the energy, and from their multipliers.</summary>
        public void Begin(Link link, int m, RelaxedPoint relaxed, WarmStart known)
        {
            double rho = (double)m / link.Subframes;
            _rho = rho;
            _program.Bind(link, longCarrier: rho >= 0.5, movesShare: false);
            FixedSplitProgram.SetSplit(_program, rho);
            _near = true;
            _stepsLeft = MaxNearSteps;
            _next = Next.Restart;
            CarrierWatts = relaxed.CarrierWatts;
            Converged = false;

            // Algorithm 2's point is on a bound, and has no multipliers.
            double x = relaxed.CarrierWatts - link.WakeWatts;
            if (x > 0 && relaxed.RelayWatts > 0)
            {
                double scale = (link.AverageWatts - rho * link.WakeWatts) / (rho * x + (1 - rho) * relaxed.RelayWatts);
                bool started = Start(link, scale * x, scale * relaxed.RelayWatts, NearGap, known);
                _next = started ? Next.Prepare : Next.Restart;
            }
        }

        /// <summary>Does one slice, and returns whether the search is over.</summary>
        public bool Advance(Link link)
        {
            if (_next == Next.Move)
            {
                return Move(link);
            }

            if (_next == Next.Restart)
            {
                return !Restart(link);
            }

            if (_next == Next.Evaluate)
            {
                FixedSplitProgram.Evaluate(_program, _rho, _point.X, _point.Relay, _point.Share);
            }

            _step.Prepare(_point, _program, FinalGap);
            _next = Next.Move;
            return false;
        }

        private bool Move(Link link)
        {
            InteriorPoint point = _point;
            _step.Move(point, _program);
            _stepsLeft--;
            CarrierWatts = link.WakeWatts + link.MaxWatts * point.X;

            // Only a whole step is sure to have met C1-5.
            Converged = point.StepLength == 1
                && point.Gap < 2 * FinalGap
                && _step.LinearisationError(point, _program) < FinalError;
            bool stuck = point.StepLength <= 0 || _stepsLeft == 0;
            _next = stuck ? Next.Restart : Next.Evaluate;
            return Converged || (stuck && !_near);
        }

        private bool Restart(Link link)
        {
            _near = false;
            _stepsLeft = MaxEvenSteps;
            _next = Next.Prepare;
            ScaStart.Even(link, _rho, _coldStart);
            CarrierWatts = _coldStart.CarrierWatts;
            return Start(link, CarrierWatts - link.WakeWatts, _coldStart.RelayWatts, EvenGap, _coldStart);
        }

        private bool Start(Link link, double x, double relayWatts, double gap, WarmStart known)
        {
            double share = _rho < 0.5 ? _rho : 1 - _rho;
            _point.Place(_program, x / link.MaxWatts, relayWatts / link.MaxWatts, share, gap);
            FixedSplitProgram.Evaluate(_program, _rho, _point.X, _point.Relay, _point.Share);
            return _point.Start(_program, known);
        }
    }
}
