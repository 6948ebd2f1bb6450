using RelayBc.Core;
using RelayBc.Core.Hardware;
using RelayBc.Firmware.Air;
using RelayBc.Firmware.Learning;
using RelayBc.Firmware.Service;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Control
{
    /// <summary>The fast path: it turns a report into the schedule for the blocks to come. It has no I/O.</summary>
    internal sealed class BlockController
    {
        public readonly TagState[] Tags;
        public readonly HardwareSteps Hardware;

        /// <summary>Null if the tags can send any rate.</summary>
        public readonly TagRates? Rates;

        public readonly OutcomeLearner Outcomes;
        public readonly AirPermit Permit;
        public readonly ReceiverWatch Watch;
        public readonly LinkRecord Record;

        /// <summary>The tag of the last answer.</summary>
        public TagState Tag;

        /// <summary>The block of the last report, counted from start-up.</summary>
        public double Now;

        /// <summary>Whether that tag's plan has changed since the last answer.</summary>
        public bool HasNewPlan;

        private readonly Link _link;
        private readonly TagPicker? _picker;
        private readonly GainLearner _gains;
        private readonly Refitter _refitter;
        private readonly ScheduleWriter _writer;
        private readonly Status _status;
        private readonly Report _report;
        private readonly bool _tagsWakeSlowly;

        /// <summary>
        /// The report is read into anew before each <see cref="Step"/>, and names only tags that exist.
        /// </summary>
        public BlockController(
            DeviceSettings settings, Report report, ScheduleWriter writer, IClock clock, Status status)
        {
            _report = report;
            _link = settings.NewLink();
            _writer = writer;
            _status = status;
            _tagsWakeSlowly = settings.WakeSeconds > 0 || settings.ColdStartSeconds > 0;
            Hardware = settings.NewHardware();
            Rates = settings.NewRates();
            Tags = TagState.AllOf(settings, Hardware);
            Tag = Tags[0];
            _picker = Tags.Length > 1 ? new TagPicker(Tags, settings.RoundRobin) : null;
            Outcomes = new OutcomeLearner(Tags, _picker, settings.Adaptive);
            _gains = new GainLearner(Outcomes, _picker, settings.Adaptive);
            _refitter = new Refitter(_link, Hardware, Rates, new StockSchedules(settings, Hardware, writer));
            Watch = new ReceiverWatch(Outcomes, settings.BlockSeconds);
            Record = new LinkRecord(Outcomes);
            Permit = new AirPermit(settings, _refitter.Stock, clock);
        }

        /// <summary>One report: learn from it, pick a tag, and answer. Returns the frame to send.</summary>
        public byte[] Step(int elapsedBlocks)
        {
            Report report = _report;
            Now += elapsedBlocks;
            if (report.Outcome != Outcome.Delivered)
            {
                Outcomes.NoteFailure(report, Now);
            }

            _gains.Track(Tags[report.Tag], report, Now);
            if (_picker != null)
            {
                Tag = _picker.Pick();
            }

            return Answer();
        }

        /// <summary>
        /// Answers the last report from what is known now: predict, refit the plan, guard, and frame it.
        /// </summary>
        public byte[] Answer()
        {
            TagState tag = Tag;
            tag.Channel.Predict(_link, Now + Outcomes.ScheduleAge);
            StandingSchedule schedule = _refitter.Refit(tag, Now);
            if (Permit.IsRestricted)
            {
                schedule = Restrict(schedule);
            }

            if (Guard.Check(_link, schedule.Allocation) != Violation.None)
            {
                _status.LastFault = Fault.GuardRefused;
                schedule = _refitter.Stock.Silence;
            }

            tag.Sent = schedule;
            return _writer.Write(schedule, _report, tag.Id);
        }

        /// <summary>What a step leaves until its answer is on its way: the good news, and the books.</summary>
        public void Review()
        {
            bool sends = Tag.Sent != _refitter.Stock.Silence;
            int bitsOnAir = Outcomes.Review(_report, Now);
            Record.Note(_report, bitsOnAir, sends, Now);
            bool isGone = Watch.IsGone(_report, Tags[_report.Tag], Now);
            if (isGone != Permit.IsBackedOff)
            {
                Permit.Set(Permit.IsEnabled, isGone);
            }

            NoteSent();
            if (sends)
            {
                _picker?.Charge(Tag);
            }

            Tag.Pilot.Update(Tag.Channel.Relay, Tag.Plan.Allocation.RelayWatts > 0, Now);
            if (_report.ScheduleAge == 0 && _tagsWakeSlowly)
            {
                // They have lost their power in the silence, and a payload would start before they do.
                foreach (TagState tag in Tags)
                {
                    tag.Heard = false;
                }
            }
        }

        /// <summary>Books the last answer.</summary>
        public void NoteSent()
        {
            Outcomes.NoteSent(_report, Tag.Sent);
            if (Tag.Sent != _refitter.Stock.Silence)
            {
                Tag.PayloadBits = Tag.Sent.PayloadBits;
                Tag.WasAtItsSlowest = _refitter.IsSlowest(Tag.Sent);
            }

            HasNewPlan = false;
        }

        /// <summary>Makes a plan the one that a tag's schedules are refitted from.</summary>
        public void Adopt(TagState tag, Allocation plan, double bits)
        {
            tag.PlannedBits = bits;
            Allocation standing = tag.Plan.Allocation;
            if (plan.CarrierSubframes == standing.CarrierSubframes
                && plan.CarrierWatts == standing.CarrierWatts
                && plan.RelayWatts == standing.RelayWatts)
            {
                return;
            }

            tag.Plan.Replace(plan.CarrierSubframes, plan.RelaySubframes, plan.CarrierWatts, plan.RelayWatts);
            _writer.LayOut(tag.Plan, _report.Version);
            tag.Pilot.IsWanted &= plan.RelayWatts == 0;
            HasNewPlan |= tag == Tag && tag.Heard;
        }

        private StandingSchedule Restrict(StandingSchedule schedule)
        {
            int lifetime = Permit.Lifetime(Now, Outcomes.ScheduleAge);
            if (lifetime == 0)
            {
                return _refitter.Stock.Silence;
            }

            schedule = Permit.IsBackedOff && schedule.PayloadBits > 0 ? _refitter.RefitBeacon() : schedule;
            schedule.Lifetime = lifetime;
            return schedule;
        }
    }
}
