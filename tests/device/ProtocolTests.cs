using RelayBc.Core.Model;
using RelayBc.Firmware.Boot;
using RelayBc.Core.Coding;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
#if NET
using Microsoft.VisualStudio.TestTools.UnitTesting;
#else
using nanoFramework.TestFramework;
#endif

namespace RelayBc.DeviceTests
{
    /// <summary>The frames here are the examples of docs/protocol.md, and never change.</summary>
    [TestClass]
    public class ProtocolTests
    {
        internal const string ReportExample = "A5 11 E8 03 E7 03 62 4E 32 63 BE 33 12 3F AE EF";
        internal const string ScheduleExample =
            "A5 19 E8 03 02 00 0E 00 06 00 C0 C4 51 01 40 20 E5 00 36 02 00 01 6A 44 0E 08 98 D9 70 F7 FC 57";
        internal const string Report2Example = "A5 21 E8 03 01 84 62 4E 32 63 BE 33 12 03 EE 61";
        internal const string Report3Example = "A5 31 E8 03 01 03 62 4E 32 63 BE 33 CA 08 23 39";
        internal const string Schedule3Example =
            "A5 39 E8 03 02 00 40 42 0F 00 D8 B8 05 00 0D 08 CC 8C D3 00 00 C5 4B 9F 07 40 00 47 EC 67 E9 B6";
        internal const string Schedule2Example =
            "A5 29 E8 03 02 00 C0 C4 51 01 40 20 E5 00 0E 08 98 D9 36 02 00 41 29 BB 06 40 6A 44 E9 D1 F2 1C";
        internal const string StatusExample =
            "A5 1A 01 00 00 01 01 04 FE FF FF FF 50 14 00 00 03 00 00 00 07 00 00 00 D4 17 00 00 34 12 64 10";

        [TestMethod]
        public void ReportMatchesItsExample()
        {
            Report report = new Report { Block = 1000 };
            Assert.IsTrue(ReportVersion1.Read(Bytes(ReportExample), report));
            Assert.AreEqual(1, report.ScheduleAge);
            Assert.AreEqual(20066, report.RoundTripLoss);
            Assert.AreEqual(25394, report.CascadeLoss);
            Assert.AreEqual(13246, report.RelayLoss);
            Assert.AreEqual(2, report.Tag);
            Assert.AreEqual(1, report.OutcomeTag);
            Assert.AreEqual(1, report.OutcomeAge);
            Assert.IsTrue(report.Delivered);

            byte[] frame = Wire.NewFrame(FrameType.Report, Wire.RequestLength);
            report.Write(frame, new Crc16());
            Assert.AreEqual(ReportExample, Hex(frame));
        }

        [TestMethod]
        public void ScheduleMatchesItsExample()
        {
            byte[] frame = ExampleSchedule(version: 1);
            Assert.AreEqual(ScheduleExample, Hex(frame));

            Schedule read = new Schedule();
            Assert.IsTrue(ScheduleReader.Read(frame, new Crc16(), read));
            Assert.AreEqual((int)MappingShape.Wide, (int)read.Shape);
            Assert.IsTrue(Numerics.IsWithin(read.Allocation.CarrierWatts, 22.136 - 1e-9, 22.136 + 1e-9));
            Assert.IsTrue(Numerics.IsWithin(read.Allocation.Reflection, 0.85 - 1.0 / 65535, 0.85));

            frame[26] ^= 1;
            Assert.IsFalse(ScheduleReader.Read(frame, new Crc16(), read), "the tag command has a CRC of its own");
        }

        [TestMethod]
        public void Version2ReportMatchesItsExample()
        {
            Report report = new Report { Block = 1000 };
            ReportVersion2.Read(Bytes(Report2Example), report);
            Assert.AreEqual(1, report.ScheduleAge);
            Assert.AreEqual(4, report.OutcomeAge);
            Assert.AreEqual(1, report.OutcomeTag);
            Assert.IsTrue(report.Delivered);
            Assert.AreEqual(20066, report.RoundTripLoss);
            Assert.AreEqual(3, report.FeedbackAge);

            byte[] frame = Wire.NewFrame(FrameType.Report, Wire.RequestLength);
            report.Write(frame, new Crc16());
            Assert.AreEqual(Report2Example, Hex(frame));
        }

        [TestMethod]
        public void Version2ScheduleMatchesItsExample()
        {
            byte[] frame = ExampleSchedule(version: 2);
            Assert.AreEqual(Schedule2Example, Hex(frame));

            Schedule read = new Schedule();
            Assert.IsTrue(ScheduleReader.Read(frame, new Crc16(), read));
            Assert.AreEqual(6, read.Allocation.RelaySubframes);
            Assert.AreEqual(2, read.Tag);
            Assert.AreEqual(65, (int)(8 * read.BitsPerSymbol));

            frame[24] ^= 1;
            Assert.IsFalse(
                ScheduleReader.Read(frame, new Crc16(), read), "the receiver's command has a CRC of its own");
        }

        [TestMethod]
        public void Version3ReportMatchesItsExample()
        {
            Report report = new Report { Block = 1000 };
            ReportVersion3.Read(Bytes(Report3Example), report);
            Assert.AreEqual(1, report.ScheduleAge);
            Assert.AreEqual(3, report.FeedbackAge);
            Assert.AreEqual(2, report.Tag);
            Assert.AreEqual(1, report.OutcomeTag);
            Assert.AreEqual(4, report.OutcomeAge);
            Assert.IsTrue(report.Outcome == Outcome.LostAtReceiver);

            byte[] frame = Wire.NewFrame(FrameType.Report, Wire.RequestLength);
            report.Write(frame, new Crc16());
            Assert.AreEqual(Report3Example, Hex(frame));
        }

