using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.LinkControl
{
    /// <summary>
    /// Times out when nothing gets through. A delivery is a sign of life. So is feedback from the receiver while a tag
    /// is answering, unless the last outcome was a loss: some radios report gains and never outcomes.
    /// </summary>
    internal sealed class ReceiverWatch
    {
        /// <summary>The blocks whose reports told of the last delivery, and of the last lost payload.</summary>
        public double DeliveredAt = Never;
        public double LostAt = Never;

        /// <summary>The last block, of those that brought no delivery, whose report had fresh feedback.</summary>
        public double FeedbackAt = Never;

        private const double Never = -1e9;

        // Time on air with no sign of life. It leaves room to back off within 5 s on a slow chip.
        private const double TimeoutSeconds = 3.5;
        private const int MinTimeoutBlocks = 8;

        private readonly TransmissionLog _log;
        private readonly double _timeoutBlocks;
        private double _quietBlocks;
        private double _measuredAt = Never;
        private int _lastGains;

        public ReceiverWatch(TransmissionLog log, double blockSeconds)
        {
            _log = log;
            double blocks = TimeoutSeconds / blockSeconds;
            _timeoutBlocks = blocks > MinTimeoutBlocks ? blocks : MinTimeoutBlocks;
        }

        /// <summary>
        /// Takes a report that the log has read. Returns whether the link has been dead for too long.
        /// </summary>
        public bool HasTimedOut(Report report, TagState tag, double now, int elapsedBlocks)
        {
            Outcome outcome = _log.Outcome;
            if (outcome == Outcome.Delivered)
            {
                DeliveredAt = now;
                _quietBlocks = 0;
                return false;
            }

            LostAt = outcome == Outcome.None || outcome == Outcome.NoData ? LostAt : now;
            if (HasFreshFeedback(report, now) && MayBeGettingThrough(tag, now))
            {
                _quietBlocks = 0;
            }
            else if (report.ScheduleAge > 0)
            {
                // Reports that were lost, or a counter that jumped, may not use up the timeout at one stroke.
                _quietBlocks += elapsedBlocks < _timeoutBlocks / 4 ? elapsedBlocks : _timeoutBlocks / 4;
            }

            return _quietBlocks > _timeoutBlocks;
        }

        private bool MayBeGettingThrough(TagState tag, double now)
        {
            bool isLosing = LostAt > DeliveredAt && now - LostAt < _timeoutBlocks / 2;
            return tag.Estimates.MissedPilots == 0 && _log.OnAir != 0 && !isLosing;
        }

        private bool HasFreshFeedback(Report report, double now)
        {
            int gains = (report.CascadeLoss << 16) | report.RelayLoss;
            bool isNewer = now - report.FeedbackAge > _measuredAt;
            if (gains == 0 || !isNewer)
            {
                return false;
            }

            // Version 1 cannot mark a repeat. Gains that stand still are believed only from a radio that has nothing
            // else.
            bool mayBeRepeat = report.Version == 1 && gains == _lastGains && _log.OutcomeAt > Never;
            _measuredAt = now - report.FeedbackAge;
            _lastGains = gains;
            FeedbackAt = mayBeRepeat ? FeedbackAt : now;
            return !mayBeRepeat;
        }
    }
}
