using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>
    /// P5.1.3: ρ ≥ ½, with the terms that are not concave replaced by Lemma 4's Taylor forms.
    /// σ = 1 − ρ, and p and q are the paper's a and b.
    /// </summary>
    /// <remarks>
    /// (D.4) and (D.5) put their second-order term on a − aʲ. That resists a move of ρ even at a constant P0, so the
    /// rounds stall as ρ nears 1. Here it is on σ·(P0 − P0ʲ), the part of a − aʲ that changes the SNR, and has Taylor's
    /// ½. The values and gradients at the expansion point are the paper's, and so is the point that SCA settles on.
    /// </remarks>
    internal sealed class LongCarrierProgram
    {
        /// <summary>σʲ, where the forms were taken.</summary>
        public double ExpandedShare;

        // xʲ, the x at which the forms were taken.
        private double _expandedX;

        // C1-3's slope in σ, at a constant a and b.
        private double _energyByShare;

        // ln(1+γSR) and ln(1+γSD) at the expansion point, and the derivatives of g and w by a, from (D.1).
        private double _toHapRate, _gByA;
        private double _directRate, _wByA, _wCurvature;

        /// <summary>Takes the forms about a point. The damping multiplies (D.3)'s second-order term.</summary>
        public void Expand(ConvexProgram program, double x, double relay, double share, double damping)
        {
            ExpandedShare = share;
            _expandedX = x;
            double rho = 1 - share;
            double b = share * relay;

            // C1-3, with (D.2) for y = 1/ρ and (D.3) for f = b/ρ. Times this unit, it is the share of P left unspent.
            double unit = rho / (program.Average * share);
            double unitByRhoSquared = unit / (rho * rho);
            program.EnergyP = -unit;
            program.EnergyQ = -1 / program.Average;
            _energyByShare = unitByRhoSquared * (program.Average - b);
            program.EnergySS = damping * 4 * unitByRhoSquared * b / rho;

            // (D.1) for g = ρ·ln(1+γSR).
            double toHapSnr = program.TagToHapSnr * x;
            double toHapRateByA = program.TagToHapSnr / (share * (1 + toHapSnr));
            _toHapRate = Numerics.Log1P(toHapSnr);
            _gByA = rho * toHapRateByA;
            program.ToHapPP = _gByA * toHapRateByA;

            // (D.1) for w = (2ρ − 1)·ln(1+γSD).
            double directSnr = program.TagToReceiverSnr * x;
            double directRateByA = program.TagToReceiverSnr / (share * (1 + directSnr));
            _directRate = Numerics.Log1P(directSnr);
            _wByA = (rho - share) * directRateByA;
            _wCurvature = _wByA * directRateByA;
        }

        /// <summary>Whether a point is too far from where the forms were taken: by 10% in σ, or 20% in x.</summary>
        public bool IsStale(double x, double share)
        {
            double shareMove = share - ExpandedShare;
            double xMove = x - _expandedX;
            return shareMove * shareMove > 0.01 * share * share || xMove * xMove > 0.04 * x * x;
        }

        public void Evaluate(ConvexProgram program, double x, double relay, double share)
        {
            double shareMove = share - ExpandedShare;
            double xMove = x - _expandedX;
            double aMove = share * xMove;

            // C1-3: P·(y_lb − 1) − a + b − f_ub ≥ 0.
            double spentPerShare = program.EnergyP * (program.Wake + x) + program.EnergyQ * relay;
            double energySlope = _energyByShare - program.EnergySS * shareMove;
            program.Energy = 1 + share * spentPerShare + 0.5 * (_energyByShare + energySlope) * shareMove;
            program.EnergyS = spentPerShare + energySlope;

            // C8-4: g_lb ≥ t, by (D.4).
            double gSlope = _gByA - program.ToHapPP * aMove;
            program.ToHap = (1 - share) * _toHapRate + 0.5 * (_gByA + gSlope) * aMove;
            program.ToHapP = gSlope;
            program.ToHapS = gSlope * xMove - _toHapRate;

            // C9-5: e + w_lb ≥ t, by (D.5). e = σ·ln(1 + γSD + γRD) is concave as it stands.
            double wSlope = _wByA - _wCurvature * aMove;
            double w = (1 - 2 * share) * _directRate + 0.5 * (_wByA + wSlope) * aMove;
            double jointSnr = program.TagToReceiverSnr * x + program.HapToReceiverSnr * relay;
            double jointRate = Numerics.Log1P(jointSnr);
            double eByA = program.TagToReceiverSnr / (1 + jointSnr);
            double eByB = program.HapToReceiverSnr / (1 + jointSnr);
            program.Combined = share * jointRate + w;
            program.CombinedP = eByA + wSlope;
            program.CombinedQ = eByB;
            program.CombinedS = jointRate + wSlope * xMove - 2 * _directRate;
            program.CombinedPP = eByA * eByA / share + _wCurvature;
            program.CombinedPQ = eByA * eByB / share;
            program.CombinedQQ = eByB * eByB / share;
        }
    }
}
