namespace RelayBc.Core
{
    /// <summary>P5.1.5: ρ ≤ ½, convex as it stands. σ = ρ, and p and q are the paper's u and v.</summary>
    internal sealed class ShortCarrierProgram : ConvexProgram
    {
        public ShortCarrierProgram() => RelayShareSlope = -1;

        public override void Evaluate(double p, double q, double share, double energyDual, double toHapDual, double combinedDual)
        {
            // C1-4: u + v ≤ P
            EnergyP = -1 / _average;
            EnergyQ = EnergyP;
            Energy = 1 + EnergyP * (p + q);

            SetJointRate(p, q, share, combinedDual);

            // C8-5: ρ·ln(1+γSR)
            double snr = p > Wake * share ? _a * (p / share - Wake) : 0;
            double rate = Numerics.Log1P(snr);
            double byP = _a / (1 + snr);
            double byShare = -byP * p / share;
            ToHap = _scale * share * rate;
            ToHapP = _scale * byP;
            ToHapS = _scale * (rate + byShare);

            double weight = toHapDual * _scale / share;
            CurvePP += weight * byP * byP;
            CurvePS += weight * byP * byShare;
            CurveSS += weight * byShare * byShare;
        }
    }
}
