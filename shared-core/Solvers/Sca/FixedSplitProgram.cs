using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>P6: the powers for a whole-number split. σ is fixed at K/L with K = min(M, N).</summary>
    internal sealed class FixedSplitProgram : ConvexProgram
    {
        private double _rho;

        /// <summary>Sets ρ = M†/L, which is below 1.</summary>
        public void SetSplit(double rho)
        {
            _rho = rho;
            LongCarrier = rho >= 0.5;
            EnergyP = LongCarrier ? -rho / ((1 - rho) * Average) : -1 / Average;
            EnergyQ = -1 / Average;
        }

        public override void Evaluate(double x, double relay, double share)
        {
            // C1-5: ρ·P0 + (1 − ρ)·P1 ≤ P.
            double rho = _rho;
            double q = (1 - rho) * relay;
            Energy = 1 + EnergyP * share * (Wake + x) + EnergyQ * q;

            // C8-6: ρ·ln(1+γSR) ≥ t.
            double toHapSnr = _toHapSnr * x;
            double toHapRateByP = _toHapSnr / (share * (1 + toHapSnr));
            ToHap = rho * Numerics.Log1P(toHapSnr);
            ToHapP = rho * toHapRateByP;
            ToHapPP = ToHapP * toHapRateByP;

            // C9-7: σ·ln(1 + γSD + (N/K)·γRD) + (ρ − σ)·ln(1+γSD) ≥ t.
            double directSnr = _directSnr * x;
            double directRateByP = _directSnr / (share * (1 + directSnr));
            double aloneByP = (rho - share) * directRateByP;
            double jointSnr = directSnr + _relaySnr * q / share;
            double jointByP = _directSnr / (1 + jointSnr);
            double jointByQ = _relaySnr / (1 + jointSnr);
            Combined = share * Numerics.Log1P(jointSnr) + (rho - share) * Numerics.Log1P(directSnr);
            CombinedP = jointByP + aloneByP;
            CombinedQ = jointByQ;
            CombinedPP = jointByP * jointByP / share + aloneByP * directRateByP;
            CombinedPQ = jointByP * jointByQ / share;
            CombinedQQ = jointByQ * jointByQ / share;
        }
    }
}
