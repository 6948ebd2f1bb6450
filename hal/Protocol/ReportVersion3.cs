namespace RelayBc.Hal.Protocol
{
    /// <summary>The bytes of a version 3 report, whose outcome says where a block was lost.</summary>
    internal static class ReportVersion3
    {
        private const int ScheduleAgeAt = 4;
        private const int FeedbackAgeAt = 5;

        // One word holds the tag, the outcome's tag and the outcome in three bits each, and then the outcome's age.
        private const int NewsAt = 12;
        private const int FieldMask = 7;
        private const int OutcomeTagShift = 3;
        private const int OutcomeShift = 6;
        private const int OutcomeAgeShift = 9;

        /// <summary>Reads all but the block counter.</summary>
        public static void Read(byte[] frame, Report report)
        {
            int news = frame[NewsAt] | (frame[NewsAt + 1] << 8);
            report.Version = 3;
            report.ScheduleAge = frame[ScheduleAgeAt];
            report.FeedbackAge = frame[FeedbackAgeAt];
            report.RoundTripLoss = frame[6] | (frame[7] << 8);
            report.CascadeLoss = frame[8] | (frame[9] << 8);
            report.RelayLoss = frame[10] | (frame[11] << 8);
            report.Tag = news & FieldMask;
            report.OutcomeTag = (news >> OutcomeTagShift) & FieldMask;
            report.Outcome = (Outcome)((news >> OutcomeShift) & FieldMask);
            report.OutcomeAge = news >> OutcomeAgeShift;
        }

        /// <summary>The radio's side. News that is too old to date is left out.</summary>
        public static void Write(Report report, byte[] frame)
        {
            const int maxAge = ReportVersion2.MaxAge;
            bool judged = report.OutcomeAge > 0 && report.OutcomeAge <= ReportVersion2.MaxOutcomeAge;
            bool fedBack = report.FeedbackAge <= maxAge;
            int outcome = (report.OutcomeTag << OutcomeTagShift)
                | ((int)report.Outcome << OutcomeShift)
                | (report.OutcomeAge << OutcomeAgeShift);
            frame[1] = (byte)FrameType.Report3;
            Wire.Put16(frame, 2, report.Block);
            frame[ScheduleAgeAt] = (byte)(report.ScheduleAge < maxAge ? report.ScheduleAge : maxAge);
            frame[FeedbackAgeAt] = (byte)(fedBack ? report.FeedbackAge : 0);
            Wire.Put16(frame, 6, report.RoundTripLoss);
            Wire.Put16(frame, 8, fedBack ? report.CascadeLoss : Report.NoLoss);
            Wire.Put16(frame, 10, fedBack ? report.RelayLoss : Report.NoLoss);
            Wire.Put16(frame, NewsAt, (report.Tag & FieldMask) | (judged ? outcome : 0));
        }
    }
}
