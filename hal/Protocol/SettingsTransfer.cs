namespace RelayBc.Hal.Protocol
{
    internal enum SettingsResult
    {
        Done = 0,
        OutOfRange = 1,
        Damaged = 2,
        Invalid = 3,
        StorageFailed = 4,
    }

    /// <summary>
    /// Where things are in the frames that carry settings. Each request gets one reply, and may be repeated.
    /// </summary>
    internal static class SettingsTransfer
    {
        /// <summary>
        /// In a request: the offset to write or read, or the length to commit. A reply repeats it here.
        /// </summary>
        public const int ArgumentAt = 2;

        /// <summary>Reads from this offset on give the built-in profile. Firmware before 1.2 gives zeros.</summary>
        public const int BuiltInOffset = 0x8000;

        public const int WriteDataAt = 4;
        public const int WriteBytes = 10;

        public const int ReplyRequestTypeAt = 4;
        public const int ReplyResultAt = 5;
        public const int ReplyLengthAt = 6;
        public const int ReplyDataAt = 8;
        public const int ReplyBytes = 22;
    }
}
