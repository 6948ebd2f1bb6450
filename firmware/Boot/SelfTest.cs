using System;
using RelayBc.Core;
using RelayBc.Hal;

namespace RelayBc.Firmware
{
    /// <summary>Decides at start-up which solver this chip can be trusted with, if any.</summary>
    internal sealed class SelfTest
    {
        // The timed channels are hard ones, not the hardest, and reading a report is not timed.
        private const double Headroom = 1.3;

        private const int TimedChannels = 12;

        private readonly IClock _clock;
        private readonly IHeartbeat _heartbeat;
        private readonly Crc16 _crc;

        public SelfTest(IClock clock, IHeartbeat heartbeat, Crc16 crc)
        {
            _clock = clock;
            _heartbeat = heartbeat;
            _crc = crc;
        }

        /// <summary>Sets the status's solver and self-test time, and returns what it found.</summary>
        public Fault Run(DeviceSettings settings, Status status)
        {
            Fault fault = Try(settings, settings.Solver, status);
            if (fault != Fault.NothingFits || settings.Solver == SolverKind.Exact)
            {
                return fault;
            }

            fault = Try(settings, SolverKind.Exact, status);
            return fault == Fault.None ? Fault.ScaTooSlow : fault;
        }

        private Fault Try(DeviceSettings settings, SolverKind kind, Status status)
        {
            ISolver solver = SolverFactory.Create(kind);
            status.Solver = kind;
            long worst;
            try
            {
                if (!KnownAnswers.Hold(solver, kind, _crc, _heartbeat))
                {
                    return Fault.WrongAnswer;
                }

                worst = TimeWorstBlock(settings, solver);
            }
            catch (Exception)
            {
                // A runtime that lacks a native method, say.
                return Fault.WrongAnswer;
            }

            status.SelfTestMicroseconds = worst < int.MaxValue ? (int)worst : int.MaxValue;

            // Each tag is solved for once in a coherence block, and at most one in each block.
            int solves = settings.Tags < settings.CoherenceBlocks ? settings.Tags : settings.CoherenceBlocks;
            return solves * worst * Headroom <= settings.CoherenceMicroseconds ? Fault.None : Fault.NothingFits;
        }

        /// <summary>Runs a spare controller on channels that take the solvers' long paths, scaled to this profile.</summary>
        private long TimeWorstBlock(DeviceSettings settings, ISolver solver)
        {
            BlockController controller = new BlockController(settings, solver, new Status());
            byte[] frame = Wire.NewFrame(FrameType.Schedule, Wire.ReplyLength);
            Report report = new Report { Flags = Report.OnAir | Report.AllGainsValid };
            double gainToWakeAtPeak = (settings.Harvester.InputFor(settings.CircuitWatts) + 1e-9) / settings.MaxWatts;
            long worst = 0;
            for (int i = 0; i < TimedChannels; i++)
            {
                // The tag has 5, 11 or 17 dB to spare; the receiver hears it 30 dB below the HAP, and the HAP 3 to 48 dB above that.
                double roundTripDb = -2 * (Math.Log(gainToWakeAtPeak) / Numerics.NatsPerDb + 5 + 6 * (i % 3));
                report.RoundTripLoss = LossCode(roundTripDb);
                report.CascadeLoss = LossCode(roundTripDb + 30);
                report.RelayLoss = LossCode(roundTripDb + 27 - 15 * (i / 3));
                report.Tag = i % settings.Tags;
                _heartbeat.Beat();
                long started = _clock.Microseconds();
                controller.Step(report, settings.CoherenceBlocks + TagPicker.MaxWait);
                controller.Schedule.Write(frame, _crc);
                long taken = _clock.Microseconds() - started;
                worst = taken > worst ? taken : worst;
            }

            return worst;
        }

        private static int LossCode(double lossDb) => (int)(Numerics.Clamp(lossDb, 1, 250) * Report.UnitsPerDb);
    }
}
