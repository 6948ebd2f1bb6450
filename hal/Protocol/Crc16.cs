namespace RelayBc.Hal.Protocol
{
    /// <summary>CRC-16/MCRF4XX: polynomial 0x1021 reflected, starting at 0xFFFF, with no final XOR.</summary>
    /// <remarks>
    /// A CRC is linear: each byte has an effect that depends only on its value and on how many bytes follow it, and the
    /// CRC is the XOR of those effects. Tables of them let it take four bytes a step, at half the cost of one a step.
    /// </remarks>
    internal sealed class Crc16
    {
        public const int Start = 0xFFFF;

        private const int Polynomial = 0x8408;

        private readonly ushort[] _first = Effects(bytesAfter: 3);
        private readonly ushort[] _second = Effects(bytesAfter: 2);
        private readonly ushort[] _third = Effects(bytesAfter: 1);
        private readonly ushort[] _fourth = Effects(bytesAfter: 0);

        /// <summary>For each value of a byte, its effect on the CRC when so many bytes follow it.</summary>
        public static ushort[] Effects(int bytesAfter)
        {
            ushort[] effects = new ushort[256];
            int ofBit = Shift(0x80, 8 * (bytesAfter + 1));
            for (int bit = 0x80; bit > 0; bit >>= 1)
            {
                for (int higherBits = 0; higherBits < 256; higherBits += 2 * bit)
                {
                    effects[higherBits + bit] = (ushort)(effects[higherBits] ^ ofBit);
                }

                ofBit = Shift(ofBit, 1);
            }

            return effects;
        }

        /// <summary>The CRC of a frame's first bytes, a multiple of four. Over a whole good frame it is zero.</summary>
        public int Of(byte[] frame, int length)
        {
            int crc = Start;
            for (int at = 0; at < length; at += 4)
            {
                crc = _first[(byte)crc ^ frame[at]]
                    ^ _second[(crc >> 8) ^ frame[at + 1]]
                    ^ _third[frame[at + 2]]
                    ^ _fourth[frame[at + 3]];
            }

            return crc;
        }

        /// <summary>
        /// Whether the first 16 bytes are a whole good frame. Unrolled, it saves 70 instructions a report.
        /// </summary>
        public bool IsGoodRequest(byte[] b)
        {
            ushort[] first = _first;
            ushort[] second = _second;
            ushort[] third = _third;
            ushort[] fourth = _fourth;
            int crc = first[b[0] ^ 0xFF] ^ second[b[1] ^ 0xFF] ^ third[b[2]] ^ fourth[b[3]];
            crc = first[(byte)crc ^ b[4]] ^ second[(crc >> 8) ^ b[5]] ^ third[b[6]] ^ fourth[b[7]];
            crc = first[(byte)crc ^ b[8]] ^ second[(crc >> 8) ^ b[9]] ^ third[b[10]] ^ fourth[b[11]];
            return (first[(byte)crc ^ b[12]] ^ second[(crc >> 8) ^ b[13]] ^ third[b[14]] ^ fourth[b[15]]) == 0;
        }

        /// <summary>Writes a frame's CRC into its last two bytes.</summary>
        public void Seal(byte[] frame)
        {
            int lastWordAt = frame.Length - 4;
            int crc = Of(frame, lastWordAt) ^ Wire.Get16(frame, lastWordAt);
            Wire.Put16(frame, lastWordAt + 2, _third[(byte)crc] ^ _fourth[crc >> 8]);
        }

        /// <summary>A CRC after two more 16-bit words.</summary>
        public int Add(int crc, int firstWord, int secondWord)
        {
            crc ^= firstWord;
            return _first[(byte)crc] ^ _second[crc >> 8] ^ _third[(byte)secondWord] ^ _fourth[secondWord >> 8];
        }

        private static int Shift(int crc, int bits)
        {
            for (int bit = 0; bit < bits; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
            }

            return crc;
        }
    }
}
