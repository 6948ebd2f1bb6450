using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Receiving
{
    /// <summary>
    /// Notices when the runtime's receive ring may have lost count. The ring has no lock, and after a race it hands
    /// over each report one frame late; or it gives a ringful of old bytes, and then each report a ringful late.
    /// </summary>
    /// <remarks>
    /// Reopening the port is itself a risk. So a lag is a rise of the schedules' age over its baseline, by more than
    /// the chip's own turnaround explains. A line that has become slower looks the same, so reopening is a trial: if
    /// schedules are no younger after it, their age is the new baseline, and the threshold backs off. A lag never ends
    /// by itself, so a run of late answers that does also raises the threshold.
    /// </remarks>
    internal sealed class LagWatch
    {
        /// <summary>Whether the port should be reopened. The owner clears it.</summary>
        public bool ShouldReopen;

        // The threshold is the number of late answers in a row that start a trial.
        private const int InitialThreshold = 32;
        private const int BackoffFactor = 8;
        private const int MaxThreshold = 1 << 17;

        private const int TrialAnswers = 32;

        // The first answers of a trial still show the lag, or the backlog that reopening dropped.
        private const int MeasuredAnswers = 24;

        // The baseline falls only after so many younger answers in a row. A quick one may just catch an earlier block.
        private const int AnswersForBaseline = 16;

        // No jitter makes a schedule this many blocks older.
        private const int DeepLagBlocks = 32;

        // The age of a schedule that was too old to go on air at all.
        private const int NeverOnAir = 1 << 20;

        private const int TimeoutBlocks = 16;
        private const long MinTimeoutMicroseconds = 100000;

        private readonly Status _status;
        private readonly Report _report;
        private readonly long _blockMicroseconds;
        private readonly long _timeoutMicroseconds;
        private int _answersSeen;
        private int _baselineAge = NeverOnAir;
        private int _threshold = InitialThreshold;
        private int _lateInRow;
        private int _youngerInRow;
        private int _trialAnswersLeft;
        private int _minAgeInTrial;
        private long _checkedAt;
        private long _timeoutAt = long.MaxValue;

        // As of the last answer, and of the one before: the old bytes may come in one read with the last good report.
        private int _badFramesAtLast;
        private int _badFramesBefore;

        public LagWatch(Report report, Status status, double blockSeconds)
        {
            _report = report;
            _status = status;
            _answersSeen = status.Blocks;
            _badFramesAtLast = status.BadFrames;
            _blockMicroseconds = (long)(1e6 * blockSeconds) + 1;
            long timeout = TimeoutBlocks * _blockMicroseconds;
            _timeoutMicroseconds = timeout > MinTimeoutMicroseconds ? timeout : MinTimeoutMicroseconds;
        }

        /// <summary>
        /// Checks the last answer if it is new, or else for a timeout. Call it whenever no report waits, since the time
        /// between calls is taken as the chip's turnaround. Returns <see cref="ShouldReopen"/>.
        /// </summary>
        /// <param name="askedToSend">Whether the last answer asked the radio to send.</param>
        public bool Check(long now, bool askedToSend)
        {
            if (_status.Blocks != _answersSeen)
            {
                NoteAnswer(now, askedToSend);
            }
            else if (now >= _timeoutAt)
            {
                // If reports have given way to bytes that are no frames, the port is reopened, once.
                _timeoutAt = long.MaxValue;
                ShouldReopen |= _status.BadFrames != _badFramesBefore;
            }

            _checkedAt = now;
            return ShouldReopen;
        }

        public void NoteReopened()
        {
            _trialAnswersLeft = _lateInRow >= InitialThreshold ? TrialAnswers : 0;
            _minAgeInTrial = NeverOnAir;
            _lateInRow = 0;
        }

        private void NoteAnswer(long now, bool askedToSend)
        {
            _answersSeen = _status.Blocks;
            _timeoutAt = now + _timeoutMicroseconds;
            _badFramesBefore = _badFramesAtLast;
            _badFramesAtLast = _status.BadFrames;

            // Nearly every answer is of the baseline age.
            if (_report.ScheduleAge == _baselineAge && _trialAnswersLeft == 0)
            {
                _youngerInRow = 0;
                if (_lateInRow > 0)
                {
                    EndLateRun();
                }
            }
            else if (_report.ScheduleAge > 0)
            {
                NoteAge(_report.ScheduleAge, now);
            }
            else if (askedToSend)
            {
                NoteAge(NeverOnAir, now);
            }
        }

        /// <summary>Answers that only just meet a block are late in runs, as the work for each one varies.</summary>
        private void EndLateRun()
        {
            int beyondRun = _lateInRow < MaxThreshold / BackoffFactor ? BackoffFactor * _lateInRow : MaxThreshold;
            _threshold = beyondRun > _threshold ? beyondRun : _threshold;
            _lateInRow = 0;
        }

        private void NoteAge(int age, long now)
        {
            _youngerInRow = age < _baselineAge ? _youngerInRow + 1 : 0;
            if (_trialAnswersLeft > 0)
            {
                ContinueTrial(age);
            }
            else if (age < _baselineAge)
            {
                _lateInRow = 0;
                if (_youngerInRow >= AnswersForBaseline)
                {
                    // Trials of a silent radio say nothing of one that sends.
                    _threshold = _baselineAge == NeverOnAir ? InitialThreshold : _threshold;
                    _baselineAge = age;
                    _youngerInRow = 0;
                }
            }
            else if (age == NeverOnAir || (age - _baselineAge) * _blockMicroseconds > now - _checkedAt)
            {
                // A silent radio is tried again, ever more rarely, or a race during the silence would never end.
                _lateInRow++;
                bool isDeep = age - _baselineAge >= DeepLagBlocks;
                ShouldReopen |= _lateInRow % (isDeep ? InitialThreshold : _threshold) == 0;
            }
        }

        private void ContinueTrial(int age)
        {
            _trialAnswersLeft--;
            if (_trialAnswersLeft < MeasuredAnswers && age < _minAgeInTrial)
            {
                _minAgeInTrial = age;
            }

            if (_trialAnswersLeft > 0)
            {
                return;
            }

            if (_minAgeInTrial > _baselineAge || _minAgeInTrial == NeverOnAir)
            {
                _threshold = _threshold < MaxThreshold ? BackoffFactor * _threshold : MaxThreshold;
            }
            else
            {
                _status.LastFault = Fault.ReceiveLag;
            }

            _baselineAge = _minAgeInTrial;
        }
    }
}
