namespace RelayBc.Core
{
    /// <summary>One constraint c(v) ≥ 0 in the interior-point method: its slack s, its multiplier λ, and their steps.</summary>
    internal sealed class Inequality
    {
        public double Slack;
        public double Dual;

        /// <summary>λ/s, the constraint's weight in the Newton system.</summary>
        public double Weight;

        private double _slackStep;
        private double _dualStep;

        /// <summary>Starts on the central path, s·λ = μ.</summary>
        public void Start(double slack, double barrier)
        {
            Slack = slack;
            Dual = barrier / slack;
            Weight = Dual / slack;
        }

        /// <summary>Takes Δs and finds Δλ. Returns the largest share of s or λ that a full step uses up, or <paramref name="used"/> if larger.</summary>
        public double Aim(double slackStep, double barrier, double used)
        {
            double slackChange = slackStep / Slack;
            double dualChange = barrier / (Slack * Dual) - 1 - slackChange;
            _slackStep = slackChange;
            _dualStep = dualChange;
            double lower = -(slackChange < dualChange ? slackChange : dualChange);
            return lower > used ? lower : used;
        }

        /// <summary>Moves a share of the way, and returns the new s·λ.</summary>
        public double Advance(double share)
        {
            double slack = Slack * (1 + share * _slackStep);
            double dual = Dual * (1 + share * _dualStep);
            Slack = slack;
            Dual = dual;
            Weight = dual / slack;
            return slack * dual;
        }
    }
}
