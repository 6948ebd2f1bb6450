using System;
using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Exact
{
    /// <summary>Newton's method for the x at which RSR = RD, with M &gt; N &gt; 0 and ratio = M/N.</summary>
    /// <remarks>
    /// RSR = RD needs z = y·(((1 + a·x)/y)^ratio − 1). With k = c·ratio, the energy limit C1 is k·x + z ≤ k·allX.
    /// The HAP's lead is (1 + γSR)/(1 + γSD) − 1, and the allowance is the energy there is over the energy x needs.
    /// </remarks>
    internal static class RateBalance
    {
        public const int MaxNewtonSteps = 12;

        // Steps in ln x can cycle. From this step on they are in x, where the energy is convex, so they cannot.
        private const int FirstLinearStep = 5;

        // Newton's method squares its error, so the last step's size bounds what is left.
        private const double SettledError = 6e-6;

        // Above this lead the rate moves with the logarithm of x, so x may be three times further off.
        private const double HighLead = 10;

        // Below this lead, 1 + lead loses the lead's digits in single precision.
        private const double LowLead = 0.004;

        // Below this allowance, x is too far from the root for Newton's step to be useful.
        private const double FarAllowance = 0.02;

        /// <summary>
        /// Starts at x, and returns whether the peak lies at a larger M. With <paramref name="mayPrune"/>, that x ties
        /// with the incumbent, so the split is dropped unless it has the energy for it.
        /// </summary>
        public static bool Solve(
            SplitProblem problem,
            SplitSearch search,
            int m,
            double ratio,
            double allX,
            double x,
            double leastX,
            double mostX,
            bool mayPrune)
        {
            double k = problem.RelaySnr * ratio;
            for (int step = 1; step <= MaxNewtonSteps; step++)
            {
                // Pow saves a native call over Exp and Log.
                double y = 1 + problem.DirectSnr * x;
                double lead = (problem.ToHapSnr - problem.DirectSnr) * x / y;
                double growth = lead > LowLead
                    ? Math.Pow(1 + lead, ratio) - 1
                    : Numerics.ExpM1(ratio * Numerics.Log1P(lead));
                double spent = k * x + y * growth;
                double allowance = k * allX / spent;

                if (allowance >= 1)
                {
                    if (x >= problem.MaxX)
                    {
                        return LongCarrierEnding.AtPeakCarrier(problem, search, m);
                    }
                }
                else if (mayPrune && step == 1)
                {
                    return search.IncumbentSplit > m;
                }
                else if (x <= leastX)
                {
                    return LongCarrierEnding.ReceiverBound(problem, search, m, x, k * (allX - x));
                }

                if (allowance <= FarAllowance)
                {
                    x = CeilingOfX(problem, k * allX, ratio, x, allowance);
                }
                else
                {
                    // The elasticity is the slope of ln(spent) against ln x, where the curve is nearly straight.
                    double elasticity = 1 + ((1 + growth) * ratio * lead / (1 + lead) - growth) / spent;
                    double change = (allowance - 1) / elasticity;
                    double error = change * change * ratio;
                    bool settled = error < (lead > HighLead ? 3 * SettledError : SettledError);
                    if (settled || step == MaxNewtonSteps)
                    {
                        // The answer is put just below the root, since above it RD can fall steeply.
                        return LongCarrierEnding.Balanced(
                            problem, search, m, ratio, x, change - 0.5 * error - 2e-7, y, y * growth);
                    }

                    x *= step < FirstLinearStep ? Math.Pow(allowance, 1 / elasticity) : 1 + change;
                }

                x = Numerics.Clamp(x, leastX, mostX);
            }

            return false;
        }

        /// <summary>From an x that spends far too much, a smaller one that is still not below the root.</summary>
        private static double CeilingOfX(SplitProblem problem, double maxZ, double ratio, double x, double allowance)
        {
            // The energy is convex in x, so x^ratio bounds how fast it falls.
            double byEnergy = allowance > 1e-30 ? x * Math.Pow(allowance, 1 / ratio) : x;

            // Even with all the energy in the relay, (1 + a·x)/y ≤ (1 + z)^(1/ratio).
            double maxLead = Numerics.ExpM1(Numerics.Log1P(maxZ) / ratio);
            double room = problem.ToHapSnr - problem.DirectSnr - problem.DirectSnr * maxLead;
            return room * byEnergy > maxLead ? maxLead / room : byEnergy;
        }
    }
}
