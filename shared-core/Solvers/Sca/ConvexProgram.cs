namespace RelayBc.Core
{
    /// <summary>
    /// The shape that P5.1.3, P5.1.5 and P6 share, with powers in units of Pmax and rates in units of the starting rate:
    /// maximise t over (p, q, σ, t), subject to
    ///   w·σ ≤ p ≤ σ,   0 ≤ q ≤ τ,   σ ≤ ½,   Energy ≥ 0,   ToHap ≥ t,   Combined ≥ t.
    /// Here P0 = p/σ and P1 = q/τ, and τ = 1 − ρ is σ or 1 − σ. A subclass supplies the last three, concave, functions.
    /// </summary>
    internal abstract class ConvexProgram
    {
        /// <summary>dτ/dσ: 1, or −1 where σ is ρ. Zero holds σ still.</summary>
        public double RelayShareSlope;

        /// <summary>w = Pwake/Pmax.</summary>
        public double Wake;

        // Each function's value and gradient, by p, q and σ. ToHap does not depend on q.
        public double Energy, EnergyP, EnergyQ, EnergyS;
        public double ToHap, ToHapP, ToHapS;
        public double Combined, CombinedP, CombinedQ, CombinedS;

        // Minus the Hessian of the Lagrangian.
        public double CurvePP, CurvePQ, CurvePS, CurveQQ, CurveQS, CurveSS;

        // The SNRs at Pmax, P/Pmax, and the reciprocal of the starting rate.
        protected double _a, _b, _c, _average, _scale;

        /// <summary>Sets the values, gradients and curvature at a point, given the three multipliers.</summary>
        public abstract void Evaluate(double p, double q, double share, double energyDual, double toHapDual, double combinedDual);

        public void Bind(Link link, double startingNatsPerSubframe)
        {
            double peak = link.MaxWatts;
            Wake = link.WakeWatts / peak;
            _a = link.TagToHapSnr * peak;
            _b = link.TagToReceiverSnr * peak;
            _c = link.HapToReceiverSnr * peak;

            // With P ≥ Pmax the energy cannot bind. Moving the limit well away keeps it from making the peak degenerate.
            _average = link.AverageWatts < peak ? link.AverageWatts / peak : 4;
            _scale = 1 / startingNatsPerSubframe;
        }

        /// <summary>
        /// Sets Combined and the curvature to those of σ·ln(1 + (b·(p − w·σ) + c·q)/σ). This is the paper's e(ρ,a,b), and the
        /// whole of RD in P5.1.5. As a perspective, its Hessian has rank one.
        /// </summary>
        protected void SetJointRate(double p, double q, double share, double dual)
        {
            double pooled = (_b * p + _c * q) / share;
            double snr = (_b * (p - Wake * share) + _c * q) / share;
            double rate = Numerics.Log1P(snr > 0 ? snr : 0);
            double byP = _b / (1 + snr);
            double byQ = _c / (1 + snr);
            double byShare = -pooled / (1 + snr);
            double scale = _scale;
            Combined = scale * share * rate;
            CombinedP = scale * byP;
            CombinedQ = scale * byQ;
            CombinedS = scale * (rate + byShare);

            double weight = dual * scale / share;
            CurvePP = weight * byP * byP;
            CurvePQ = weight * byP * byQ;
            CurvePS = weight * byP * byShare;
            CurveQQ = weight * byQ * byQ;
            CurveQS = weight * byQ * byShare;
            CurveSS = weight * byShare * byShare;
        }
    }
}
