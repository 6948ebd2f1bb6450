using RelayBc.Firmware.Tags;

namespace RelayBc.Firmware.Scheduling
{
    /// <summary>One tag's claim on the air. Its times are in turns: answers that gave some tag the air.</summary>
    internal sealed class TagShare
    {
        /// <summary>
        /// Only the tag on air is measured, so none waits longer. Seven dark tags then cost the eighth 5% of its turns.
        /// </summary>
        public const int MaxWait = 128;

        public readonly TagState Tag;

        /// <summary>Whether it is worth a turn before it is due.</summary>
        public bool IsServable;

        // Fairness is judged over about 100 turns.
        private const double Forgetting = 0.99;
        private const double Reversion = 0.003;
        private const double Overdue = 1e9;

        private double _recentBits = 1;
        private double _expectedBits;
        private double _usualBits;
        private long _servedAt;
        private long _dueAt;
        private int _backoff = 1;
        private int _serviceWait = MaxWait;
        private double _jumpedAt;
        private bool _wasDark = true;

        public TagShare(TagState tag) => Tag = tag;

        /// <summary>
        /// Called once in each turn. A tag that is overdue comes first, and otherwise the one with the highest rate
        /// against its own recent share.
        /// </summary>
        public double Priority(long turn)
        {
            // The added 0.01 keeps the divisor off zero.
            _recentBits = _recentBits * Forgetting + 0.01;

            // The longer a tag goes unmeasured, the less its last payload says against its usual one.
            _expectedBits += Reversion * (_usualBits - _expectedBits);
            if (turn >= _dueAt)
            {
                return Overdue + (turn - _dueAt);
            }

            return IsServable ? _expectedBits / _recentBits : 0;
        }

        /// <summary>
        /// Takes up what the last report has shown of its tag. Returns whether it was dark until now.
        /// </summary>
        public bool NoteReport(long turn, int tags)
        {
            bool isDark = Tag.IsDark;
            bool isFailing = Tag.IsFailing;
            bool hasReturned = _wasDark && !isDark;
            if (hasReturned && !isFailing)
            {
                // A tag that was dark has answered, and goes ahead of every probe.
                _dueAt = turn - MaxWait;
            }

            if (Tag.Estimates.JumpedAt > _jumpedAt)
            {
                // Its rate rests on one measurement, which may be absurd: look again within a round.
                _jumpedAt = Tag.Estimates.JumpedAt;
                _serviceWait = tags;
                EndBackoff(turn + tags);
            }

            if (IsServable && Tag.Estimates.MissedPilots > 0)
            {
                // If it is going dark, other tags' probes must not keep it from its own.
                _dueAt = _dueAt < turn + tags ? _dueAt : turn + tags;
            }

            _wasDark = isDark;
            IsServable = !isDark && !isFailing;
            return hasReturned;
        }

        public void EndBackoff(long dueBy)
        {
            _backoff = 1;
            _dueAt = _dueAt < dueBy ? _dueAt : dueBy;
        }

        /// <summary>Books a turn that it got.</summary>
        /// <param name="turn">The count of turns.</param>
        /// <param name="payloadBits">Zero for a probe.</param>
        /// <param name="isRetry">Whether the payload was cut for a sample, and is no measure of the tag's rate.</param>
        /// <param name="othersWait">Whether any tag could have used the turn.</param>
        public void Charge(long turn, int payloadBits, bool isRetry, bool othersWait)
        {
            _recentBits += isRetry ? _expectedBits : payloadBits;
            if (payloadBits == 0 || !IsServable)
            {
                // While no tag answers, as in a fault, a longer wait would only delay the return.
                _backoff = othersWait ? Doubled(_backoff) : _backoff;
                _dueAt = turn + _backoff;
                IsServable = false;
            }
            else
            {
                _expectedBits = isRetry ? _expectedBits : payloadBits;
                _usualBits += (1 - Forgetting) * (_expectedBits - _usualBits);
                _backoff = 1;

                // A poor payload after a long wait may be only caution, which this turn's measurement lifts.
                bool wasCautious = turn - _servedAt > 2 && payloadBits < 0.5 * _usualBits;
                _dueAt = turn + (wasCautious ? 1 : _serviceWait);
                _serviceWait = Doubled(_serviceWait);
            }

            _servedAt = turn;
        }

        private static int Doubled(int wait) => 2 * wait < MaxWait ? 2 * wait : MaxWait;
    }
}