        [TestMethod]
        public void Version3ScheduleMatchesItsExample()
        {
            StandingSchedule schedule = new StandingSchedule(lifetimeBlocks: 2, symbolsPerSubframe: 5);
            schedule.Replace(13, 7, 1, 0.375);
            schedule.Allocation.Reflection = 0.55;
            schedule.Mapping = MappingKind.Layered;
            schedule.Mcs = Mcs.Of(TagModulation.Qam16, codeRate: 5);
            schedule.PayloadBits = Mcs.PayloadBits(schedule.Mcs, symbols: 65);
            ScheduleWriter writer = new ScheduleWriter(new Crc16());

            // The two versions share the schedule's bytes, and must not spoil each other's.
            string version2 = Hex(writer.Write(schedule, new Report { Version = 2, Block = 1000 }, tag: 2));
            byte[] frame = writer.Write(schedule, new Report { Version = 3, Block = 1000 }, tag: 2);
            Assert.AreEqual(Schedule3Example, Hex(frame));

            Schedule read = new Schedule();
            Assert.IsTrue(ScheduleReader.Read(frame, new Crc16(), read));
            Assert.AreEqual(0x45, read.Mcs);
            Assert.IsTrue(read.Mapping == MappingKind.Layered);
            Assert.AreEqual(version2, Hex(writer.Write(schedule, new Report { Version = 2, Block = 1000 }, tag: 2)));
        }

        [TestMethod]
        public void StatusMatchesItsExample()
        {
            Status status = new Status();
            status.Read(Bytes(StatusExample));
            Assert.AreEqual(0x010000, status.FirmwareVersion);
            Assert.AreEqual((int)SolverKind.Exact, (int)status.Solver);
            Assert.AreEqual((int)Fault.ScaTooSlow, (int)status.StartUp);
            Assert.AreEqual((int)Fault.BadFrame, (int)status.LastFault);
            Assert.AreEqual(-2, status.Blocks);
            Assert.AreEqual(5200, status.WorstBlockMicroseconds);
            Assert.AreEqual(3, status.LateBlocks);
            Assert.AreEqual(7, status.BadFrames);
            Assert.AreEqual(6100, status.SelfTestMicroseconds);

            byte[] frame = Wire.NewFrame(FrameType.Status, Wire.ReplyLength);
            status.Write(frame, new Crc16());
            Assert.AreEqual(StatusExample, Hex(frame));
        }

        [TestMethod]
        public void ReaderFindsTheFrameAfterDamage()
        {
            // Noise with sync bytes in it, a frame that is cut off, and then a whole one.
            Status status = new Status();
            Playback line = new Playback(Bytes("00 A5 A5 11 FF " + ReportExample.Substring(0, 27) + ReportExample));
            FrameReader reader = new FrameReader(line, new Crc16(), Wire.RequestLength, status);
            Assert.IsTrue(reader.Next());
            Assert.AreEqual(ReportExample, Hex(reader.Frame).Substring(0, ReportExample.Length));
            Assert.IsFalse(reader.Next());
            Assert.AreEqual(1, status.BadFrames);
        }

        [TestMethod]
        public void SettingsSurviveTheCodec()
        {
            byte[] bytes = BuiltInProfile.Bytes();
            Assert.AreEqual(Hex(bytes), Hex(SettingsCodec.Encode(SettingsCodec.Decode(bytes)!)));

            // A peak power of NaN, under a good CRC.
            bytes[58] = bytes[59] = 0xFF;
            bytes[52] = 1;
            Crc32.Seal(bytes);
            Assert.IsNull(SettingsCodec.Decode(bytes));
        }

        internal static byte[] Bytes(string hex)
        {
            string[] pairs = hex.Split(' ');
            byte[] bytes = new byte[pairs.Length];
            for (int i = 0; i < pairs.Length; i++)
            {
                bytes[i] = System.Convert.ToByte(pairs[i], 16);
            }

            return bytes;
        }

        private static byte[] ExampleSchedule(int version)
        {
            StandingSchedule schedule = new StandingSchedule(lifetimeBlocks: 2, symbolsPerSubframe: 5);
            schedule.PayloadBits = 566;
            schedule.Replace(14, 6, 22.1360007, 15.0160009);
            schedule.Allocation.Reflection = 0.85;
            Report answered = new Report { Version = version, Block = 1000 };
            return new ScheduleWriter(new Crc16()).Write(schedule, answered, tag: 2);
        }

        private static string Hex(byte[] bytes)
        {
            string hex = "";
            foreach (byte value in bytes)
            {
                hex += " " + value.ToString("X2");
            }

            return hex.Trim();
        }

        private sealed class Playback : IRadioLink
        {
            private readonly byte[] _bytes;
            private int _read;

            public Playback(byte[] bytes) => _bytes = bytes;

            public int Read(byte[] buffer, int offset, int count)
            {
                count = count < _bytes.Length - _read ? count : _bytes.Length - _read;
                System.Array.Copy(_bytes, _read, buffer, offset, count);
                _read += count;
                return count;
            }

            public void Write(byte[] frame) => throw new System.NotSupportedException();
        }
    }
}
