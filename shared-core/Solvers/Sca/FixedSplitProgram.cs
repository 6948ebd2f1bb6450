using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>P6: the powers for a whole-number split. σ is fixed at K/L with K = min(M, N).</summary>
    internal static class FixedSplitProgram
    {
        /// <summary>Sets the terms that depend only on ρ = M†/L, which is below 1.</summary>
        public static void SetSplit(ConvexProgram program, double rho)
        {
            program.EnergyP = program.LongCarrier ? -rho / ((1 - rho) * program.Average) : -1 / program.Average;
            program.EnergyQ = -1 / program.Average;
        }

        public static void Evaluate(ConvexProgram program, double rho, double x, double relay, double share)
        {
            // C1-5: ρ·P0 + (1 − ρ)·P1 ≤ P.
            double q = (1 - rho) * relay;
            program.Energy = 1 + program.EnergyP * share * (program.Wake + x) + program.EnergyQ * q;

            // C8-6: ρ·ln(1+γSR) ≥ t.
            double toHapSnr = program.TagToHapSnr * x;
            double toHapRateByP = program.TagToHapSnr / (share * (1 + toHapSnr));
            program.ToHap = rho * Numerics.Log1P(toHapSnr);
            program.ToHapP = rho * toHapRateByP;
            program.ToHapPP = program.ToHapP * toHapRateByP;

            // C9-7: σ·ln(1 + γSD + (N/K)·γRD) + (ρ − σ)·ln(1+γSD) ≥ t.
            double directSnr = program.TagToReceiverSnr * x;
            double directRateByP = program.TagToReceiverSnr / (share * (1 + directSnr));
            double aloneByP = (rho - share) * directRateByP;
            double jointSnr = directSnr + program.HapToReceiverSnr * q / share;
            double jointByP = program.TagToReceiverSnr / (1 + jointSnr);
            double jointByQ = program.HapToReceiverSnr / (1 + jointSnr);
            program.Combined = share * Numerics.Log1P(jointSnr) + (rho - share) * Numerics.Log1P(directSnr);
            program.CombinedP = jointByP + aloneByP;
            program.CombinedQ = jointByQ;
            program.CombinedPP = jointByP * jointByP / share + aloneByP * directRateByP;
            program.CombinedPQ = jointByP * jointByQ / share;
            program.CombinedQQ = jointByQ * jointByQ / share;
        }
    }
}
