namespace RelayBc.Hal
{
    /// <summary>
    /// CRC-16/MCRF4XX: polynomial 0x1021 reflected, starting at 0xFFFF, with no final XOR.
    /// Four tables take four bytes a step, which halves the instructions of one table for 1.5 KB more.
    /// </summary>
    internal sealed class Crc16
    {
        public const int Start = 0xFFFF;

        // Table k holds a byte's effect when k more bytes follow it.
        private readonly ushort[] _table0 = new ushort[256];
        private readonly ushort[] _table1 = new ushort[256];
        private readonly ushort[] _table2 = new ushort[256];
        private readonly ushort[] _table3 = new ushort[256];

        public Crc16()
        {
            for (int value = 0; value < 256; value++)
            {
                int crc = ShiftByte(value);
                _table0[value] = (ushort)crc;
                _table1[value] = (ushort)(crc = ShiftByte(crc));
                _table2[value] = (ushort)(crc = ShiftByte(crc));
                _table3[value] = (ushort)ShiftByte(crc);
            }
        }

        /// <summary>Writes a frame's CRC into its last two bytes.</summary>
        public void Seal(byte[] frame)
        {
            int end = frame.Length - 2;
            Wire.Put16(frame, end, OfFrame(frame, 0, end));
        }

        /// <summary>The CRC of a frame that starts with the sync byte. The bytes after its two-byte header come in fours.</summary>
        public int OfFrame(byte[] bytes, int at, int end)
        {
            ushort[] table0 = _table0;
            ushort[] table1 = _table1;
            ushort[] table2 = _table2;
            ushort[] table3 = _table3;
            int crc = table1[Wire.Sync ^ 0xFF] ^ table0[bytes[at + 1] ^ 0xFF];
            for (at += 2; at < end; at += 4)
            {
                crc = table3[(byte)crc ^ bytes[at]] ^ table2[(crc >> 8) ^ bytes[at + 1]] ^ table1[bytes[at + 2]] ^ table0[bytes[at + 3]];
            }

            return crc;
        }

        /// <summary>The CRC of two 16-bit words alone.</summary>
        public int OfWords(int first, int second)
            => _table3[(byte)~first] ^ _table2[(first ^ Start) >> 8] ^ _table1[(byte)second] ^ _table0[second >> 8];

        private static int ShiftByte(int crc)
        {
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0x8408);
            }

            return crc;
        }
    }
}
