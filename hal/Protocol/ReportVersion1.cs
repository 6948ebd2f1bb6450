namespace RelayBc.Hal.Protocol
{
    /// <summary>The bytes of a version 1 report.</summary>
    internal static class ReportVersion1
    {
        private const int FlagsAt = 13;
        private const int RoundTripValid = 1;
        private const int CascadeValid = 2;
        private const int RelayValid = 4;
        private const int AllGainsValid = RoundTripValid | CascadeValid | RelayValid;
        private const int OnAir = 8;
        private const int Whole = OnAir | AllGainsValid;
        private const int OutcomeValid = 16;
        private const int Delivered = 32;

        public static bool SaysSilent(byte[] frame) => (frame[FlagsAt] & OnAir) == 0;

        /// <summary>
        /// Reads all but the block counter, which the report must hold already. Returns false if it claims a
        /// measurement that cannot be a gain; that one reads as not measured.
        /// </summary>
        public static bool Read(byte[] frame, Report report)
        {
            int flags = frame[FlagsAt];
            int age = (ushort)(report.Block - frame[4] - (frame[5] << 8));
            report.Version = 1;
            report.ScheduleAge = age;
            report.RoundTripLoss = frame[6] | (frame[7] << 8);
            report.CascadeLoss = frame[8] | (frame[9] << 8);
            report.RelayLoss = frame[10] | (frame[11] << 8);
            report.FeedbackAge = 0;
            report.Tag = frame[12] & 15;
            report.OutcomeTag = frame[12] >> 4;
            report.OutcomeAge = (flags & OutcomeValid) != 0 ? 1 : 0;
            report.Outcome = (flags & Delivered) != 0 ? Outcome.Delivered : Outcome.Lost;

            // Nearly every report is whole.
            return ((flags & Whole) == Whole && age > 0
                    && report.RoundTripLoss != 0 && report.CascadeLoss != 0 && report.RelayLoss != 0)
                || KeepValidFields(flags, report);
        }

        /// <summary>The radio's side. An outcome of any block but the last cannot be told.</summary>
        public static void Write(Report report, byte[] frame)
        {
            bool judged = report.OutcomeAge == 1;
            frame[1] = (byte)FrameType.Report;
            Wire.Put16(frame, 2, report.Block);
            Wire.Put16(frame, 4, report.ScheduleAge > 0 ? report.Block - report.ScheduleAge : 0);
            Wire.Put16(frame, 6, report.RoundTripLoss);
            Wire.Put16(frame, 8, report.CascadeLoss);
            Wire.Put16(frame, 10, report.RelayLoss);
            frame[12] = (byte)(report.Tag | (report.OutcomeTag << 4));
            frame[FlagsAt] = (byte)(
                MeasuredGains(report)
                | (report.ScheduleAge > 0 ? OnAir : 0)
                | (judged ? OutcomeValid : 0)
                | (judged && report.Delivered ? Delivered : 0));
        }

        private static bool KeepValidFields(int flags, Report report)
        {
            bool onAir = (flags & OnAir) != 0;
            int valid = onAir ? flags & AllGainsValid : 0;
            report.ScheduleAge = !onAir ? 0 : report.ScheduleAge > 0 ? report.ScheduleAge : 1;
            report.RoundTripLoss = (valid & RoundTripValid) != 0 ? report.RoundTripLoss : Report.NoLoss;
            report.CascadeLoss = (valid & CascadeValid) != 0 ? report.CascadeLoss : Report.NoLoss;
            report.RelayLoss = (valid & RelayValid) != 0 ? report.RelayLoss : Report.NoLoss;
            return valid == MeasuredGains(report);
        }

        private static int MeasuredGains(Report report)
            => (report.RoundTripLoss != Report.NoLoss ? RoundTripValid : 0)
                | (report.CascadeLoss != Report.NoLoss ? CascadeValid : 0)
                | (report.RelayLoss != Report.NoLoss ? RelayValid : 0);
    }
}
