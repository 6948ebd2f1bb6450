using System;
using RelayBc.Core;
using RelayBc.Core.Coding;
using RelayBc.Core.Model;
using RelayBc.Firmware.Boot;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.DeviceTests
{
    /// <summary>
    /// A board and its radio, in memory and in the device's subset, with the real application between them.
    /// The channel wanders by integer arithmetic, so it is the same on every runtime. All tags share it.
    /// In version 3 of the protocol the profile has a modem, whose blocks are judged by the bound.
    /// </summary>
    internal sealed class BenchBoard : IRadioLink, IClock, IHeartbeat, ISettingsSlots
    {
        public Application Application;
        public readonly Schedule OnAir = new Schedule();
        public readonly Report Report = new Report();

        /// <summary>A running hash of every byte of every schedule.</summary>
        public int Digest;

        /// <summary>As the application last told it.</summary>
        public readonly Health Health = new Health();

        public int DeliveredBits;
        public int LimitsBroken;

        private readonly byte[]?[] _slots = new byte[2][];
        private readonly Crc16 _crc = new Crc16();
        private readonly byte[] _frame = Wire.NewFrame(FrameType.Report, Wire.RequestLength);
        private readonly Link _truth;
        private readonly double _tagInputWatts;

        // The one-way losses of the built-in profile's geometry, in 1/256 dB, and how far each has wandered.
        private readonly int[] _meanLoss = { 17100, 9790, 15540 };
        private readonly int[] _wander = new int[3];
        private int _unread;
        private int _random = 1;
        private bool _judged;
        private bool _delivered;
        private long _microseconds;
        private int _outcomeTag;

        public BenchBoard(
            SolverKind solver, int coherenceBlocks, int tags = 1, int protocol = 2, bool restricted = false)
        {
            DeviceSettings settings = SettingsCodec.Decode(BuiltInProfile.Bytes())!;
            settings.Solver = solver;
            settings.CoherenceBlocks = coherenceBlocks;
            settings.Tags = tags;
            if (restricted)
            {
                settings.Rates = new[] { 1, 8.4, 2, 11.4, 4, 18.2 };
                settings.JointDecoding = true;
                settings.Air.MaxOnSeconds = 0.4;
                settings.WakeSeconds = 0.001;
            }

            if (protocol == 3)
            {
                settings.Modulations = Mcs.FlagOf(TagModulation.Qpsk) + Mcs.FlagOf(TagModulation.Qam16);
                settings.RelayMapping = MappingKind.Layered;
            }

            _truth = settings.NewLink();
            _tagInputWatts = settings.Harvester.InputFor(settings.CircuitWatts);
            new SettingsStore(this).Save(SettingsCodec.Encode(settings));

            // The counter wraps early in the run.
            Report.Block = 65000;
            Report.Version = protocol;
            Application = new Application(this, this, this, this);
            Application.Start();
        }

        /// <summary>
        /// Runs one block and leaves its report to be read. Of each 250, twelve have a dark tag and six a fault.
        /// </summary>
        public void RunRadio()
        {
            int block = Report.Block = (Report.Block + 1) & 0xFFFF;
            int phase = block % 250;
            int sd = Loss(0);
            int sr = Loss(1) + (phase < 12 ? 5000 : 0);
            int rd = Loss(2);
            _truth.SetChannel(Gain(sd), Gain(sr), Gain(rd), _tagInputWatts);

            int scheduleAge = (block - OnAir.Answers) & 0xFFFF;
            bool sending = OnAir.Allocation.CarrierSubframes > 0 && scheduleAge <= OnAir.Lifetime;
            Violation violation = Guard.Check(_truth, OnAir.Allocation);
            LimitsBroken += violation == Violation.None || violation == Violation.TagEnergy ? 0 : 1;
            bool awake = sending && violation == Violation.None;
            bool delivered = awake && OnAir.PayloadBits <= Throughput.Bits(_truth, OnAir.Allocation);
            DeliveredBits += delivered ? OnAir.PayloadBits : 0;

            Report.ScheduleAge = sending ? scheduleAge : 0;
            Report.RoundTripLoss = !awake || phase == 100 ? Report.NoLoss : phase == 110 ? 1 : 2 * sr + Random(400);
            Report.CascadeLoss = awake ? sr + sd + Random(400) : Report.NoLoss;
            Report.RelayLoss = !sending ? Report.NoLoss : phase == 120 ? 65535 : rd + Random(400);
            Report.Tag = phase == 130 ? 9 : OnAir.Tag;
            Report.OutcomeAge = _judged ? 1 : 0;
            Report.OutcomeTag = _outcomeTag;
            Report.Delivered = _delivered;
            _outcomeTag = OnAir.Tag;
            _judged = awake && OnAir.PayloadBits > 0;
            _delivered = delivered;
            _microseconds += 10000;
            Report.Write(_frame, _crc);
            _frame[7] ^= (byte)(phase == 140 ? 4 : 0);
            _unread = phase == 150 ? 5 : _frame.Length;
        }

        /// <summary>A run that the device and the desktop must agree on.</summary>
        public static BenchBoard Soaked(SolverKind solver, int tags)
        {
            bool exact = solver == SolverKind.Exact;
            BenchBoard board = new BenchBoard(solver, exact ? 1 : 4, tags, protocol: exact && tags == 1 ? 1 : 2);
            board.Run(1500);
            return board;
        }

        /// <summary>The same with a modem.</summary>
        public static BenchBoard SoakedWithModem()
        {
            BenchBoard board = new BenchBoard(SolverKind.Sca, coherenceBlocks: 4, protocol: 3);
            board.Run(1500);
            return board;
        }

        public string DigestLine()
        {
            string solver = Application.Status.Solver == SolverKind.Exact ? "exact" : "sca";
            return "digest of " + solver + ": " + Digest.ToString();
        }

        public void Run(int blocks)
        {
            for (int i = 0; i < blocks; i++)
            {
                RunRadio();
                PollUntilIdle();
            }
        }

        public void Ask(FrameType request)
        {
            _frame[1] = (byte)request;
            _frame[2] = 0;
            _frame[3] = 0;
            _crc.Seal(_frame);
            _unread = _frame.Length;
            PollUntilIdle();
        }

        public int Read(byte[] buffer, int offset, int count)
        {
            count = count < _unread ? count : _unread;
            Array.Copy(_frame, _frame.Length - _unread, buffer, offset, count);
            _unread -= count;
            return count;
        }

        public void Write(byte[] frame)
        {
            if (frame[1] == (byte)FrameType.Health)
            {
                Health.Read(frame);
            }

            if (frame[1] == (byte)FrameType.Schedule || frame[1] == (byte)FrameType.Schedule2
                || frame[1] == (byte)FrameType.Schedule3)
            {
                LimitsBroken += ScheduleReader.Read(frame, _crc, OnAir) ? 0 : 1;
                foreach (byte value in frame)
                {
                    Digest = (Digest * 31 + value) & 0xFFFFFF;
                }
            }
        }

        public long Microseconds() => _microseconds;

        public void Beat()
        {
        }

        public byte[]? Read(int slot) => _slots[slot];

        public void Write(int slot, byte[] bytes) => _slots[slot] = bytes;

        private static double Gain(int loss) => Math.Exp(-loss / Report.UnitsPerDb * Numerics.NatsPerDb);

        private void PollUntilIdle()
        {
            while (Application.Poll())
            {
            }
        }

        private int Loss(int link) => _meanLoss[link] + (_wander[link] += Random(60) - _wander[link] / 100);

        /// <summary>From −reach to reach.</summary>
        private int Random(int reach)
        {
            _random = (_random * 171) % 30269;
            return _random % (2 * reach + 1) - reach;
        }
    }
}
