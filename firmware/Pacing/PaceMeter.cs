using RelayBc.Firmware.Control;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Pacing
{
    /// <summary>Keeps the account of the chip's time that status gives.</summary>
    internal sealed class PaceMeter
    {
        public readonly Pace Pace = new Pace();

        /// <summary>How long the last answer took, and about when that was.</summary>
        public long LastAnswerMicroseconds;
        public long LastAnswerAt;

        // These only ever rise, and may wrap.
        public int Answers;
        public int Solves;
        public long BusyMicroseconds;

        private const int WindowBlocks = 100;

        // What the pace frame can hold. A tag may be dark for longer than this between two solves.
        private const double MostBlocksPerSolve = int.MaxValue / 256;

        private readonly Status _status;
        private readonly long _lateMicroseconds;

        private int _answersDated;

        // As they stood when the window began.
        private double _blocksBefore;
        private int _answersBefore;
        private long _busyBefore;
        private long _windowStarted;
        private double _solveBlocksBefore;
        private int _solvesBefore;

        public PaceMeter(Status status, DeviceSettings settings, long now)
        {
            _status = status;
            _lateMicroseconds = (long)(0.5e6 * settings.LifetimeBlocks * settings.BlockSeconds);
            _windowStarted = now;
            LastAnswerAt = now;
        }

        /// <param name="taken">Until the schedule was sent.</param>
        /// <param name="withReview">Until the report was done with.</param>
        public void NoteAnswer(long taken, long withReview)
        {
            Status status = _status;
            LastAnswerMicroseconds = withReview;
            BusyMicroseconds += withReview;
            Answers++;
            status.Blocks++;
            if (taken > status.WorstBlockMicroseconds)
            {
                status.WorstBlockMicroseconds = taken < int.MaxValue ? (int)taken : int.MaxValue;
            }

            if (taken > _lateMicroseconds)
            {
                status.LateBlocks++;
                status.LastFault = Fault.LateBlock;
            }
        }

        public void NoteWork(long microseconds) => BusyMicroseconds += microseconds;

        public void NoteSolve() => Solves++;

        /// <summary>Dates the answers that have been noted since it was last called.</summary>
        public void NoteTime(long now)
        {
            LastAnswerAt = Answers == _answersDated ? LastAnswerAt : now;
            _answersDated = Answers;
        }

        /// <summary>
        /// Publishes the window's figures, once it is long enough. There has been an answer since the last call.
        /// </summary>
        public void Update(BlockController controller, long now)
        {
            double blocks = controller.Now - _blocksBefore;
            if (blocks < WindowBlocks)
            {
                return;
            }

            Pace.BlocksPerAnswer = blocks / (Answers - _answersBefore);
            Pace.ScheduleAge = controller.Log.ScheduleAge;
            Pace.Load = (BusyMicroseconds - _busyBefore) / (now - _windowStarted + 1.0);
            _blocksBefore = controller.Now;
            _answersBefore = Answers;
            _busyBefore = BusyMicroseconds;
            _windowStarted = now;

            // Solves may be rarer than windows.
            if (Solves != _solvesBefore)
            {
                double perSolve = (controller.Now - _solveBlocksBefore) / (Solves - _solvesBefore);
                Pace.BlocksPerSolve = perSolve < MostBlocksPerSolve ? perSolve : MostBlocksPerSolve;
                _solveBlocksBefore = controller.Now;
                _solvesBefore = Solves;
            }
        }
    }
}
