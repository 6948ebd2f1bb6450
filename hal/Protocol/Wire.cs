namespace RelayBc.Hal.Protocol
{
    /// <summary>The second byte of a frame: the protocol version in the high half, the kind in the low.</summary>
    internal enum FrameType
    {
        Report = 0x11,
        StatusRequest = 0x12,
        SettingsWrite = 0x13,
        SettingsCommit = 0x14,
        SettingsRead = 0x15,
        Schedule = 0x19,
        Status = 0x1A,
        SettingsReply = 0x1B,
        Report2 = 0x21,
        PaceRequest = 0x22,
        SwitchRequest = 0x23,
        HealthRequest = 0x24,
        TagRequest = 0x25,
        Schedule2 = 0x29,
        Pace = 0x2A,
        SwitchReply = 0x2B,
        Health = 0x2C,
        TagHealth = 0x2D,
        Report3 = 0x31,
        Schedule3 = 0x39,
    }

    /// <summary>What all frames share. Numbers are little-endian. docs/protocol.md has every byte.</summary>
    internal static class Wire
    {
        public const byte Sync = 0xA5;

        /// <summary>The length of every frame to the controller.</summary>
        public const int RequestLength = 16;

        /// <summary>The length of every frame from the controller.</summary>
        public const int ReplyLength = 32;

        public static byte[] NewFrame(FrameType type, int length)
        {
            byte[] frame = new byte[length];
            frame[0] = Sync;
            frame[1] = (byte)type;
            return frame;
        }

        public static int Get16(byte[] bytes, int at) => bytes[at] | (bytes[at + 1] << 8);

        public static int Get32(byte[] bytes, int at) => Get16(bytes, at) | (Get16(bytes, at + 2) << 16);

        public static void Put16(byte[] bytes, int at, int value)
        {
            bytes[at] = (byte)value;
            bytes[at + 1] = (byte)(value >> 8);
        }

        public static void Put32(byte[] bytes, int at, int value)
        {
            Put16(bytes, at, value);
            Put16(bytes, at + 2, value >> 16);
        }
    }
}
