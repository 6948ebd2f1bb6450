using System;
using RelayBc.Core.Hardware;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;

namespace RelayBc.Hal.Settings
{
    /// <summary>
    /// Settings as bytes, for the wire and for storage. The layout is in docs/service.md. Formats 2 and 3 are format 1
    /// and a <see cref="SettingsExtension"/>. The oldest format that will do is written, which older firmware takes.
    /// </summary>
    internal static class SettingsCodec
    {
        public const int MaxLength =
            ListsAt + 8 * (ReflectionGrid.MaxStates + 2 * Harvester.MaxTablePoints) + SettingsExtension.MaxLength + 4;

        /// <summary>The length of the header, which holds the wiring and comes before the numbers.</summary>
        public const int HeaderLength = 20;

        private const int Magic = 'R' | ('B' << 8);
        private const int NumbersAt = HeaderLength;
        private const int ListsAt = NumbersAt + 8 * 13;

        public static byte[] Encode(DeviceSettings s)
        {
            Harvester h = s.Harvester;
            double[] extension = SettingsExtension.Of(s);
            byte[] bytes = new byte[ListsAt + 8 * (s.ReflectionStates.Length + h.Table.Length + extension.Length) + 4];
            Wire.Put16(bytes, 0, Magic);
            bytes[2] = (byte)SettingsExtension.FormatOf(s);
            bytes[3] = (byte)s.Solver;
            bytes[4] = (byte)((s.Adaptive ? 1 : 0) | (s.RoundRobin ? 2 : 0));
            bytes[5] = (byte)s.Tags;
            Wire.Put16(bytes, 6, s.CoherenceBlocks);
            Wire.Put16(bytes, 8, s.Subframes);
            bytes[10] = (byte)h.Model;
            bytes[11] = (byte)s.ReflectionStates.Length;
            bytes[12] = (byte)(h.Table.Length / 2);
            bytes[13] = (byte)s.ReceivePin;
            bytes[14] = (byte)s.TransmitPin;
            bytes[15] = (byte)s.HeartbeatPin;
            Wire.Put32(bytes, 16, s.Baud);
            int at = PutNumbers(bytes, NumbersAt, new[]
            {
                s.BlockSeconds, s.BandwidthHz, s.NoiseWatts,
                s.AverageWatts, s.MaxWatts, s.MinWatts, s.PowerStepDb,
                s.CircuitWatts,
                h.SensitivityWatts, h.Efficiency, h.SaturationWatts, h.SteepnessPerWatt, h.MidpointWatts,
            });
            at = PutNumbers(bytes, at, s.ReflectionStates);
            at = PutNumbers(bytes, at, h.Table);
            PutNumbers(bytes, at, extension);
            Crc32.Seal(bytes);
            return bytes;
        }

        /// <summary>Returns null for bytes that are damaged, of another format, or break a rule.</summary>
        public static DeviceSettings? Decode(byte[] bytes, IHeartbeat? heartbeat = null)
        {
            if (bytes.Length < ListsAt + 4 || Wire.Get16(bytes, 0) != Magic || bytes[4] > 3
                || !Crc32.IsSealed(bytes, heartbeat))
            {
                return null;
            }

            int extensionAt = ListsAt + 8 * (bytes[11] + 2 * bytes[12]);
            int extensionBytes = bytes.Length - 4 - extensionAt;
            if (extensionBytes < 0 || extensionBytes % 8 != 0)
            {
                return null;
            }

            double[] numbers = GetNumbers(bytes, NumbersAt, 13);
            DeviceSettings settings = new DeviceSettings
            {
                Solver = (SolverKind)bytes[3],
                Adaptive = (bytes[4] & 1) != 0,
                RoundRobin = (bytes[4] & 2) != 0,
                Tags = bytes[5],
                CoherenceBlocks = Wire.Get16(bytes, 6),
                Subframes = Wire.Get16(bytes, 8),
                ReceivePin = bytes[13],
                TransmitPin = bytes[14],
                HeartbeatPin = bytes[15],
                Baud = Wire.Get32(bytes, 16),
                BlockSeconds = numbers[0],
                BandwidthHz = numbers[1],
                NoiseWatts = numbers[2],
                AverageWatts = numbers[3],
                MaxWatts = numbers[4],
                MinWatts = numbers[5],
                PowerStepDb = numbers[6],
                CircuitWatts = numbers[7],
                ReflectionStates = GetNumbers(bytes, ListsAt, bytes[11]),
                Harvester = new Harvester
                {
                    Model = (HarvesterModel)bytes[10],
                    SensitivityWatts = numbers[8],
                    Efficiency = numbers[9],
                    SaturationWatts = numbers[10],
                    SteepnessPerWatt = numbers[11],
                    MidpointWatts = numbers[12],
                    Table = GetNumbers(bytes, ListsAt + 8 * bytes[11], 2 * bytes[12]),
                },
            };
            heartbeat?.Beat();
            double[] extension = GetNumbers(bytes, extensionAt, extensionBytes / 8);
            bool understood = SettingsExtension.Apply(format: bytes[2], extension, settings);
            return understood && SettingsRules.FindProblem(settings, heartbeat) == null ? settings : null;
        }

        /// <summary>The heartbeat pin in a header, unchecked; or −1 if the bytes are not a header.</summary>
        public static int HeartbeatPinOf(byte[] bytes)
            => bytes.Length >= HeaderLength && Wire.Get16(bytes, 0) == Magic ? bytes[15] : -1;

        /// <summary>The <see cref="Status.SettingsId"/> of encoded settings.</summary>
        public static int IdOf(byte[] bytes) => Wire.Get16(bytes, bytes.Length - 4);

        private static int PutNumbers(byte[] bytes, int at, double[] numbers)
        {
            foreach (double number in numbers)
            {
                Array.Copy(BitConverter.GetBytes(number), 0, bytes, at, 8);
                at += 8;
            }

            return at;
        }

        private static double[] GetNumbers(byte[] bytes, int at, int count)
        {
            double[] numbers = new double[count];
            for (int i = 0; i < count; i++)
            {
                numbers[i] = BitConverter.ToDouble(bytes, at + 8 * i);
            }

            return numbers;
        }
    }
}
