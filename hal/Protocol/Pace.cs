namespace RelayBc.Hal.Protocol
{
    /// <summary>
    /// How well the chip keeps up, over the last second or so of reports. All zero until there has been one.
    /// </summary>
    internal sealed class Pace
    {
        /// <summary>1 if every report is answered, 2 if every second one is, and so on.</summary>
        public double BlocksPerAnswer;

        public double BlocksPerSolve;

        /// <summary>The mean number of blocks from a report to a block in which its answer is on air.</summary>
        public double ScheduleAge;

        /// <summary>The share of the time spent on answers and slices.</summary>
        public double Load;

        /// <summary>Schedules that the guard has refused since start-up. It wraps.</summary>
        public int GuardRefusals;

        private const double Units = 256;

        public void Write(byte[] frame, Crc16 crc)
        {
            Wire.Put32(frame, 2, (int)(BlocksPerAnswer * Units));
            Wire.Put32(frame, 6, (int)(BlocksPerSolve * Units));
            Wire.Put32(frame, 10, (int)(ScheduleAge * Units));
            Wire.Put16(frame, 14, (int)(Load * Units));
            Wire.Put32(frame, 16, GuardRefusals);
            crc.Seal(frame);
        }

        public void Read(byte[] frame)
        {
            BlocksPerAnswer = Wire.Get32(frame, 2) / Units;
            BlocksPerSolve = Wire.Get32(frame, 6) / Units;
            ScheduleAge = Wire.Get32(frame, 10) / Units;
            Load = Wire.Get16(frame, 14) / Units;
            GuardRefusals = Wire.Get32(frame, 16);
        }
    }
}
