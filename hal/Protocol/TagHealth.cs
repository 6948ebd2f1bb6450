using RelayBc.Core.Model;

namespace RelayBc.Hal.Protocol
{
    /// <summary>The values are on the wire, so they never change.</summary>
    internal enum TagCondition
    {
        /// <summary>There is no tag of that number.</summary>
        Absent = 0,
        NeverHeard = 1,
        Dark = 2,
        Served = 3,
        BrownsOut = 4,

        /// <summary>It is awake, and no margin gets its bits through.</summary>
        NotReceived = 5,
    }

    /// <summary>What the controller knows of one tag.</summary>
    internal sealed class TagHealth
    {
        /// <summary>In a request and in its reply.</summary>
        public const int IdAt = 2;

        public int Id;
        public int Tags;
        public TagCondition Condition;

        /// <summary>
        /// The outer-loop offsets: of the SNR at the HAP, of those at the receiver, and of the tag's need.
        /// </summary>
        public double RateOffsetDb;
        public double ReceiverOffsetDb;
        public double EnergyOffsetDb;

        /// <summary>The error floors: the shares of payloads and of pilots that are lost whatever the margin.</summary>
        public double PayloadFloor;
        public double PilotFloor;

        /// <summary>Of the predicted round trip. The margins for chance are a few times this.</summary>
        public double DeviationDb;

        /// <summary>The tracked losses; zero for one that has never been measured.</summary>
        public double RoundTripDb;
        public double CascadeDb;
        public double RelayDb;

        public int PayloadBits;

        public void Write(byte[] frame, Crc16 crc)
        {
            frame[IdAt] = (byte)Id;
            frame[3] = (byte)Tags;
            frame[4] = (byte)Condition;
            Wire.Put16(frame, 6, (int)(RateOffsetDb * Report.UnitsPerDb));
            Wire.Put16(frame, 8, (int)(EnergyOffsetDb * Report.UnitsPerDb));
            Wire.Put16(frame, 10, Unsigned(DeviationDb));
            Wire.Put16(frame, 12, Unsigned(RoundTripDb));
            Wire.Put16(frame, 14, Unsigned(CascadeDb));
            Wire.Put16(frame, 16, Unsigned(RelayDb));
            Wire.Put32(frame, 18, PayloadBits);
            Wire.Put16(frame, 22, (int)(ReceiverOffsetDb * Report.UnitsPerDb));
            frame[24] = (byte)(100 * PayloadFloor + 0.5);
            frame[25] = (byte)(100 * PilotFloor + 0.5);
            crc.Seal(frame);
        }

        public void Read(byte[] frame)
        {
            Id = frame[IdAt];
            Tags = frame[3];
            Condition = (TagCondition)frame[4];
            RateOffsetDb = (short)Wire.Get16(frame, 6) / Report.UnitsPerDb;
            EnergyOffsetDb = (short)Wire.Get16(frame, 8) / Report.UnitsPerDb;
            DeviationDb = Wire.Get16(frame, 10) / Report.UnitsPerDb;
            RoundTripDb = Wire.Get16(frame, 12) / Report.UnitsPerDb;
            CascadeDb = Wire.Get16(frame, 14) / Report.UnitsPerDb;
            RelayDb = Wire.Get16(frame, 16) / Report.UnitsPerDb;
            PayloadBits = Wire.Get32(frame, 18);
            ReceiverOffsetDb = (short)Wire.Get16(frame, 22) / Report.UnitsPerDb;
            PayloadFloor = frame[24] / 100.0;
            PilotFloor = frame[25] / 100.0;
        }

        private static int Unsigned(double db) => (int)Numerics.Clamp(db * Report.UnitsPerDb, 0, ushort.MaxValue);
    }
}
