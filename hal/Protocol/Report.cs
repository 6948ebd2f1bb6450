namespace RelayBc.Hal.Protocol
{
    /// <summary>
    /// What the radio measured at the start of a block, and what the receiver has said. Every version reads into it.
    /// </summary>
    internal sealed class Report
    {
        /// <summary>Losses are in 1/256 dB, rounded up, so a reported gain is never above the measured one.</summary>
        public const double UnitsPerDb = 256;

        /// <summary>In place of a loss that was not measured.</summary>
        public const int NoLoss = 0;

        /// <summary>The protocol's version, which the answer must have too.</summary>
        public int Version = 1;

        /// <summary>The radio's block counter, which wraps at 65536.</summary>
        public int Block;

        /// <summary>Blocks since the report that the schedule on air answers; zero while the radio is silent.</summary>
        public int ScheduleAge;

        /// <summary>g², as a loss.</summary>
        public int RoundTripLoss;

        /// <summary>g·d, as a loss.</summary>
        public int CascadeLoss;

        /// <summary>r, as a loss.</summary>
        public int RelayLoss;

        /// <summary>Blocks since the receiver measured g·d and r. Version 1 cannot say, and has zero.</summary>
        public int FeedbackAge;

        /// <summary>The tag that was lit in this block.</summary>
        public int Tag;

        /// <summary>Blocks since the one that <see cref="Outcome"/> speaks of; zero if there is no outcome.</summary>
        public int OutcomeAge;

        /// <summary>The tag of that block.</summary>
        public int OutcomeTag;

        public Outcome Outcome;

        /// <summary>The outcome, as far as versions 1 and 2 can tell it.</summary>
        public bool Delivered
        {
            get => Outcome == Outcome.Delivered;
            set => Outcome = value ? Outcome.Delivered : Outcome.Lost;
        }

        /// <summary>
        /// Whether these bytes look like a report and then the next block's, which makes the first one stale.
        /// </summary>
        public static bool IsSuperseded(byte[] bytes, int at)
        {
            int next = at + Wire.RequestLength;
            int type = bytes[at + 1];
            return (type == (int)FrameType.Report2 || type == (int)FrameType.Report3 || type == (int)FrameType.Report)
                && bytes[next] == Wire.Sync && bytes[next + 1] == type && bytes[next + 2] == (byte)(bytes[at + 2] + 1);
        }

        /// <summary>Leaves only the version and the counter.</summary>
        public void Blank()
        {
            ScheduleAge = OutcomeAge = Tag = OutcomeTag = 0;
            RoundTripLoss = CascadeLoss = RelayLoss = NoLoss;
        }

        /// <summary>The radio's side: fills a frame in this report's version.</summary>
        public void Write(byte[] frame, Crc16 crc)
        {
            if (Version == 1)
            {
                ReportVersion1.Write(this, frame);
            }
            else if (Version == 2)
            {
                ReportVersion2.Write(this, frame);
            }
            else
            {
                ReportVersion3.Write(this, frame);
            }

            crc.Seal(frame);
        }
    }
}
