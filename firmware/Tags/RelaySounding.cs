using RelayBc.Core.Tracking;

namespace RelayBc.Firmware.Tags
{
    /// <summary>
    /// Some radios measure r only while the relay sends, so a plan with no relay would never learn that it needs one.
    /// While r is stale, such a plan gives way now and then, and ever more rarely, to a schedule that does relay.
    /// </summary>
    internal sealed class RelaySounding
    {
        public bool IsDue;

        // Longer than the gaps in sparse feedback, which might miss a single block for ever.
        private const int TrialBlocks = 32;
        private const int FirstWait = 64;
        private const int LongestWait = 2048;

        private double _trialAt;
        private int _wait = FirstWait;

        public static bool IsStale(LossTracker relay, double now)
            => now - relay.MeasuredAt > LossTracker.MaxDriftBlocks;

        /// <summary>A new plan that relays will measure r by itself.</summary>
        public void NotePlan(bool relays) => IsDue &= !relays;

        public void Update(LossTracker relay, bool planRelays, double now)
        {
            if (planRelays || !IsStale(relay, now))
            {
                _trialAt = now + 1;
                _wait = FirstWait;
            }
            else if (now >= _trialAt + TrialBlocks)
            {
                _trialAt = now + _wait;
                _wait = _wait < LongestWait ? 2 * _wait : LongestWait;
            }

            IsDue = now >= _trialAt;
        }
    }
}
