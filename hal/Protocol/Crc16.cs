namespace RelayBc.Hal
{
    /// <summary>
    /// CRC-16/MCRF4XX: polynomial 0x1021 reflected, starting at 0xFFFF, with no final XOR.
    /// Four tables take four bytes a step, which takes fewer instructions than one table, for 1.5 KB more.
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
        public void Seal(byte[] frame) => Wire.Put16(frame, frame.Length - 2, Of(frame));

        /// <summary>The CRC of all but the last two bytes of a frame that starts with the sync byte.</summary>
        public int Of(byte[] frame)
        {
            ushort[] t0 = _table0;
            ushort[] t1 = _table1;
            ushort[] t2 = _table2;
            ushort[] t3 = _table3;

            // There are two lengths of frame, so the steps are written out: that saves a counter, and an addition for each byte.
            int crc = t1[Wire.Sync ^ 0xFF] ^ t0[frame[1] ^ 0xFF];
            crc = t3[(byte)crc ^ frame[2]] ^ t2[(crc >> 8) ^ frame[3]] ^ t1[frame[4]] ^ t0[frame[5]];
            crc = t3[(byte)crc ^ frame[6]] ^ t2[(crc >> 8) ^ frame[7]] ^ t1[frame[8]] ^ t0[frame[9]];
            crc = t3[(byte)crc ^ frame[10]] ^ t2[(crc >> 8) ^ frame[11]] ^ t1[frame[12]] ^ t0[frame[13]];
            if (frame.Length == Wire.RequestLength)
            {
                return crc;
            }

            crc = t3[(byte)crc ^ frame[14]] ^ t2[(crc >> 8) ^ frame[15]] ^ t1[frame[16]] ^ t0[frame[17]];
            crc = t3[(byte)crc ^ frame[18]] ^ t2[(crc >> 8) ^ frame[19]] ^ t1[frame[20]] ^ t0[frame[21]];
            crc = t3[(byte)crc ^ frame[22]] ^ t2[(crc >> 8) ^ frame[23]] ^ t1[frame[24]] ^ t0[frame[25]];
            return t3[(byte)crc ^ frame[26]] ^ t2[(crc >> 8) ^ frame[27]] ^ t1[frame[28]] ^ t0[frame[29]];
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
