using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Control
{
    /// <summary>The counters that health is judged from. The controller's own decisions never read them.</summary>
    internal sealed class LinkStatistics
    {
        /// <summary>Its totals. The state is filled in when someone asks.</summary>
        public readonly Health Totals = new Health();

        /// <summary>Each tag's last payload on air; zero after a probe.</summary>
        public readonly int[] PayloadBits;

        // Blocks since the last delivery: all of them, and those on air. They are doubles so as never to wrap.
        public double BlocksSinceDelivery;
        public double AirBlocksSinceDelivery;

        /// <summary>Blocks in a row in which the radio was silent though it had been sent a schedule.</summary>
        public double IgnoredBlocks;

        /// <summary>
        /// Moving shares: of the blocks on air that missed a pilot, and of the outcomes by their kind.
        /// </summary>
        public double MissedShare;
        public double LostShare;
        public double IdleShare;

        // A longer gap between reports is a lost line or a counter that jumped, and no time on air.
        private const int MaxElapsed = 64;

        // An outcome speaks for at most this many blocks.
        private const int MaxSpacing = 128;
        private const int OutcomesPerSpacing = 64;
        private const double ShareGain = 1 / 128.0;

        // Above this floor, a missed pilot is more likely jammed or idle than a brown-out.
        private const double MaxBrownOutFloor = 0.05;

        private readonly TransmissionLog _log;

        // The least number of blocks between two outcomes, lately. A receiver that tells of one block in so many has
        // no less, but a tag that is idle at random sometimes sends twice in a row.
        private int _spacing = MaxSpacing;
        private int _nextSpacing = MaxSpacing;
        private int _outcomes;
        private double _lastOutcomeAt = -1e9;

        public LinkStatistics(TransmissionLog log, int tags)
        {
            _log = log;
            PayloadBits = new int[tags];
        }

        /// <param name="report">The log has read it.</param>
        /// <param name="tag">The one that it names.</param>
        /// <param name="wantsToSend">Whether its answer was anything but silence.</param>
        /// <param name="elapsedBlocks">Since the report before.</param>
        public void Note(Report report, TagState tag, bool wantsToSend, int elapsedBlocks)
        {
            int elapsed = elapsedBlocks <= MaxElapsed ? elapsedBlocks : 1;
            Totals.Blocks += elapsed;
            BlocksSinceDelivery += elapsed;
            if (report.ScheduleAge > 0)
            {
                bool missed = report.RoundTripLoss == Report.NoLoss;
                AirBlocksSinceDelivery += elapsed;
                IgnoredBlocks = 0;
                MissedShare += ShareGain * ((missed ? 1 : 0) - MissedShare);
                PayloadBits[report.Tag] = (int)(_log.OnAir & Transmission.PayloadMask);
                if (missed && _log.OnAir != 0 && tag.Energy.Retries.Floor.LostShare < MaxBrownOutFloor)
                {
                    Totals.BrownOuts++;
                }
            }
            else if (wantsToSend)
            {
                IgnoredBlocks += elapsed;
            }

            if (_log.Outcome != Outcome.None)
            {
                NoteOutcome(_log.Outcome, elapsed);
            }
        }

        private void NoteOutcome(Outcome outcome, int elapsed)
        {
            double gap = _log.OutcomeAt - _lastOutcomeAt;
            _lastOutcomeAt = _log.OutcomeAt;
            _nextSpacing = gap < _nextSpacing ? (int)gap : _nextSpacing;
            _spacing = gap < _spacing ? (int)gap : _spacing;
            if (++_outcomes == OutcomesPerSpacing)
            {
                _spacing = _nextSpacing;
                _nextSpacing = MaxSpacing;
                _outcomes = 0;
            }

            LostShare -= ShareGain * LostShare;
            IdleShare -= ShareGain * IdleShare;
            if (outcome == Outcome.Delivered)
            {
                int blocks = _spacing > elapsed && _spacing < MaxSpacing ? _spacing : elapsed;
                Totals.Deliveries++;
                Totals.DeliveredBits += (_log.Judged & Transmission.PayloadMask) * blocks;
                BlocksSinceDelivery = 0;
                AirBlocksSinceDelivery = 0;
            }
            else if (outcome == Outcome.NoData)
            {
                IdleShare += ShareGain;
            }
            else
            {
                LostShare += ShareGain;
                Totals.Failures += outcome == Outcome.PowerLost ? 0 : 1;
                Totals.BrownOuts += outcome == Outcome.PowerLost ? 1 : 0;
            }
        }
    }
}
