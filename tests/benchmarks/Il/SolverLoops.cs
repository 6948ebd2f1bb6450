using RelayBc.Core.Solvers.Exact;
using RelayBc.Core.Solvers.Sca;

namespace RelayBc.Benchmarks.Il;

/// <summary>The limits of the solvers' loops.</summary>
internal static class SolverLoops
{
    /// <summary>The most turns of the loop in a method named as "Type.Method", or null if it is no solver's.</summary>
    public static int? Turns(string typeDotMethod, int subframes) => typeDotMethod switch
    {
        "ExactSolver.Climb" or "ExactSolver.ClimbSecondPeak"
            => Math.Min(ExactSolver.MaxProbes, 2 + (int)Math.Ceiling(Math.Log2(subframes))),
        "RateBalance.Solve" => RateBalance.MaxNewtonSteps,
        "ScaSolver.Solve" => SlicedSca.MaxSlices,
        "DirectLinkBisection.Advance" => DirectLinkBisection.Halvings,
        _ => null,
    };
}
