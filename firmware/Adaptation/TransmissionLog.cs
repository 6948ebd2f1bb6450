using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Matches each report to what was on air in its block, and each outcome, once, to its own block.
    /// </summary>
    internal sealed class TransmissionLog
    {
        /// <summary>The most blocks between two reports that are filled in.</summary>
        public const int MaxSkipped = 16;

        /// <summary>A moving mean of the blocks from a report to a block in which its answer is on air.</summary>
        public double ScheduleAge = 1;

        /// <summary>The <see cref="Transmission"/> in the last report's block.</summary>
        public long OnAir;

        /// <summary>The last report's outcome if it was new, or none; and the transmission that it is about.</summary>
        public Outcome Outcome;
        public long Judged;

        /// <summary>The block of the newest outcome.</summary>
        public double OutcomeAt = -1e9;

        private const double AgeGain = 0.05;
        private const int SequenceMask = 63;
        private const int BlockMask = ReportVersion2.MaxOutcomeAge;

        private readonly long[] _bySequence = new long[SequenceMask + 1];
        private readonly long[] _byBlock = new long[BlockMask + 1];

        public void NoteSent(Report answered, long transmission)
            => _bySequence[answered.Block & SequenceMask] = transmission;

        public void NoteReport(Report report, double now, int elapsedBlocks)
        {
            long before = OnAir;
            long onAir = 0;
            if (report.ScheduleAge > 0)
            {
                onAir = _bySequence[(report.Block - report.ScheduleAge) & SequenceMask];
                ScheduleAge += AgeGain * (report.ScheduleAge - ScheduleAge);
            }

            OnAir = onAir;

            // A block whose report was passed over is taken to be like the nearer of the two that were read.
            // Blocks before the newest outcome will never be asked for.
            _byBlock[report.Block & BlockMask] = onAir;
            int wanted = report.OutcomeAge == 1 ? 2 : MaxSkipped;
            for (int back = 1; back < elapsedBlocks && back < wanted; back++)
            {
                bool isNearer = 2 * back <= elapsedBlocks && back < report.ScheduleAge;
                _byBlock[(report.Block - back) & BlockMask] = isNearer ? onAir : before;
            }

            // A radio repeats an outcome until it has a newer one.
            Outcome = Outcome.None;
            if (report.OutcomeAge > 0 && now - report.OutcomeAge > OutcomeAt)
            {
                OutcomeAt = now - report.OutcomeAge;
                Outcome = report.Outcome;
                Judged = _byBlock[(report.Block - report.OutcomeAge) & BlockMask];
            }
        }
    }
}
