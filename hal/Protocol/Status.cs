namespace RelayBc.Hal.Protocol
{
    /// <summary>The values are on the wire, so they never change.</summary>
    internal enum Fault
    {
        None = 0,

        // The controller runs on. Only firmware 1.0 reports ScaTooSlow, or NothingFits below.
        ScaTooSlow = 1,
        SettingsSlotDamaged = 2,
        WiringRefused = 3,
        BadFrame = 4,
        AbsurdReport = 5,
        LateBlock = 6,
        GuardRefused = 7,
        UnexpectedException = 8,
        ReceiveLag = 9,

        // The controller stays silent.
        WrongAnswer = 16,
        NothingFits = 17,
        SettingsUnreadable = 18,
    }

    /// <summary>The controller's account of itself. Counters are 32 bits, and wrap.</summary>
    internal sealed class Status
    {
        /// <summary>Major, minor and patch, a byte each.</summary>
        public int FirmwareVersion;

        public SolverKind Solver;

        /// <summary>What the last start-up found.</summary>
        public Fault StartUp;

        public Fault LastFault;
        public int Blocks;
        public int WorstBlockMicroseconds;
        public int LateBlocks;
        public int BadFrames;
        public int SelfTestMicroseconds;

        /// <summary>The status frame is full, so this travels in the pace frame.</summary>
        public int GuardRefusals;

        /// <summary>Tells profiles apart: the low half of the CRC-32 of the settings in use.</summary>
        public int SettingsId;

        /// <summary>Firmware before 1.1 ignores every frame of version 2.</summary>
        public bool SpeaksVersion2 => FirmwareVersion >= 0x010100;

        /// <summary>Firmware before 1.2 ignores every frame of version 3, and refuses settings with a modem.</summary>
        public bool SpeaksVersion3 => FirmwareVersion >= 0x010200;

        /// <summary>Whether start-up found a fault that keeps the transmitter off.</summary>
        public bool StaysSilent => StartUp >= Fault.WrongAnswer;

        public void Write(byte[] frame, Crc16 crc)
        {
            frame[2] = (byte)(FirmwareVersion >> 16);
            frame[3] = (byte)(FirmwareVersion >> 8);
            frame[4] = (byte)FirmwareVersion;
            frame[5] = (byte)Solver;
            frame[6] = (byte)StartUp;
            frame[7] = (byte)LastFault;
            Wire.Put32(frame, 8, Blocks);
            Wire.Put32(frame, 12, WorstBlockMicroseconds);
            Wire.Put32(frame, 16, LateBlocks);
            Wire.Put32(frame, 20, BadFrames);
            Wire.Put32(frame, 24, SelfTestMicroseconds);
            Wire.Put16(frame, 28, SettingsId);
            crc.Seal(frame);
        }

        public void Read(byte[] frame)
        {
            FirmwareVersion = (frame[2] << 16) | (frame[3] << 8) | frame[4];
            Solver = (SolverKind)frame[5];
            StartUp = (Fault)frame[6];
            LastFault = (Fault)frame[7];
            Blocks = Wire.Get32(frame, 8);
            WorstBlockMicroseconds = Wire.Get32(frame, 12);
            LateBlocks = Wire.Get32(frame, 16);
            BadFrames = Wire.Get32(frame, 20);
            SelfTestMicroseconds = Wire.Get32(frame, 24);
            SettingsId = Wire.Get16(frame, 28);
        }
    }
}
