namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>A symmetric 3×3 system for the step in p, q and σ. S stands for σ.</summary>
    internal sealed class NewtonSystem
    {
        public double PP, PQ, PS, QQ, QS, SS;
        public double RightP, RightQ, RightS;
        public double StepP, StepQ, StepS;

        /// <summary>The last pivot: the curvature in σ when p and q follow it.</summary>
        public double ShareCurvature;

        /// <summary>Adds one constraint: weight·∇c·∇cᵀ on the left, and factor·∇c on the right.</summary>
        public void Add(double weight, double factor, double byP, double byQ, double byS)
        {
            double weightedP = weight * byP;
            double weightedQ = weight * byQ;
            PP += weightedP * byP;
            PQ += weightedP * byQ;
            PS += weightedP * byS;
            QQ += weightedQ * byQ;
            QS += weightedQ * byS;
            SS += weight * byS * byS;
            RightP += factor * byP;
            RightQ += factor * byQ;
            RightS += factor * byS;
        }

        /// <summary>Gaussian elimination. Returns false if rounding has ruined a pivot.</summary>
        public bool Solve(bool shareMoves)
        {
            if (PP <= 0)
            {
                return false;
            }

            double qByP = PQ / PP;
            double sByP = PS / PP;
            double qq = QQ - qByP * PQ;
            double qs = QS - qByP * PS;
            double rightQ = RightQ - qByP * RightP;
            if (qq <= 0)
            {
                return false;
            }

            double sByQ = qs / qq;
            double ss = SS - sByP * PS - sByQ * qs;
            if (shareMoves && ss <= 0)
            {
                return false;
            }

            ShareCurvature = ss;
            StepS = shareMoves ? (RightS - sByP * RightP - sByQ * rightQ) / ss : 0;
            StepQ = rightQ / qq - sByQ * StepS;
            StepP = RightP / PP - qByP * StepQ - sByP * StepS;
            return true;
        }
    }
}
