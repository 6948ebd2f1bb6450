using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;

namespace RelayBc.Hal.Protocol
{
    /// <summary>The radio's side of a schedule frame, in any version.</summary>
    internal static class ScheduleReader
    {
        private const int SubframesMask = (1 << Schedule.TagShift) - 1;

        /// <summary>
        /// Returns false if it is no schedule, or if a command in it is damaged or disagrees with the rest.
        /// </summary>
        public static bool Read(byte[] frame, Crc16 crc, Schedule schedule)
        {
            schedule.Answers = Wire.Get16(frame, 2);
            schedule.Lifetime = Wire.Get16(frame, 4);
            schedule.PayloadBits = Wire.Get32(frame, 18) & Schedule.MaxPayloadBits;
            schedule.Mcs = Mcs.None;
            schedule.Mapping = MappingKind.Dft;
            return (FrameType)frame[1] switch
            {
                FrameType.Schedule => ReadVersion1(frame, crc, schedule),
                FrameType.Schedule2 => ReadVersion2(frame, crc, schedule),
                FrameType.Schedule3 => ReadVersion3(frame, crc, schedule),
                _ => false,
            };
        }

        /// <summary>It differs from version 2 in one byte, which has the MCS and the mapping for the rate.</summary>
        private static bool ReadVersion3(byte[] frame, Crc16 crc, Schedule schedule)
        {
            bool isSound = ReadVersion2(frame, crc, schedule);
            schedule.BitsPerSymbol = 0;
            schedule.Mcs = frame[21] & ((1 << Schedule.MappingShift) - 1);
            schedule.Mapping = (MappingKind)(frame[21] >> Schedule.MappingShift);
            return isSound;
        }

        private static bool ReadVersion1(byte[] frame, Crc16 crc, Schedule schedule)
        {
            int m = Wire.Get16(frame, 6);
            int command = Wire.Get16(frame, 24);
            int reflection = Wire.Get16(frame, 26);
            schedule.Allocation.Set(
                m, Wire.Get16(frame, 8), Watts(frame, 10), Watts(frame, 14), reflection / ReflectionGrid.Units);
            schedule.Shape = (MappingShape)frame[21];
            schedule.MappingScale = Wire.Get16(frame, 22) / Schedule.ScaleUnits;
            schedule.Tag = command >> Schedule.TagShift;
            return (command & SubframesMask) == m && crc.Add(Crc16.Start, command, reflection) == Wire.Get16(frame, 28);
        }

        private static bool ReadVersion2(byte[] frame, Crc16 crc, Schedule schedule)
        {
            int command = Wire.Get16(frame, 14);
            int reflection = Wire.Get16(frame, 16);
            int relayPhase = Wire.Get16(frame, 24);
            int scale = Wire.Get16(frame, 26);
            schedule.Allocation.Set(
                command & SubframesMask,
                relayPhase & SubframesMask,
                Watts(frame, 6),
                Watts(frame, 10),
                reflection / ReflectionGrid.Units);
            schedule.Shape = (MappingShape)(relayPhase >> Schedule.ShapeShift);
            schedule.MappingScale = scale / Schedule.ScaleUnits;
            schedule.Tag = (command & ~Schedule.ProbeMark) >> Schedule.TagShift;
            schedule.BitsPerSymbol = frame[21] / Schedule.RateUnits;

            int tagCrc = crc.Add(Crc16.Start, command, reflection);
            tagCrc = crc.Add(tagCrc, Wire.Get16(frame, 18), Wire.Get16(frame, 20));
            bool isProbe = (command & Schedule.ProbeMark) != 0;
            return tagCrc == Wire.Get16(frame, 22)
                && crc.Add(0, relayPhase, scale) == Wire.Get16(frame, 28)
                && isProbe == (schedule.PayloadBits == 0);
        }

        private static double Watts(byte[] frame, int at) => Wire.Get32(frame, at) / PowerGrid.UnitsPerWatt;
    }
}
