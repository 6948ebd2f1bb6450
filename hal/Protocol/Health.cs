namespace RelayBc.Hal.Protocol
{
    /// <summary>What is wrong with the link, if anything. The values are on the wire, so they never change.</summary>
    internal enum LinkState
    {
        Healthy = 0,

        /// <summary>Too early to say.</summary>
        Starting = 1,

        /// <summary>A start-up fault keeps the controller from running.</summary>
        Stopped = 2,
        SwitchedOff = 3,
        NoReports = 4,

        /// <summary>Reports come, but no schedule gets on air.</summary>
        RadioSilent = 5,
        TagDark = 6,

        /// <summary>A tag answers probes, and loses power under every payload.</summary>
        TagBrownsOut = 7,
        NoFeedback = 8,
        ReceiverFails = 9,

        /// <summary>The receiver's gains come but no outcomes, so no margin can be learnt.</summary>
        NoOutcomes = 10,

        /// <summary>Blocks are lost whatever their margin.</summary>
        Interference = 11,

        /// <summary>A hop carries much less than its estimates promise.</summary>
        WeakTagHop = 12,
        WeakRelayHop = 13,

        /// <summary>The tag is idle in most blocks.</summary>
        NoData = 14,

        /// <summary>The air rules keep the transmitter off for now.</summary>
        Resting = 15,
    }

    /// <summary>
    /// Whether data gets through, and the totals since the controller started. The 32-bit counters wrap.
    /// </summary>
    internal sealed class Health
    {
        public LinkState State;

        /// <summary>
        /// Since the last delivery; since the last report, if those have stopped; or until a rest ends.
        /// </summary>
        public double Seconds;

        /// <summary>
        /// Where feedback is sparse an outcome counts for the blocks between two, so this is then an estimate.
        /// </summary>
        public long DeliveredBits;

        public int Blocks;
        public int Deliveries;
        public int Failures;
        public int BrownOuts;

        private const double TicksPerSecond = 10;
        private const int MostTicks = 0xFFFFFF;

        public void Write(byte[] frame, Crc16 crc)
        {
            int ticks = Seconds * TicksPerSecond < MostTicks ? (int)(Seconds * TicksPerSecond) : MostTicks;
            Wire.Put32(frame, 2, (int)State | (ticks << 8));
            Wire.Put32(frame, 6, (int)DeliveredBits);
            Wire.Put32(frame, 10, (int)(DeliveredBits >> 32));
            Wire.Put32(frame, 14, Blocks);
            Wire.Put32(frame, 18, Deliveries);
            Wire.Put32(frame, 22, Failures);
            Wire.Put32(frame, 26, BrownOuts);
            crc.Seal(frame);
        }

        public void Read(byte[] frame)
        {
            State = (LinkState)frame[2];
            Seconds = (Wire.Get32(frame, 3) & MostTicks) / TicksPerSecond;
            DeliveredBits = ((long)Wire.Get32(frame, 10) << 32) | (Wire.Get32(frame, 6) & 0xFFFFFFFFL);
            Blocks = Wire.Get32(frame, 14);
            Deliveries = Wire.Get32(frame, 18);
            Failures = Wire.Get32(frame, 22);
            BrownOuts = Wire.Get32(frame, 26);
        }
    }
}
