using RelayBc.Inputs.Cases;

namespace RelayBc.World.Paper;

/// <summary>How a user's allocation does in the paper's problem. One that breaks a limit has no bits.</summary>
internal readonly record struct Score(double Bits, double BestBits, Violation Broken)
{
    // An optimum lies on its limits, and another program's arithmetic may round it to their far side.
    private const double Tolerance = 1e-9;
    private const double BetaRounding = 1e-15;

    /// <summary>Where nothing can be sent, any allocation within the limits is as good as the best.</summary>
    public double Share => this switch
    {
        { Broken: not Violation.None } => 0,
        { BestBits: > 0 } => Bits / BestBits,
        _ => 1,
    };

    public static Score Of(Link link, ProposedAllocation proposed)
    {
        double bestBits = Schemes.Bits(new ExactSolver(), link);
        if (!double.IsInteger(proposed.M) || proposed.M < 0 || proposed.M > link.Subframes)
        {
            return new Score(0, bestBits, double.IsFinite(proposed.M) ? Violation.Split : Violation.NotFinite);
        }

        int m = (int)proposed.M;
        var plan = new Allocation
        {
            CarrierSubframes = m,
            RelaySubframes = m > 0 ? link.Subframes - m : 0,
            CarrierWatts = proposed.CarrierWatts,
            RelayWatts = proposed.RelayWatts,
            Reflection = m > 0 ? proposed.Beta : 0,
        };
        Violation broken = Guard.Check(link, Eased(plan));
        return new Score(broken == Violation.None ? Throughput.Bits(link, plan) : 0, bestBits, broken);
    }

    /// <summary>The allocation moved inside its limits by the tolerance, since the guard has none.</summary>
    private static Allocation Eased(Allocation plan)
    {
        double beta = plan.Reflection;
        double keptShare = (1 - beta) * (1 + 2 * Tolerance) + BetaRounding;
        return new Allocation
        {
            CarrierSubframes = plan.CarrierSubframes,
            RelaySubframes = plan.RelaySubframes,
            CarrierWatts = plan.CarrierWatts * (1 - Tolerance),
            RelayWatts = plan.RelayWatts * (1 - Tolerance),
            Reflection = beta is > 0 and <= 1 ? Math.Max(0, 1 - keptShare) : beta,
        };
    }
}
