namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>One constraint c ≥ 0: its slack s, its multiplier λ, and their steps.</summary>
    internal sealed class Inequality
    {
        public double Slack;
        public double Dual;

        /// <summary>λ/s, the constraint's weight in the Newton system.</summary>
        public double Weight;

        // Δs/s and Δλ/λ.
        private double _slackChange;
        private double _dualChange;

        /// <summary>Starts on the central path, s·λ = μ, or above it if the multiplier is known to be larger.</summary>
        public void Start(double slack, double barrier, double knownDual)
        {
            double central = barrier / slack;
            Slack = slack;
            Dual = knownDual > central ? knownDual : central;
            Weight = Dual / slack;
        }

        public void SetSlack(double slack)
        {
            Slack = slack;
            Weight = Dual / slack;
        }

        /// <summary>The factor on ∇c in the Newton system's right side, given the value c.</summary>
        public double RightSideFactor(double value, double barrier) => barrier / Slack - Weight * (value - Slack);

        /// <summary>
        /// Takes Δs and finds Δλ. Returns the largest share of s or λ that a full step uses up, or
        /// <paramref name="used"/> if that is larger.
        /// </summary>
        public double SetStep(double slackStep, double barrier, double used)
        {
            double slackChange = slackStep / Slack;
            double dualChange = barrier / (Slack * Dual) - 1 - slackChange;
            _slackChange = slackChange;
            _dualChange = dualChange;
            double fall = -(slackChange < dualChange ? slackChange : dualChange);
            return fall > used ? fall : used;
        }

        /// <summary>Takes a share of the step, and returns the new s·λ.</summary>
        public double Advance(double length)
        {
            double slack = Slack * (1 + length * _slackChange);
            double dual = Dual * (1 + length * _dualChange);
            Slack = slack;
            Dual = dual;
            Weight = dual / slack;
            return slack * dual;
        }
    }
}
