using RelayBc.Core.Model;
using RelayBc.Core.Tracking;
using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Control;
using RelayBc.Firmware.LinkControl;
using RelayBc.Firmware.Pacing;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Service
{
    /// <summary>
    /// Says how a running controller's link is. If nothing arrives it names the first step that fails, and if much is
    /// lost it names the cause that link adaptation believes.
    /// </summary>
    internal sealed class Diagnosis
    {
        // An outage or a rest that is shorter than this is not named.
        private const double TimeoutSeconds = 1;
        private const int MinTimeoutBlocks = 8;

        // A floor is named from this share of the blocks. Fading alone loses some, so other loss must be larger.
        private const double NamedFloor = 0.06;
        private const double NamedLoss = 1 / 3.0;

        // Above this floor of missed pilots, an idle tag is likelier than a jammer.
        private const double IdleFloor = 0.5;

        // A hop whose offset is above this carries much less than its estimates promise.
        private const double WeakHopDb = 10;

        // The doubt about an offset, times the ACKs that it rests on.
        private const double DoubtDbAcks = 100;

        private readonly BlockController _controller;
        private readonly PaceMeter _meter;
        private readonly IClock _clock;
        private readonly double _blockSeconds;
        private readonly double _timeoutBlocks;

        public Diagnosis(BlockController controller, PaceMeter meter, IClock clock, double blockSeconds)
        {
            _controller = controller;
            _meter = meter;
            _clock = clock;
            _blockSeconds = blockSeconds;
            _timeoutBlocks = Numerics.Clamp(TimeoutSeconds / blockSeconds, MinTimeoutBlocks, int.MaxValue);
        }

        public Pace Pace => _meter.Pace;

        public Health OfLink()
        {
            LinkStatistics statistics = _controller.Statistics;
            LinkStateMachine link = _controller.State;
            Health health = statistics.Totals;
            double sinceReport = (_clock.Microseconds() - _meter.LastAnswerAt) / 1e6;
            bool reportsHaveStopped = sinceReport > _timeoutBlocks * _blockSeconds;
            health.Seconds = reportsHaveStopped ? sinceReport : statistics.BlocksSinceDelivery * _blockSeconds;
            if (link.Mode == LinkMode.Off)
            {
                health.State = LinkState.SwitchedOff;
            }
            else if (reportsHaveStopped)
            {
                health.State = LinkState.NoReports;
            }
            else if (link.Mode == LinkMode.Resting && link.Airtime!.RestSeconds > TimeoutSeconds)
            {
                health.State = LinkState.Resting;
                health.Seconds = Numerics.Clamp(link.Airtime.SecondsToNextBurst, 0, double.MaxValue);
            }
            else
            {
                health.State = StateOnAir(statistics);
            }

            return health;
        }

        /// <summary>Fills in all but the id, which names a tag.</summary>
        public void Describe(TagHealth health)
        {
            TagState[] tags = _controller.Tags;
            TagState tag = tags[health.Id < tags.Length ? health.Id : 0];
            health.Tags = tags.Length;
            health.Condition = health.Id < tags.Length ? ConditionOf(tag) : TagCondition.Absent;
            health.RateOffsetDb = tag.Rate.Hap.Db;
            health.ReceiverOffsetDb = tag.Rate.Receiver.Db;
            health.EnergyOffsetDb = tag.Energy.Offset.Db;
            health.PayloadFloor = tag.Rate.Retries.Floor.LostShare;
            health.PilotFloor = tag.Energy.Retries.Floor.LostShare;
            health.DeviationDb = tag.Estimates.RoundTrip.DeviationDb(_controller.Now + _controller.Log.ScheduleAge);
            health.RoundTripDb = LossOf(tag.Estimates.RoundTrip);
            health.CascadeDb = LossOf(tag.Estimates.Cascade);
            health.RelayDb = LossOf(tag.Estimates.Relay);
            health.PayloadBits = _controller.Statistics.PayloadBits[tag.Id];
        }

        private static double LossOf(LossTracker link) => link.WasEverMeasured ? link.LossDb : 0;

        /// <summary>An offset that rests on few ACKs, or has just climbed, may be far too high.</summary>
        private static double SurelyAbove(OuterLoop offset)
            => offset.Db - 2 * offset.StepDb - DoubtDbAcks / (1 + offset.Outcomes.Age);

        private LinkState StateOnAir(LinkStatistics statistics)
        {
            if (statistics.IgnoredBlocks > _timeoutBlocks)
            {
                return LinkState.RadioSilent;
            }

            if (statistics.IdleShare > IdleFloor)
            {
                return LinkState.NoData;
            }

            if (statistics.AirBlocksSinceDelivery > _timeoutBlocks || _controller.State.HasTimedOut)
            {
                return CauseOfOutage();
            }

            return _controller.Watch.DeliveredAt < 0 ? LinkState.Starting : CauseOfLoss(statistics);
        }

        /// <summary>Blocks arrive. The link is as well as the best served of its tags.</summary>
        private LinkState CauseOfLoss(LinkStatistics statistics)
        {
            LinkState cause = LinkState.TagDark;
            foreach (TagState tag in _controller.Tags)
            {
                if (cause != LinkState.Healthy && ConditionOf(tag) != TagCondition.NeverHeard)
                {
                    cause = CauseOfLoss(tag, statistics);
                }
            }

            return cause;
        }

        private static LinkState CauseOfLoss(TagState tag, LinkStatistics statistics)
        {
            double pilotFloor = tag.Energy.Retries.Floor.LostShare;
            double payloadFloor = tag.Rate.Retries.Floor.LostShare;
            if (pilotFloor > IdleFloor && statistics.MissedShare > IdleFloor)
            {
                return LinkState.NoData;
            }

            double hapDb = SurelyAbove(tag.Rate.Hap);
            double receiverDb = SurelyAbove(tag.Rate.Receiver);
            LinkState weakerHop = hapDb >= receiverDb ? LinkState.WeakTagHop : LinkState.WeakRelayHop;
            if (hapDb > WeakHopDb || receiverDb > WeakHopDb)
            {
                return weakerHop;
            }

            if ((pilotFloor > NamedFloor && statistics.MissedShare > NamedFloor)
                || (payloadFloor > NamedFloor && statistics.LostShare > NamedFloor))
            {
                return LinkState.Interference;
            }

            if (statistics.LostShare > NamedLoss)
            {
                return weakerHop;
            }

            return statistics.MissedShare > NamedLoss ? LinkState.WeakTagHop : LinkState.Healthy;
        }

        private TagCondition ConditionOf(TagState tag)
        {
            LossTracker roundTrip = tag.Estimates.RoundTrip;
            if (!roundTrip.WasEverMeasured)
            {
                return TagCondition.NeverHeard;
            }

            // A tag that is backed off from gets a probe only now and then.
            double lately = _controller.Tags.Length > 1 ? 3 * _timeoutBlocks : _timeoutBlocks;
            if (tag.IsDark && _controller.Now - roundTrip.MeasuredAt > lately)
            {
                return TagCondition.Dark;
            }

            if (tag.Energy.Retries.IsFailing)
            {
                return TagCondition.BrownsOut;
            }

            return tag.Rate.Retries.IsFailing ? TagCondition.NotReceived : TagCondition.Served;
        }

        /// <summary>Schedules have been on air for a while, and nothing has arrived.</summary>
        private LinkState CauseOfOutage()
        {
            LinkState ofTags = LinkState.TagDark;
            foreach (TagState tag in _controller.Tags)
            {
                TagCondition condition = ConditionOf(tag);
                if (condition == TagCondition.Served || condition == TagCondition.NotReceived)
                {
                    return CauseAtReceiver();
                }

                ofTags = condition == TagCondition.BrownsOut ? LinkState.TagBrownsOut : ofTags;
            }

            return ofTags;
        }

        private LinkState CauseAtReceiver()
        {
            // Feedback may be sparse, or the HAP may rest between bursts.
            LinkStatistics statistics = _controller.Statistics;
            ReceiverWatch watch = _controller.Watch;
            double restedBlocks = statistics.BlocksSinceDelivery - statistics.AirBlocksSinceDelivery;
            double lately = _controller.Now - 2 * _timeoutBlocks - restedBlocks;
            if (watch.LostAt > watch.DeliveredAt && watch.LostAt > lately)
            {
                return LinkState.ReceiverFails;
            }

            return watch.FeedbackAt > _controller.Now - _timeoutBlocks ? LinkState.NoOutcomes : LinkState.NoFeedback;
        }
    }
}
