using RelayBc.Core.Tracking;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Estimation
{
    /// <summary>One tag's three links as the reports show them. It takes each measurement once.</summary>
    internal sealed class ChannelEstimator
    {
        /// <summary>In <see cref="MissedPilots"/>: the tag has had no carrier to start on.</summary>
        public const int Unlit = 1 << 20;

        /// <summary>g², through the tag and back to the HAP.</summary>
        public readonly LossTracker RoundTrip;

        /// <summary>g·d, through the tag to the receiver.</summary>
        public readonly LossTracker Cascade;

        /// <summary>r, from the HAP to the receiver.</summary>
        public readonly LossTracker Relay;

        /// <summary>Reports in a row in which the tag was addressed and not heard.</summary>
        public int MissedPilots = Unlit;

        /// <summary>The block in which one of the links last jumped.</summary>
        public double JumpedAt;

        /// <summary>g·d is measured in one block of so many.</summary>
        public int CascadeStride = 1;

        private const double DbPerUnit = 1 / Report.UnitsPerDb;

        // Following a minor direct link this loosely saves 120 instructions a block.
        private const int MinorStride = 8;

        private readonly RepeatFilter _cascadeRepeats = new RepeatFilter();
        private readonly RepeatFilter _relayRepeats = new RepeatFilter();
        private readonly bool _filters;
        private readonly bool _mayHurryRelay;
        private double _cascadeDueAt = -1e9;
        private double _takesFeedbackUntil;
        private bool _hasTakenFeedback;
        private bool _hurriesRelay;

        /// <param name="filters">If false, the last measurement is taken as the truth, as in the paper.</param>
        /// <param name="mayHurryRelay">Whether the fast path has the time to take r, while g·d is minor.</param>
        public ChannelEstimator(bool filters, bool mayHurryRelay)
        {
            _mayHurryRelay = mayHurryRelay;
            _filters = filters;
            _takesFeedbackUntil = filters ? 0 : double.MaxValue;
            RoundTrip = new LossTracker(filters);
            Cascade = new LossTracker(filters);
            Relay = new LossTracker(filters);
        }

        /// <summary>Whether no pilot has been heard since the last jump.</summary>
        public bool IsUnconfirmed => RoundTrip.MeasuredAt <= JumpedAt;

        /// <summary>
        /// Takes a report that names this tag. To keep the fast path short, g·d waits until it has been answered, and
        /// so may r, unless the channel has jumped or the next answer is blocks away.
        /// </summary>
        public void Update(Report report, double now, int elapsedBlocks)
        {
            if (report.RoundTripLoss != Report.NoLoss)
            {
                MissedPilots = 0;
                if (RoundTrip.Update(report.RoundTripLoss * DbPerUnit, now))
                {
                    NoteJump(now);
                }
            }
            else if (report.ScheduleAge > 0 && MissedPilots < 2 * Unlit)
            {
                MissedPilots++;
            }

            if (_hurriesRelay)
            {
                TakeRelay(report, now);
            }

            _hasTakenFeedback = elapsedBlocks > 1 || now <= _takesFeedbackUntil;
            if (_hasTakenFeedback)
            {
                TakeFeedback(report, now);
            }
        }

        /// <summary>Takes the rest of that report, once it has been answered.</summary>
        public void Review(Report report, double now)
        {
            if (!_hasTakenFeedback)
            {
                TakeFeedback(report, now);
            }
        }

        private void NoteJump(double now)
        {
            if (_filters)
            {
                JumpedAt = now;
                CascadeStride = 1;
                _hurriesRelay = false;
                _cascadeDueAt = Cascade.MeasuredAt + 1;
                _takesFeedbackUntil = now;
            }
        }

        /// <summary>The receiver's gains may be old, and may have been reported before.</summary>
        private void TakeFeedback(Report report, double now)
        {
            double measuredAt = now - report.FeedbackAge;
            if (measuredAt >= _cascadeDueAt && report.CascadeLoss != Report.NoLoss
                && !(report.Version == 1 && _cascadeRepeats.IsRepeat(report.CascadeLoss, RoundTrip)))
            {
                _cascadeDueAt = measuredAt + CascadeStride;
                if (Cascade.Update(report.CascadeLoss * DbPerUnit, measuredAt))
                {
                    // A minor link is measured near the noise, where outliers are common. The next solve weighs it.
                    _cascadeDueAt = measuredAt + 1;
                    if (CascadeStride == 1)
                    {
                        NoteJump(now);
                    }
                }
            }

            if (!_hurriesRelay)
            {
                TakeRelay(report, now);
            }
        }

        private void TakeRelay(Report report, double now)
        {
            double measuredAt = now - report.FeedbackAge;
            if (measuredAt > Relay.MeasuredAt && report.RelayLoss != Report.NoLoss
                && !(report.Version == 1 && _relayRepeats.IsRepeat(report.RelayLoss, RoundTrip))
                && Relay.Update(report.RelayLoss * DbPerUnit, measuredAt))
            {
                NoteJump(now);
            }
        }

        /// <summary>The radio was silent, so a tag that needs time to wake has lost its power.</summary>
        public void NoteUnlit() => MissedPilots = Unlit;

        /// <summary>Sets how closely g·d is followed, by whether the direct link carries much of the plan.</summary>
        public void WeighCascade(bool isMinor)
        {
            CascadeStride = isMinor ? MinorStride : 1;
            _hurriesRelay = isMinor && _mayHurryRelay;
        }

        /// <summary>Lets the filters learn their noise and drift from their latest innovations.</summary>
        public void Retune()
        {
            RoundTrip.Retune();
            Cascade.Retune();
            Relay.Retune();
        }
    }
}
