using RelayBc.Core;
using RelayBc.Core.Hardware;
using RelayBc.Hal.Board;

namespace RelayBc.Hal.Protocol
{
    /// <summary>Puts schedules into frames. Every value is rounded down. docs/protocol.md has the bytes.</summary>
    /// <remarks>
    /// From block to block only the sequence number, β and the payload change. So a frame is laid out once for each
    /// plan, and those fields are stamped into it, with their effect on its CRC. A command that ends in its own CRC has
    /// the same effect whatever it says. </remarks>
    internal sealed class ScheduleWriter
    {
        private const int SequenceAt = 2;
        private const int LifetimeAt = 4;
        private const int PayloadAt = 18;
        private const int CommandAt1 = 24;
        private const int CommandAt2 = 14;
        private const int CrcAt = 30;

        // A value that is already a whole number of units must not fall to the one below.
        private const double Nudge = 1e-4;

        private readonly Crc16 _crc;
        private readonly ushort[] _sequenceLow;
        private readonly ushort[] _sequenceHigh;
        private readonly ushort[] _payloadLow;
        private readonly ushort[] _payloadMiddle;
        private readonly ushort[] _payloadHigh;

        // The effect of each value of each four bits of the lifetime.
        private readonly ushort[] _lifetimeNibbles = new ushort[64];

        // Versions 2 and 3 share a layout. This is what the one type in place of the other does to the frame's CRC.
        private readonly int _version3Effect;

        public ScheduleWriter(Crc16 crc, IHeartbeat? heartbeat = null)
        {
            _crc = crc;
            _sequenceLow = EffectsAt(SequenceAt, heartbeat);
            _sequenceHigh = EffectsAt(SequenceAt + 1, heartbeat);
            _payloadLow = EffectsAt(PayloadAt, heartbeat);
            _payloadMiddle = EffectsAt(PayloadAt + 1, heartbeat);
            _payloadHigh = EffectsAt(PayloadAt + 2, heartbeat);
            _version3Effect = EffectsAt(1, heartbeat)[(int)FrameType.Schedule2 ^ (int)FrameType.Schedule3];
            for (int at = 0; at < 2; at++)
            {
                ushort[] effects = EffectsAt(LifetimeAt + at, heartbeat);
                for (int nibble = 0; nibble < 16; nibble++)
                {
                    _lifetimeNibbles[32 * at + nibble] = effects[nibble];
                    _lifetimeNibbles[32 * at + 16 + nibble] = effects[nibble << 4];
                }
            }
        }

        /// <summary>
        /// Returns the schedule's frame for a tag, as the answer to a report and in that report's version.
        /// </summary>
        public byte[] Write(StandingSchedule schedule, Report answered, int tag)
        {
            bool isVersion1 = answered.Version == 1;
            ScheduleFrame frame = isVersion1 ? schedule.Version1 : schedule.Version2;
            if (frame.Lifetime != schedule.Lifetime)
            {
                StampLifetime(schedule, frame, answered.Version);
            }

            int payload = schedule.PayloadBits;
            int addressing = schedule.Allocation.CarrierSubframes | (tag << Schedule.TagShift);
            int reflection = (int)(schedule.Allocation.Reflection * ReflectionGrid.Units + Nudge);
            if (payload == 0 && !isVersion1)
            {
                addressing |= Schedule.ProbeMark;
            }

            if (reflection != frame.Reflection || addressing != frame.Addressing)
            {
                StampCommand(frame, isVersion1, addressing, reflection);
            }

            byte[] bytes = frame.Bytes;
            bytes[SequenceAt] = (byte)answered.Block;
            bytes[SequenceAt + 1] = (byte)(answered.Block >> 8);
            bytes[PayloadAt] = (byte)payload;
            bytes[PayloadAt + 1] = (byte)(payload >> 8);
            bytes[PayloadAt + 2] = (byte)(payload >> 16);
            int crc = frame.StandingCrc ^ _sequenceLow[bytes[SequenceAt]] ^ _sequenceHigh[bytes[SequenceAt + 1]];
            if (isVersion1)
            {
                crc ^= _payloadLow[(byte)payload] ^ _payloadMiddle[bytes[PayloadAt + 1]] ^ _payloadHigh[payload >> 16];
            }
            else
            {
                // Here the payload and the rate are part of the tag's command.
                int rate;
                if (answered.Version == 2)
                {
                    double eighths = Schedule.RateUnits * payload / schedule.Symbols;
                    rate = eighths < byte.MaxValue ? (int)(eighths + (1 - Nudge)) : byte.MaxValue;
                    bytes[1] = (byte)FrameType.Schedule2;
                }
                else
                {
                    rate = schedule.Mcs | ((int)schedule.Mapping << Schedule.MappingShift);
                    bytes[1] = (byte)FrameType.Schedule3;
                    crc ^= _version3Effect;
                }

                bytes[PayloadAt + 3] = (byte)rate;
                int commandCrc = _crc.Add(frame.CommandCrc, (ushort)payload, (payload >> 16) | (rate << 8));
                bytes[PayloadAt + 4] = (byte)commandCrc;
                bytes[PayloadAt + 5] = (byte)(commandCrc >> 8);
            }

            // Calls to Wire here would cost 20 instructions more.
            bytes[CrcAt] = (byte)crc;
            bytes[CrcAt + 1] = (byte)(crc >> 8);
            return bytes;
        }

