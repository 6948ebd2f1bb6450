namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>
    /// One Newton step of an <see cref="InteriorPoint"/> towards s·λ = μ, in two halves that each fit a slice.
    /// </summary>
    /// <remarks>
    /// It solves (−Σ λ·∇²c + Σ λ/s·∇c·∇cᵀ)·Δ = ∇t + Σ factor·∇c, with factor = μ/s − λ/s·(c − s).
    /// </remarks>
    internal sealed class NewtonStep
    {
        /// <summary>A step that is this nearly whole has brought the point close to the central path.</summary>
        public const double NearlyFull = 0.9;

        private const int Constraints = 8;

        // No slack or multiplier loses more than this share of itself in one step.
        private const double FractionToBoundary = 0.99;

        // σ moves by at most half of itself in one step, since the Taylor forms hold only nearby.
        private const double MostShareMove = 0.5;

        private readonly NewtonSystem _system = new NewtonSystem();

        // μ, the barrier parameter.
        private double _barrier;

        // Δt = _toHapPart·ΔToHap + (1 − _toHapPart)·ΔCombined + _tOffset.
        private double _toHapPart;
        private double _tOffset;

        /// <summary>
        /// Sets up the step from a program that is evaluated at the point. Its target gap is at least leastGap.
        /// </summary>
        public void Prepare(InteriorPoint point, ConvexProgram program, double leastGap)
        {
            // A short step means that the central path curves here, so the next one reduces the gap by less.
            double lastLength = point.StepLength;
            double gap = point.Gap * (lastLength > NearlyFull ? 0.05 : lastLength > 0.5 ? 0.2 : 0.5);
            double mu = point.StartingRate * (gap > leastGap ? gap : leastGap);
            _barrier = mu;
            SetCurvatureAndBounds(point, program, mu);

            double energyFactor = point.Energy.RightSideFactor(program.Energy, mu);
            _system.Add(point.Energy.Weight, energyFactor, program.EnergyP, program.EnergyQ, program.EnergyS);

            // t is in the two rate constraints alone. Eliminating it leaves one term, in ToHap's lead over Combined.
            double toHapFactor = point.ToHap.RightSideFactor(program.ToHap - point.Rate, mu);
            double unbalanced = 1 - toHapFactor - point.Combined.RightSideFactor(program.Combined - point.Rate, mu);
            double rateWeight = point.ToHap.Weight + point.Combined.Weight;
            double toHapPart = point.ToHap.Weight / rateWeight;
            double leadP = program.ToHapP - program.CombinedP;
            double leadS = program.ToHapS - program.CombinedS;
            double leadFactor = toHapFactor + toHapPart * unbalanced;
            _system.Add(toHapPart * point.Combined.Weight, leadFactor, leadP, -program.CombinedQ, leadS);
            _toHapPart = toHapPart;
            _tOffset = unbalanced / rateWeight;
        }

        /// <summary>
        /// Takes the step that was prepared, or as much of it as keeps every slack and multiplier positive.
        /// </summary>
        public void Move(InteriorPoint point, ConvexProgram program)
        {
            point.Steps++;
            point.StepLength = 0;
            if (!_system.Solve(program.MovesShare))
            {
                return;
            }

            double dp = _system.StepP;
            double dq = _system.StepQ;
            double ds = _system.StepS;
            double dEnergy = program.EnergyP * dp + program.EnergyQ * dq + program.EnergyS * ds;
            double dToHap = program.ToHapP * dp + program.ToHapS * ds;
            double dCombined = program.CombinedP * dp + program.CombinedQ * dq + program.CombinedS * ds;
            double dt = dCombined + _toHapPart * (dToHap - dCombined) + _tOffset;
            double dRelayShare = program.LongCarrier ? ds : -ds;

            // The largest share of any slack or multiplier that the whole step would use up.
            double mu = _barrier;
            double used = (ds < 0 ? -ds : ds) / (MostShareMove * point.Share);
            used = point.Wake.SetStep(point.X * ds + dp, mu, used);
            used = point.CarrierPeak.SetStep(point.CarrierPeak.Slack / point.Share * ds - dp, mu, used);
            used = point.RelayFloor.SetStep(point.Relay * dRelayShare + dq, mu, used);
            used = point.RelayPeak.SetStep((1 - point.Relay) * dRelayShare - dq, mu, used);
            used = point.Half.SetStep(-ds, mu, used);
            used = point.Energy.SetStep(program.Energy - point.Energy.Slack + dEnergy, mu, used);
            used = point.ToHap.SetStep(program.ToHap - point.Rate - point.ToHap.Slack + dToHap - dt, mu, used);
            used = point.Combined.SetStep(
                program.Combined - point.Rate - point.Combined.Slack + dCombined - dt, mu, used);
            if (double.IsNaN(dt) || used > 1e12)
            {
                return;
            }

            double length = used > FractionToBoundary ? FractionToBoundary / used : 1;
            double products = point.Wake.Advance(length) + point.CarrierPeak.Advance(length)
                + point.Half.Advance(length) + point.RelayFloor.Advance(length) + point.RelayPeak.Advance(length)
                + point.Energy.Advance(length) + point.ToHap.Advance(length) + point.Combined.Advance(length);
            double share = point.Share + length * ds;
            point.Share = share;
            point.X = point.Wake.Slack / share;
            point.Relay = point.RelayFloor.Slack / (program.LongCarrier ? share : 1 - share);
            point.Rate += length * dt;
            point.Gap = products / (Constraints * point.StartingRate);
            point.StepLength = length;
        }

        /// <summary>How far the last step left the rates short of their tangents, as a share of the rate.</summary>
        public double LinearisationError(InteriorPoint point, ConvexProgram program)
        {
            double dp = _system.StepP;
            double dq = _system.StepQ;
            double byP = (program.ToHapPP + program.CombinedPP) * dp + 2 * program.CombinedPQ * dq;
            return 0.5 * (byP * dp + program.CombinedQQ * dq * dq) / point.StartingRate;
        }

        /// <summary>
        /// Whether the optimum's σ is within a distance of the point's, as far as the last step can tell. The flatter
        /// the rate is in σ, the further off it may be: both for a step of that size, and for a given gap.
        /// </summary>
        public bool KnowsShareWithin(InteriorPoint point, ConvexProgram program, double distance, double gap)
        {
            // (D.3)'s second-order term shortens the step, but is no part of the true curvature.
            double damped = _system.ShareCurvature;
            double curvature = damped - point.Energy.Dual * program.EnergySS;
            if (curvature <= 0)
            {
                return false;
            }

            double step = _system.StepS < 0 ? -_system.StepS : _system.StepS;
            double spare = distance - step * (damped / curvature - 0.5);
            return spare > 0 && 0.5 * curvature * spare * spare > Constraints * gap * point.StartingRate;
        }

        /// <summary>
        /// Starts the system with the Hessian and the five bounds. Most of a bound's entries are zero, so writing them
        /// out saves five calls of Add.
        /// </summary>
        private void SetCurvatureAndBounds(InteriorPoint point, ConvexProgram program, double mu)
        {
            NewtonSystem system = _system;
            double dual = point.Combined.Dual;

            // The bounds on p have gradients (1, 0, x) and (−1, 0, 1 − P0), and slacks σ·x and σ·(1 − P0).
            double share = point.Share;
            double x = point.X;
            double carrierSS = (point.Wake.Dual * x + point.CarrierPeak.Dual * (1 - program.Wake - x)) / share;
            system.PP = dual * program.CombinedPP + point.ToHap.Dual * program.ToHapPP
                + point.Wake.Weight + point.CarrierPeak.Weight;
            system.PS = dual * program.CombinedPS + (point.Wake.Dual - point.CarrierPeak.Dual) / share;
            system.RightP = program.CombinedP + mu / point.Wake.Slack - mu / point.CarrierPeak.Slack;

            // The bounds on q are alike, with τ for σ. The signed share is τ over dτ/dσ.
            double signedRelayShare = program.LongCarrier ? share : share - 1;
            double relayDual = point.RelayFloor.Dual * point.Relay + point.RelayPeak.Dual * (1 - point.Relay);
            double relaySS = relayDual / (program.LongCarrier ? share : 1 - share);
            system.QQ = dual * program.CombinedQQ + point.RelayFloor.Weight + point.RelayPeak.Weight;
            system.QS = dual * program.CombinedQS + (point.RelayFloor.Dual - point.RelayPeak.Dual) / signedRelayShare;
            system.RightQ = program.CombinedQ + mu / point.RelayFloor.Slack - mu / point.RelayPeak.Slack;

            system.PQ = dual * program.CombinedPQ;
            system.SS = dual * program.CombinedSS + point.Energy.Dual * program.EnergySS
                + carrierSS + relaySS + point.Half.Weight;
            system.RightS = program.CombinedS + mu * (2 / share + 2 / signedRelayShare - 1 / point.Half.Slack);
        }
    }
}
