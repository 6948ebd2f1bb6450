namespace RelayBc.Core
{
    /// <summary>
    /// P5.1.3: ρ ≥ ½, with the three non-convex terms replaced by Lemma 4's Taylor forms.
    /// σ = 1 − ρ, and p and q are the paper's a and b.
    /// </summary>
    internal sealed class LongCarrierProgram : ConvexProgram
    {
        private double _p, _q, _share;

        // Value, slopes and second-order coefficient of the energy margin, g(ρ,a) and w(ρ,a) at the expansion point.
        private double _energy, _energyS, _energySS;
        private double _g, _gP, _gS, _gPP;
        private double _w, _wP, _wS, _wPP;

        public LongCarrierProgram() => RelayShareSlope = 1;

        /// <summary>Takes the Taylor forms (D.2) to (D.5) about a point. As in the paper, second-order terms have no ½.</summary>
        public void Expand(double p, double q, double share)
        {
            _p = p;
            _q = q;
            _share = share;
            double rho = 1 - share;
            double carrier = p / share;
            double x = carrier > Wake ? carrier - Wake : 0;

            // C1-3: P·(1/ρ − 1) − a + b − b/ρ ≥ 0, over P·σ/ρ so that the margin is relative.
            double unit = rho / (_average * share);
            _energy = 1 - unit * (p + q * share / rho);
            EnergyP = -unit;
            EnergyQ = -unit * share / rho;
            _energyS = unit * (_average - q) / (rho * rho);
            _energySS = -unit * 2 * q / (rho * rho * rho);

            // g = ρ·ln(1+γSR)
            double rate = _scale * Numerics.Log1P(_a * x);
            double byP = _a / (share * (1 + _a * x));
            _g = rho * rate;
            _gP = _scale * rho * byP;
            _gS = -rate - _gP * carrier;
            _gPP = -_gP * byP;

            // w = (2ρ − 1)·ln(1+γSD)
            rate = _scale * Numerics.Log1P(_b * x);
            byP = _b / (share * (1 + _b * x));
            _w = (rho - share) * rate;
            _wP = _scale * (rho - share) * byP;
            _wS = -2 * rate - _wP * carrier;
            _wPP = -_wP * byP;
        }

        public override void Evaluate(double p, double q, double share, double energyDual, double toHapDual, double combinedDual)
        {
            double dp = p - _p;
            double ds = share - _share;
            Energy = _energy + EnergyP * dp + EnergyQ * (q - _q) + (_energyS + _energySS * ds) * ds;
            EnergyS = _energyS + 2 * _energySS * ds;

            ToHap = _g + (_gP + _gPP * dp) * dp + _gS * ds;
            ToHapP = _gP + 2 * _gPP * dp;
            ToHapS = _gS;

            SetJointRate(p, q, share, combinedDual);
            Combined += _w + (_wP + _wPP * dp) * dp + _wS * ds;
            CombinedP += _wP + 2 * _wPP * dp;
            CombinedS += _wS;

            CurvePP -= 2 * (toHapDual * _gPP + combinedDual * _wPP);
            CurveSS -= 2 * energyDual * _energySS;
        }
    }
}
