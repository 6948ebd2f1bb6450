namespace RelayBc.Hal.Protocol
{
    /// <summary>The bytes of a version 2 report, in which every piece of news says how old it is.</summary>
    internal static class ReportVersion2
    {
        public const int MaxAge = 255;
        public const int MaxOutcomeAge = 127;

        private const int ScheduleAgeAt = 4;
        private const int OutcomeAt = 5;
        private const int FeedbackAgeAt = 13;
        private const int Delivered = 128;

        /// <summary>Version 3 says so in the same way.</summary>
        public static bool SaysSilent(byte[] frame) => frame[ScheduleAgeAt] == 0;

        /// <summary>Reads all but the block counter.</summary>
        public static void Read(byte[] frame, Report report)
        {
            report.Version = 2;
            report.ScheduleAge = frame[ScheduleAgeAt];
            report.OutcomeAge = frame[OutcomeAt] & MaxOutcomeAge;
            report.Outcome = frame[OutcomeAt] >= Delivered ? Outcome.Delivered : Outcome.Lost;
            report.RoundTripLoss = frame[6] | (frame[7] << 8);
            report.CascadeLoss = frame[8] | (frame[9] << 8);
            report.RelayLoss = frame[10] | (frame[11] << 8);
            report.Tag = frame[12] & 15;
            report.OutcomeTag = frame[12] >> 4;
            report.FeedbackAge = frame[FeedbackAgeAt];
        }

        /// <summary>The radio's side. News that is too old to date is left out.</summary>
        public static void Write(Report report, byte[] frame)
        {
            bool judged = report.OutcomeAge > 0 && report.OutcomeAge <= MaxOutcomeAge;
            bool fedBack = report.FeedbackAge <= MaxAge;
            frame[1] = (byte)FrameType.Report2;
            Wire.Put16(frame, 2, report.Block);
            frame[ScheduleAgeAt] = (byte)(report.ScheduleAge < MaxAge ? report.ScheduleAge : MaxAge);
            frame[OutcomeAt] = (byte)(judged ? report.OutcomeAge | (report.Delivered ? Delivered : 0) : 0);
            Wire.Put16(frame, 6, report.RoundTripLoss);
            Wire.Put16(frame, 8, fedBack ? report.CascadeLoss : Report.NoLoss);
            Wire.Put16(frame, 10, fedBack ? report.RelayLoss : Report.NoLoss);
            frame[12] = (byte)(report.Tag | (judged ? report.OutcomeTag << 4 : 0));
            frame[FeedbackAgeAt] = (byte)(fedBack ? report.FeedbackAge : 0);
        }
    }
}
