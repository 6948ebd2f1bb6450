using RelayBc.Firmware.Control;
using RelayBc.Firmware.Pacing;
using RelayBc.Firmware.Receiving;
using RelayBc.Firmware.Service;
using RelayBc.Hal.Board;

namespace RelayBc.Firmware.Loop
{
    /// <summary>
    /// The one loop: answer the newest report if there is one, and otherwise do a slice of what can wait. Nothing that
    /// <see cref="Poll"/> reaches allocates or throws.
    /// </summary>
    internal sealed class BlockLoop
    {
        private const int HeartbeatMicroseconds = 50000;

        // A lag is looked for when no report waits. A chip that always has one looks once in so many answers.
        private const int AnswersPerLook = 7;
        private const long NoAnswer = long.MinValue;

        private readonly IRadioLink _link;
        private readonly IClock _clock;
        private readonly IHeartbeat _heartbeat;
        private readonly ServicePort _service;
        private readonly ReportInbox _inbox;
        private BlockController? _controller;
        private Pacer? _pacer;
        private PaceMeter? _meter;
        private LagWatch? _lag;
        private long _nextBeat;

        // When the last answer was begun, until its slice has run.
        private long _answerStarted = NoAnswer;
        private bool _isReviewed;

        public BlockLoop(IRadioLink link, IClock clock, IHeartbeat heartbeat, ReportInbox inbox, ServicePort service)
        {
            _link = link;
            _clock = clock;
            _heartbeat = heartbeat;
            _inbox = inbox;
            _service = service;
        }

        /// <summary>Leaves reports unanswered.</summary>
        public void Stop()
        {
            _controller = null;
            _pacer = null;
            _lag = null;
            _isReviewed = false;
            _answerStarted = NoAnswer;
        }

        public void Start(BlockController controller, Pacer pacer, PaceMeter meter, LagWatch lag)
        {
            _lag = lag;
            _controller = controller;
            _pacer = pacer;
            _meter = meter;
        }

        /// <summary>
        /// Does one piece of work, and never waits. Returns false if there was none, or if work that allocates waits
        /// for the owner, who then need not look for any after an answer.
        /// </summary>
        public bool Poll()
        {
            long started = _clock.Microseconds();
            if (started >= _nextBeat)
            {
                _nextBeat = started + HeartbeatMicroseconds;
                _heartbeat.Beat();
            }

            if (_answerStarted != NoAnswer)
            {
                return FollowAnswer(started);
            }

            int elapsedBlocks = _inbox.Receive();
            if (elapsedBlocks == 0 || _controller == null)
            {
                bool isLagging = IsLagging(started);
                return !isLagging && (SendNewPlan(started) || RunSlice(started)) && !_service.NeedsFlash;
            }

            _link.Write(_controller.Step(elapsedBlocks));
            _answerStarted = started;
            return true;
        }

        /// <summary>
        /// Each answer is followed by its review and then by one slice, or a chip that always has a report waiting
        /// would do nothing else.
        /// </summary>
        private bool FollowAnswer(long started)
        {
            if (!_isReviewed)
            {
                _controller!.Review();
                _meter!.NoteAnswer(started - _answerStarted, _clock.Microseconds() - _answerStarted);
                _isReviewed = true;
                return true;
            }

            _isReviewed = false;
            _answerStarted = NoAnswer;
            RunSlice(started);
            return !_service.NeedsFlash && (_meter!.Answers % AnswersPerLook != 0 || !IsLagging(started));
        }

        private bool SendNewPlan(long started)
        {
            if (_controller == null || !_controller.HasNewPlan)
            {
                return false;
            }

            _link.Write(_controller.AnswerAgain());
            _meter!.NoteWork(_clock.Microseconds() - started);
            return true;
        }

        private bool IsLagging(long now)
            => _lag != null && _lag.Check(now, _controller!.Sent.Allocation.CarrierSubframes > 0);

        private bool RunSlice(long started) => _service.AnswerWaiting() || (_pacer != null && _pacer.RunSlice(started));
    }
}
