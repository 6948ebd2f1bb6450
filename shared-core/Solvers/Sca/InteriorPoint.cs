using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>
    /// The iterate of a primal-dual interior-point method for a <see cref="ConvexProgram"/>, and how it starts.
    /// <see cref="NewtonStep"/> moves it.
    /// </summary>
    /// <remarks>
    /// The five linear bounds always hold strictly, which keeps each logarithm defined. The three concave constraints
    /// have free slacks, so the start need not be feasible.
    /// </remarks>
    internal sealed class InteriorPoint
    {
        /// <summary>x = P0 − Pwake, in units of Pmax.</summary>
        public double X;

        /// <summary>P1, in units of Pmax.</summary>
        public double Relay;

        /// <summary>σ.</summary>
        public double Share;

        /// <summary>The duality measure: the mean of s·λ, as a share of the starting rate.</summary>
        public double Gap;

        /// <summary>The Newton steps taken in this solve.</summary>
        public int Steps;

        /// <summary>The share of the last Newton step that was taken. Zero if rounding has ruined the system.</summary>
        public double StepLength;

        /// <summary>t, the objective.</summary>
        public double Rate;

        /// <summary>The rate at the start, which is the scale of the gap.</summary>
        public double StartingRate;

        // The linear bounds C7, C6 and C10.
        public readonly Inequality Wake = new Inequality();
        public readonly Inequality CarrierPeak = new Inequality();
        public readonly Inequality RelayFloor = new Inequality();
        public readonly Inequality RelayPeak = new Inequality();
        public readonly Inequality Half = new Inequality();

        // The concave constraints C1, C8 and C9.
        public readonly Inequality Energy = new Inequality();
        public readonly Inequality ToHap = new Inequality();
        public readonly Inequality Combined = new Inequality();

        // A start's distance from each limit, as a multiple of the gap.
        private const double Clearance = 4;

        // A power or a rate below this counts as zero, since its square could underflow.
        private const double Negligible = 1e-30;

        /// <summary>
        /// Moves to a point, kept clear of the bounds in proportion to the gap that it will start from.
        /// </summary>
        public void Place(ConvexProgram program, double x, double relay, double share, double gap)
        {
            double most = 1 - Clearance * gap;
            X = Numerics.Clamp(x, Negligible, most * (1 - program.Wake));
            Relay = Numerics.Clamp(relay, Negligible, most);
            Share = program.MovesShare && share > 0.5 * most ? 0.5 * most : share;
            Gap = gap;
        }

        /// <summary>
        /// Sets every s and λ from a program that is evaluated at the point. Returns false if there is no rate.
        /// </summary>
        public bool Start(ConvexProgram program, WarmStart known)
        {
            double share = Share;
            double rate = program.ToHap < program.Combined ? program.ToHap : program.Combined;
            double headroom = 1 - program.Wake - X;
            if (rate < Negligible || headroom <= 0)
            {
                return false;
            }

            double mu = Gap * rate;
            double relayShare = program.LongCarrier ? share : 1 - share;
            Wake.Start(share * X, mu, 0);
            CarrierPeak.Start(share * headroom, mu, rate * known.CarrierPeakDual);
            RelayFloor.Start(relayShare * Relay, mu, rate * known.RelayFloorDual);
            RelayPeak.Start(relayShare * (1 - Relay), mu, rate * known.RelayPeakDual);
            Half.Start(program.MovesShare ? 0.5 - share : 1, mu, 0);

            Rate = rate - 2 * mu;
            Energy.Start(FreeSlack(program.Energy, known.EnergyDual), mu, 0);
            ToHap.Start(rate * FreeSlack((program.ToHap - Rate) / rate, known.ToHapDual), mu, 0);
            Combined.Start(rate * FreeSlack((program.Combined - Rate) / rate, known.CombinedDual), mu, 0);
            StartingRate = rate;
            StepLength = 1;
            return true;
        }

        public void SaveMultipliers(WarmStart known)
        {
            double rate = Rate > StartingRate ? Rate : StartingRate;
            known.CarrierPeakDual = CarrierPeak.Dual / rate;
            known.RelayFloorDual = RelayFloor.Dual / rate;
            known.RelayPeakDual = RelayPeak.Dual / rate;
            known.EnergyDual = Energy.Dual / rate;
            known.ToHapDual = ToHap.Dual;
            known.CombinedDual = Combined.Dual;
        }

        /// <summary>
        /// Moves P0 so that the true C1-1 has the slack that the iterate holds, for ρ ≥ ½ and P &lt; Pmax. Where the
        /// rate is nearly flat in ρ, the error of C1-3's Taylor forms would otherwise steer the next round.
        /// </summary>
        public void RepairEnergy(ConvexProgram program)
        {
            double share = Share;
            double x = X;
            double headroom = CarrierPeak.Slack / share;
            double carrier = (program.Average * (1 - Energy.Slack) - share * Relay) / (1 - share);

            // Neither bound on P0 may see its slack more than halved or doubled.
            double mostDown = x < 2 * headroom ? 0.5 * x : headroom;
            double mostUp = headroom < 2 * x ? 0.5 * headroom : x;
            double move = Numerics.Clamp(carrier - program.Wake - x, -mostDown, mostUp);
            X = x + move;
            Wake.SetSlack(share * X);
            CarrierPeak.SetSlack(share * (headroom - move));
        }

        /// <summary>A concave constraint's first slack: its value, or less if a known multiplier is large.</summary>
        private double FreeSlack(double room, double knownDual)
        {
            double gap = Gap;
            double slack = room > Clearance * gap ? room : Clearance * gap;
            return slack * knownDual > gap ? gap / knownDual : slack;
        }
    }
}
