namespace RelayBc.Hal
{
    /// <summary>What the radio measured at the start of a block, and how the block before it ended.</summary>
    internal sealed class Report
    {
        // The bits of Flags.
        public const int RoundTripValid = 1;
        public const int CascadeValid = 2;
        public const int RelayValid = 4;
        public const int AllGainsValid = RoundTripValid | CascadeValid | RelayValid;
        public const int OnAir = 8;
        public const int OutcomeValid = 16;
        public const int Delivered = 32;

        /// <summary>Losses are in 1/256 dB, rounded up, so a reported gain is never above the measured one.</summary>
        public const double UnitsPerDb = 256;

        /// <summary>The code for an estimate that cannot be a gain: NaN, negative, or 1 and more.</summary>
        public const int NotALoss = 0;

        /// <summary>The radio's block counter, which wraps at 65536.</summary>
        public int Block;

        /// <summary>The <see cref="Schedule.Answers"/> of the schedule on air.</summary>
        public int ScheduleOnAir;

        /// <summary>g², as a loss.</summary>
        public int RoundTripLoss;

        /// <summary>g·d, as a loss.</summary>
        public int CascadeLoss;

        /// <summary>r, as a loss.</summary>
        public int RelayLoss;

        /// <summary>The tag that was lit in this block.</summary>
        public int Tag;

        /// <summary>The tag of the block before, which <see cref="Delivered"/> speaks of.</summary>
        public int OutcomeTag;

        public int Flags;

        // Wire.Get16 is written out, to save five calls a block.
        public void Read(byte[] frame)
        {
            Block = frame[2] | (frame[3] << 8);
            ScheduleOnAir = frame[4] | (frame[5] << 8);
            RoundTripLoss = frame[6] | (frame[7] << 8);
            CascadeLoss = frame[8] | (frame[9] << 8);
            RelayLoss = frame[10] | (frame[11] << 8);
            Tag = frame[12] & 15;
            OutcomeTag = frame[12] >> 4;
            Flags = frame[13];
        }

        public void Write(byte[] frame, Crc16 crc)
        {
            Wire.Put16(frame, 2, Block);
            Wire.Put16(frame, 4, ScheduleOnAir);
            Wire.Put16(frame, 6, RoundTripLoss);
            Wire.Put16(frame, 8, CascadeLoss);
            Wire.Put16(frame, 10, RelayLoss);
            frame[12] = (byte)(Tag | (OutcomeTag << 4));
            frame[13] = (byte)Flags;
            crc.Seal(frame);
        }
    }
}
