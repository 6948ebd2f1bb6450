namespace RelayBc.Core
{
    /// <summary>P6: the powers for a whole-number split. σ = τ = <see cref="Share"/> is only a unit here, so p and q are in proportion to P0 and P1.</summary>
    internal sealed class FixedSplitProgram : ConvexProgram
    {
        public const double Share = 0.25;

        private double _rho;

        // K/L, and N/K, with K = min(M, N).
        private double _combinedShare;
        private double _spreading;

        public void SetSplit(double rho)
        {
            _rho = rho;
            _combinedShare = rho < 0.5 ? rho : 1 - rho;
            _spreading = (1 - rho) / _combinedShare;

            // C1-5: ρ·P0 + (1 − ρ)·P1 ≤ P
            EnergyP = -rho / (Share * _average);
            EnergyQ = (rho - 1) / (Share * _average);
        }

        public override void Evaluate(double p, double q, double share, double energyDual, double toHapDual, double combinedDual)
        {
            Energy = 1 + EnergyP * p + EnergyQ * q;
            double x = p > Wake * Share ? p / Share - Wake : 0;

            // C8-6: ρ·ln(1+γSR)
            double toHapByP = _a / (Share * (1 + _a * x));
            ToHap = _scale * _rho * Numerics.Log1P(_a * x);
            ToHapP = _scale * _rho * toHapByP;

            // C9-7: (K/L)·ln(1 + γSD + (N/K)·γRD) + (ρ − K/L)·ln(1+γSD)
            double joint = _scale * _combinedShare;
            double alone = _scale * _rho - joint;
            double snr = _b * x + _c * _spreading * q / Share;
            double jointByP = _b / (Share * (1 + snr));
            double jointByQ = _c * _spreading / (Share * (1 + snr));
            double aloneByP = _b / (Share * (1 + _b * x));
            Combined = joint * Numerics.Log1P(snr) + alone * Numerics.Log1P(_b * x);
            CombinedP = joint * jointByP + alone * aloneByP;
            CombinedQ = joint * jointByQ;

            CurvePP = toHapDual * ToHapP * toHapByP + combinedDual * (joint * jointByP * jointByP + alone * aloneByP * aloneByP);
            CurvePQ = combinedDual * CombinedQ * jointByP;
            CurveQQ = combinedDual * CombinedQ * jointByQ;
        }
    }
}
