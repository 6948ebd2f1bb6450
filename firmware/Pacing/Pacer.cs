using RelayBc.Firmware.Control;
using RelayBc.Firmware.Planning;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Board;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Pacing
{
    /// <summary>
    /// Decides what the time between answers is spent on. Each tag is solved for once in a coherence block, if there is
    /// time: a slice that holds up a report is paid for by a rest before the next solve.
    /// </summary>
    internal sealed class Pacer
    {
        private const int AnswersPerRetune = 4;

        // On a chip with no time to spare, a slice is followed by a rest this many times as long.
        private const int RestFactor = 6;

        // The rest of a block is for the UART.
        private const double UsableShare = 0.9;

        private readonly BlockController _controller;
        private readonly Planner _planner;
        private readonly PaceMeter _meter;
        private readonly IClock _clock;
        private readonly int _coherenceBlocks;
        private readonly Retuner? _retuner;
        private readonly long _usableMicroseconds;

        // By tag: the block in which its last solve began, and the count of answers at which it was last retuned.
        private readonly double[] _solvedAt;
        private readonly int[] _retunedAt;
        private long _restUntil;
        private int _turn;

        // Solves and fits take turns, and one that has begun is finished first.
        private bool _isFitsTurn;

        public Pacer(
            BlockController controller, Planner planner, PaceMeter meter, IClock clock, DeviceSettings settings)
        {
            _controller = controller;
            _planner = planner;
            _meter = meter;
            _clock = clock;
            _coherenceBlocks = settings.CoherenceBlocks;
            _retuner = settings.Adaptive ? new Retuner(controller) : null;
            _solvedAt = new double[settings.Tags];
            _retunedAt = new int[settings.Tags];
            _usableMicroseconds = (long)(UsableShare * 1e6 * settings.BlockSeconds);
        }

        /// <summary>Runs one slice, if any is due. Returns whether it did.</summary>
        public bool RunSlice(long started)
        {
            _meter.NoteTime(started);
            TagState tag = _controller.Tag;
            bool isFitting = _retuner != null && _retuner.IsFitting;
            if (_meter.Answers - _retunedAt[tag.Id] >= AnswersPerRetune)
            {
                _retunedAt[tag.Id] = _meter.Answers;
                _meter.Update(_controller, started);
                _retuner?.Retune(tag);
            }
            else if (_planner.IsBusy)
            {
                TagState? planned = _planner.Advance(_controller.Now, _controller.Log.ScheduleAge);
                if (planned != null)
                {
                    _controller.NoteNewPlan(planned);
                }
            }
            else if (!(isFitting && _isFitsTurn) && started >= _restUntil && StartSolve())
            {
                _isFitsTurn = true;
            }
            else if (isFitting)
            {
                // A fit earns no rest. Fits grow rare by themselves, and until then would starve the solves.
                AdvanceFit();
                _meter.NoteWork(_clock.Microseconds() - started);
                return true;
            }
            else
            {
                return false;
            }

            long taken = _clock.Microseconds() - started;
            _meter.NoteWork(taken);
            if (_meter.LastAnswerMicroseconds + taken > _usableMicroseconds)
            {
                _restUntil = (_restUntil > started ? _restUntil : started) + RestFactor * taken;
            }

            return true;
        }

        private void AdvanceFit()
        {
            TagState? onTrial = _retuner!.AdvanceFit();
            _isFitsTurn = _retuner.IsFitting;
            if (onTrial != null)
            {
                _solvedAt[onTrial.Id] -= _coherenceBlocks;
            }
        }

        /// <summary>
        /// The tags that are due take turns. One that has not been heard since its last solve has nothing new.
        /// </summary>
        private bool StartSolve()
        {
            TagState[] tags = _controller.Tags;
            double now = _controller.Now;
            for (int i = 0; i < tags.Length; i++)
            {
                _turn = (_turn + 1) % tags.Length;
                TagState tag = tags[_turn];
                double solvedAt = _solvedAt[_turn];
                bool hasNews = tag.Estimates.RoundTrip.MeasuredAt > solvedAt;
                if (hasNews && (now >= solvedAt + _coherenceBlocks || IsUrgent(tag)))
                {
                    _solvedAt[_turn] = now;
                    _meter.NoteSolve();
                    _planner.Begin(tag, now, _controller.Log.ScheduleAge);
                    return true;
                }
            }

            return false;
        }

        private bool IsUrgent(TagState tag)
            => tag.Estimates.JumpedAt > _solvedAt[tag.Id]
                || (tag == _controller.Tag && _controller.Builder.NeedsNewPlan);
    }
}
