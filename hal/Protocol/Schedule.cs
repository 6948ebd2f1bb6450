using RelayBc.Core;

namespace RelayBc.Hal
{
    internal enum MappingShape
    {
        /// <summary>The relay is silent.</summary>
        None,

        /// <summary>M ≥ N: G·Gᴴ = I.</summary>
        Wide,

        /// <summary>M &lt; N: Gᴴ·G = (N/M)·I.</summary>
        Tall,
    }

    /// <summary>What the radio is to do from the next block on, until it expires.</summary>
    internal sealed class Schedule
    {
        public const int MaxPayloadBits = 0xFFFFFF;
        public const double ScaleUnits = 65535;

        public readonly Allocation Allocation = new Allocation();

        /// <summary>The block of the report that this answers. It is the schedule's sequence number.</summary>
        public int Answers;

        /// <summary>The last block it may be used in is Answers + Lifetime.</summary>
        public int Lifetime;

        /// <summary>Zero in a probe.</summary>
        public int PayloadBits;

        public int Tag;

        // Set by Read. Write derives them from the allocation.
        public MappingShape Shape;
        public double MappingScale;

        // A value that is already a whole number of units must not fall to the one below.
        private const double Nudge = 1e-4;

        /// <summary>The least share of P1 that a mapping with its scale rounded down still sends.</summary>
        public static double WorstMappingPower(int subframes) => 1 - 2.1 / (ScaleUnits * LinearMapping.Scale(subframes));

        /// <summary>Everything is rounded down. Wire.Put16 is written out, to save thirteen calls a block.</summary>
        public void Write(byte[] frame, Crc16 crc)
        {
            Allocation allocation = Allocation;
            int m = allocation.CarrierSubframes;
            int value = Answers;
            frame[2] = (byte)value;
            frame[3] = (byte)(value >> 8);
            frame[4] = (byte)(value = Lifetime);
            frame[5] = (byte)(value >> 8);
            frame[6] = (byte)m;
            frame[7] = (byte)(m >> 8);
            frame[8] = (byte)(value = allocation.RelaySubframes);
            frame[9] = (byte)(value >> 8);
            frame[10] = (byte)(value = (int)(allocation.CarrierWatts * PowerGrid.UnitsPerWatt + Nudge));
            frame[11] = (byte)(value >> 8);
            frame[12] = (byte)(value >> 16);
            frame[13] = (byte)(value >> 24);
            frame[14] = (byte)(value = (int)(allocation.RelayWatts * PowerGrid.UnitsPerWatt + Nudge));
            frame[15] = (byte)(value >> 8);
            frame[16] = (byte)(value >> 16);
            frame[17] = (byte)(value >> 24);
            bool relays = value > 0;
            frame[18] = (byte)(value = PayloadBits);
            frame[19] = (byte)(value >> 8);
            frame[20] = (byte)(value >> 16);
            frame[21] = (byte)(!relays ? MappingShape.None : m >= allocation.RelaySubframes ? MappingShape.Wide : MappingShape.Tall);

            // The 0.01 covers a square root taken in single precision.
            frame[22] = (byte)(value = relays ? (int)((ScaleUnits - 0.01) * LinearMapping.Scale(m)) : 0);
            frame[23] = (byte)(value >> 8);

            // The tag command, which the radio passes on as it is.
            m |= Tag << 10;
            frame[24] = (byte)m;
            frame[25] = (byte)(m >> 8);
            frame[26] = (byte)(value = (int)(allocation.Reflection * ReflectionGrid.Units + Nudge));
            frame[27] = (byte)(value >> 8);
            frame[28] = (byte)(value = crc.OfWords(m, value));
            frame[29] = (byte)(value >> 8);

            frame[30] = (byte)(value = crc.Of(frame));
            frame[31] = (byte)(value >> 8);
        }

        /// <summary>The radio's side. Returns false if the tag command is damaged, or disagrees about M.</summary>
        public bool Read(byte[] frame, Crc16 crc)
        {
            int m = Wire.Get16(frame, 6);
            int command = Wire.Get16(frame, 24);
            int reflection = Wire.Get16(frame, 26);
            Answers = Wire.Get16(frame, 2);
            Lifetime = Wire.Get16(frame, 4);
            Allocation.Set(
                m,
                Wire.Get16(frame, 8),
                Wire.Get32(frame, 10) / PowerGrid.UnitsPerWatt,
                Wire.Get32(frame, 14) / PowerGrid.UnitsPerWatt,
                reflection / ReflectionGrid.Units);
            PayloadBits = Wire.Get32(frame, 18) & MaxPayloadBits;
            Shape = (MappingShape)frame[21];
            MappingScale = Wire.Get16(frame, 22) / ScaleUnits;
            Tag = command >> 10;
            return (command & 1023) == m && crc.OfWords(command, reflection) == Wire.Get16(frame, 28);
        }
    }
}
