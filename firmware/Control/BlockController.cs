using RelayBc.Core;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.LinkControl;
using RelayBc.Firmware.Planning;
using RelayBc.Firmware.Scheduling;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Control
{
    /// <summary>
    /// The pipeline from a report to a schedule: channel estimates, link adaptation, the link's state, the scheduler,
    /// the plan and the guard. It has no I/O. What the next schedule does not need waits for <see cref="Review"/>.
    /// </summary>
    internal sealed class BlockController
    {
        public readonly TagState[] Tags;
        public readonly HardwareSteps Hardware;

        /// <summary>Null if the tags can send any rate.</summary>
        public readonly RateLadder? Ladder;

        public readonly TransmissionLog Log = new TransmissionLog();
        public readonly LinkStateMachine State;
        public readonly ReceiverWatch Watch;
        public readonly ScheduleBuilder Builder;
        public readonly LinkStatistics Statistics;

        /// <summary>The tag and the schedule of the last answer.</summary>
        public TagState Tag;
        public Plan Sent;

        /// <summary>The block of the last report, counted from start-up.</summary>
        public double Now;

        /// <summary>Whether that tag's plan has changed since the last answer.</summary>
        public bool HasNewPlan;

        private readonly Link _link;
        private readonly TagScheduler? _scheduler;
        private readonly ScheduleWriter _writer;
        private readonly Status _status;
        private readonly Report _report;
        private readonly bool _adapts;
        private readonly bool _tagsWakeSlowly;
        private int _elapsedBlocks;

        /// <summary>
        /// The report is read into anew before each <see cref="Step"/>, and names only tags that exist.
        /// </summary>
        public BlockController(
            DeviceSettings settings,
            Report report,
            ScheduleWriter writer,
            IClock clock,
            Status status,
            IHeartbeat? heartbeat = null)
        {
            _report = report;
            _link = settings.NewLink();
            _writer = writer;
            _status = status;
            _adapts = settings.Adaptive;
            _tagsWakeSlowly = settings.WakeSeconds > 0 || settings.ColdStartSeconds > 0;
            Hardware = settings.NewHardware();
            Ladder = settings.NewLadder(Hardware);
            Tags = TagState.AllOf(settings, Hardware, Ladder);
            Tag = Tags[0];
            heartbeat?.Beat();
            _scheduler = Tags.Length > 1 ? new TagScheduler(Tags, settings.RoundRobin) : null;
            FallbackSchedules fallbacks = new FallbackSchedules(settings, Hardware, Ladder, writer);
            Builder = new ScheduleBuilder(_link, Hardware, Ladder, fallbacks);
            Sent = fallbacks.Silence;
            BeaconCycle beacons = new BeaconCycle(settings, fallbacks.ShortBeacon.Allocation, fallbacks.BlocksToWake);
            State = new LinkStateMachine(settings, Tags, beacons, clock);
            Watch = new ReceiverWatch(Log, settings.BlockSeconds);
            Statistics = new LinkStatistics(Log, Tags.Length);
        }

        /// <summary>The fast path. Returns the frame that answers the report.</summary>
        public byte[] Step(int elapsedBlocks)
        {
            Now += elapsedBlocks;
            _elapsedBlocks = elapsedBlocks;
            Tags[_report.Tag].Estimates.Update(_report, Now, elapsedBlocks);
            if (!State.IsSteady)
            {
                State.Update(Now, Log.ScheduleAge);
            }

            if (_scheduler != null)
            {
                _scheduler.NoteReport(_report.Tag);
                Tag = State.Lifetime > 0 ? _scheduler.Next() : Tag;
            }

            return Answer();
        }

        /// <summary>A solve that has finished takes effect at once, in a second answer to the last report.</summary>
        public byte[] AnswerAgain()
        {
            byte[] frame = Answer();
            NoteSent();
            return frame;
        }

        /// <summary>Updates the offsets, the link's state and the counters after the answer is sent.</summary>
        public void Review()
        {
            Report report = _report;
            TagState addressed = Tags[report.Tag];
            Log.NoteReport(report, Now, _elapsedBlocks);
            NoteSent();
            addressed.Estimates.Review(report, Now);
            if (_adapts)
            {
                Adapt(addressed);
                _scheduler?.NoteReport(report.Tag);
            }

            bool hasTimedOut = Watch.HasTimedOut(report, addressed, Now, _elapsedBlocks);
            if (hasTimedOut || !State.IsSteady || addressed.Estimates.MissedPilots > 0)
            {
                State.NoteReview(hasTimedOut, addressed.IsDark, Now);
            }

            bool sends = Sent.Allocation.CarrierSubframes > 0;
            Statistics.Note(report, addressed, sends, _elapsedBlocks);
            if (sends)
            {
                _scheduler?.Charge(Tag.Id, Sent.PayloadBits, isRetry: Builder.IsRetry);
            }

            Tag.Sounding.Update(Tag.Estimates.Relay, Tag.Plan.Allocation.RelayWatts > 0, Now);
            if (report.ScheduleAge == 0 && _tagsWakeSlowly)
            {
                // A payload would start before they do.
                foreach (TagState tag in Tags)
                {
                    tag.Estimates.NoteUnlit();
                }
            }
        }

        /// <summary>The planner has replaced a tag's plan.</summary>
        public void NoteNewPlan(TagState tag)
        {
            if (_writer.LayOutIfStale(tag.Plan, _report.Version))
            {
                HasNewPlan |= tag == Tag && State.Mode == LinkMode.Serving;
            }

            tag.Sounding.NotePlan(relays: tag.Plan.Allocation.RelayWatts > 0);
        }

        private byte[] Answer()
        {
            TagState tag = Tag;
            Plan schedule = State.Mode == LinkMode.Serving && tag.Estimates.MissedPilots == 0
                ? Builder.Payload(tag, Now + Log.ScheduleAge)
                : BuildInOtherModes(tag);
            if (Guard.Check(_link, schedule.Allocation) != Violation.None || !schedule.IsOnGrid)
            {
                _status.LastFault = Fault.GuardRefused;
                _status.GuardRefusals++;
                schedule = Builder.Silence();
            }

            if (schedule.Lifetime != State.Lifetime && schedule.Allocation.CarrierSubframes > 0)
            {
                schedule.Lifetime = State.Lifetime;
            }

            Sent = schedule;
            return _writer.Write(schedule, _report, tag.Id);
        }

        private Plan BuildInOtherModes(TagState tag)
        {
            if (State.Lifetime == 0)
            {
                return Builder.Silence();
            }

            if (State.Mode == LinkMode.BackedOff)
            {
                return Builder.Beacon(tag, Now, State.Beacons.IsFullPower);
            }

            return tag.IsDark ? Builder.Probe(tag, Now) : Builder.Payload(tag, Now + Log.ScheduleAge);
        }

        /// <summary>Hands the report's pilot and its outcome to the tags that they are about.</summary>
        private void Adapt(TagState addressed)
        {
            TransmissionLog log = Log;
            Outcome outcome = log.Outcome;
            if (log.Judged != 0 && Outcomes.IsOfDecoding(outcome))
            {
                Tags[_report.OutcomeTag].Rate.Note(log.Judged, outcome);
            }

            if (log.OnAir != 0)
            {
                addressed.Energy.Note(log.OnAir, missed: addressed.Estimates.MissedPilots > 0);
            }
        }

        private void NoteSent()
        {
            Log.NoteSent(_report, Builder.Describe(Now));
            HasNewPlan = false;
        }
    }
}
