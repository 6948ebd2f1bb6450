using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>P5.1.5: ρ ≤ ½, convex as it stands. σ = ρ, and p and q are the paper's u and v.</summary>
    internal static class ShortCarrierProgram
    {
        public static void Evaluate(ConvexProgram program, double x, double relay, double share)
        {
            // C1-4: u + v ≤ P.
            double carrier = program.Wake + x;
            program.Energy = 1 - (share * carrier + (1 - share) * relay) / program.Average;
            program.EnergyP = -1 / program.Average;
            program.EnergyQ = program.EnergyP;
            program.EnergyS = (relay - carrier) / program.Average;

            // C8-5: ρ·ln(1+γSR) ≥ t.
            double toHapSnr = program.TagToHapSnr * x;
            double toHapRate = Numerics.Log1P(toHapSnr);
            double toHapByU = program.TagToHapSnr / (1 + toHapSnr);
            program.ToHap = share * toHapRate;
            program.ToHapP = toHapByU;
            program.ToHapS = toHapRate;
            program.ToHapPP = toHapByU * toHapByU / share;

            // C9-6: ρ·ln(1 + γSD + γRD·(1 − ρ)/ρ) ≥ t.
            double jointSnr = program.TagToReceiverSnr * x + program.HapToReceiverSnr * relay * (1 - share) / share;
            double jointRate = Numerics.Log1P(jointSnr);
            double byU = program.TagToReceiverSnr / (1 + jointSnr);
            double byV = program.HapToReceiverSnr / (1 + jointSnr);
            double byRho = -byV * relay / share;
            program.Combined = share * jointRate;
            program.CombinedP = byU;
            program.CombinedQ = byV;
            program.CombinedS = jointRate + byRho;
            program.CombinedPP = byU * byU / share;
            program.CombinedPQ = byU * byV / share;
            program.CombinedQQ = byV * byV / share;
            program.CombinedPS = byU * byRho / share;
            program.CombinedQS = byV * byRho / share;
            program.CombinedSS = byRho * byRho / share;
        }
    }
}