        /// <summary>Lays a schedule out if its split or powers have changed. Returns whether they had.</summary>
        public bool LayOutIfStale(StandingSchedule schedule, int version)
        {
            bool isStale = (version == 1 ? schedule.Version1 : schedule.Version2).Lifetime == ScheduleFrame.Stale;
            if (isStale)
            {
                LayOut(schedule, version);
            }

            return isStale;
        }

        /// <summary>Readies a frame ahead of time. Otherwise the first report that it answers waits for that.</summary>
        public void LayOut(StandingSchedule schedule, int version)
        {
            ScheduleFrame frame = version == 1 ? schedule.Version1 : schedule.Version2;
            byte[] bytes = frame.Bytes;
            Wire.Put16(bytes, SequenceAt, 0);
            Wire.Put16(bytes, LifetimeAt, schedule.Lifetime);
            Wire.Put32(bytes, PayloadAt, 0);
            WritePlan(schedule.Allocation, bytes, version);
            StampCommand(frame, version == 1, addressing: 0, reflection: 0);
            if (version > 1)
            {
                bytes[1] = (byte)FrameType.Schedule2;
                Wire.Put16(bytes, PayloadAt + 4, _crc.Add(frame.CommandCrc, 0, 0));
            }

            _crc.Seal(bytes);
            frame.StandingCrc = Wire.Get16(bytes, CrcAt);
            frame.Lifetime = schedule.Lifetime;
        }

        private static ushort[] EffectsAt(int at, IHeartbeat? heartbeat)
        {
            heartbeat?.Beat();
            return Crc16.Effects(bytesAfter: CrcAt - 1 - at);
        }

        /// <summary>
        /// A burst shortens the lifetime in every block, and laying out anew would cost 500 instructions.
        /// </summary>
        private void StampLifetime(StandingSchedule schedule, ScheduleFrame frame, int version)
        {
            if (frame.Lifetime == ScheduleFrame.Stale)
            {
                LayOut(schedule, version);
                return;
            }

            int change = frame.Lifetime ^ schedule.Lifetime;
            ushort[] effects = _lifetimeNibbles;
            frame.StandingCrc ^= effects[change & 15] ^ effects[16 + ((change >> 4) & 15)]
                ^ effects[32 + ((change >> 8) & 15)] ^ effects[48 + (change >> 12)];
            frame.Lifetime = schedule.Lifetime;
            Wire.Put16(frame.Bytes, LifetimeAt, schedule.Lifetime);
        }

        private void StampCommand(ScheduleFrame frame, bool isVersion1, int addressing, int reflection)
        {
            int at = isVersion1 ? CommandAt1 : CommandAt2;
            frame.Addressing = addressing;
            frame.Reflection = reflection;
            frame.CommandCrc = _crc.Add(Crc16.Start, addressing, reflection);
            Wire.Put16(frame.Bytes, at, addressing);
            Wire.Put16(frame.Bytes, at + 2, reflection);
            if (isVersion1)
            {
                Wire.Put16(frame.Bytes, at + 4, frame.CommandCrc);
            }
        }

        private void WritePlan(Allocation plan, byte[] bytes, int version)
        {
            int m = plan.CarrierSubframes;
            int n = plan.RelaySubframes;
            int carrier = (int)(plan.CarrierWatts * PowerGrid.UnitsPerWatt + Nudge);
            int relay = (int)(plan.RelayWatts * PowerGrid.UnitsPerWatt + Nudge);
            MappingShape shape = relay == 0 ? MappingShape.None : m >= n ? MappingShape.Wide : MappingShape.Tall;

            // The 0.01 covers a square root taken in single precision.
            int scale = relay == 0 ? 0 : (int)((Schedule.ScaleUnits - 0.01) * LinearMapping.Scale(m));
            if (version == 1)
            {
                Wire.Put16(bytes, 6, m);
                Wire.Put16(bytes, 8, n);
                Wire.Put32(bytes, 10, carrier);
                Wire.Put32(bytes, 14, relay);
                bytes[21] = (byte)shape;
                Wire.Put16(bytes, 22, scale);
            }
            else
            {
                // The receiver's command starts with the tag's, after which a CRC stands at zero.
                int relayPhase = n | ((int)shape << Schedule.ShapeShift);
                Wire.Put32(bytes, 6, carrier);
                Wire.Put32(bytes, 10, relay);
                Wire.Put16(bytes, 24, relayPhase);
                Wire.Put16(bytes, 26, scale);
                Wire.Put16(bytes, 28, _crc.Add(0, relayPhase, scale));
            }
        }
    }
}
