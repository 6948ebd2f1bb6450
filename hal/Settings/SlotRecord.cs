using System;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;

namespace RelayBc.Hal.Settings
{
    /// <summary>
    /// What one slot holds: a sequence number, an off flag if the transmitter is kept off, the settings, and a
    /// CRC-32 of them all. Firmware before 1.2 cannot decode settings behind the off flag, so it stays silent too.
    /// </summary>
    internal sealed class SlotRecord
    {
        public readonly byte[] Bytes;

        private const int WordBytes = 4;

        // The flag reads "OFF!", which cannot be mistaken for settings, since those start with "RB".
        private const int OffFlag = 0x2146464F;

        public SlotRecord(byte[] bytes) => Bytes = bytes;

        public int Sequence => Wire.Get32(Bytes, 0);

        public bool HasOffFlag => HasRoomForFlag && Wire.Get32(Bytes, WordBytes) == OffFlag;

        /// <summary>For a damaged record: whether either half of the off flag is still there.</summary>
        public bool HasPartOfOffFlag => HasRoomForFlag
            && (Wire.Get16(Bytes, WordBytes) == (OffFlag & 0xFFFF)
                || Wire.Get16(Bytes, WordBytes + 2) == OffFlag >> 16);

        public int SettingsAt => HasOffFlag ? 2 * WordBytes : WordBytes;

        private bool HasRoomForFlag => Bytes.Length >= 2 * WordBytes;

        private int SettingsLength => Bytes.Length - SettingsAt - WordBytes;

        /// <param name="settings">Null for the built-in profile. That is stored as one zero byte.</param>
        public static SlotRecord Of(int sequence, bool isKeptOff, byte[]? settings, IHeartbeat? heartbeat)
        {
            settings ??= new byte[1];
            int settingsAt = isKeptOff ? 2 * WordBytes : WordBytes;
            byte[] bytes = new byte[settingsAt + settings.Length + WordBytes];
            Wire.Put32(bytes, 0, sequence);
            if (isKeptOff)
            {
                Wire.Put32(bytes, WordBytes, OffFlag);
            }

            Array.Copy(settings, 0, bytes, settingsAt, settings.Length);
            Crc32.Seal(bytes, heartbeat);
            return new SlotRecord(bytes);
        }

        public bool IsIntact(IHeartbeat? heartbeat) => SettingsLength > 0 && Crc32.IsSealed(Bytes, heartbeat);

        /// <summary>An intact record's settings. Null stands for the built-in profile.</summary>
        public byte[]? Settings()
        {
            byte[] settings = new byte[SettingsLength];
            Array.Copy(Bytes, SettingsAt, settings, 0, settings.Length);
            return settings.Length == 1 && settings[0] == 0 ? null : settings;
        }

        /// <summary>Compares two intact records by their CRCs.</summary>
        public bool IsSameAs(SlotRecord? other) => other != null && other.Crc() == Crc();

        private int Crc() => Wire.Get32(Bytes, Bytes.Length - WordBytes);
    }
}
