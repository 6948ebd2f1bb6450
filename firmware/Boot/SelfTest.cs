using System;
using RelayBc.Firmware.Control;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Boot
{
    /// <summary>
    /// Decides at start-up whether this runtime's arithmetic can be trusted. A slow chip passes: it paces itself.
    /// </summary>
    internal sealed class SelfTest
    {
        private const int TimedBlocks = 4;

        private readonly IClock _clock;
        private readonly IHeartbeat _heartbeat;
        private readonly Crc16 _crc;
        private readonly ScheduleWriter _writer;

        public SelfTest(IClock clock, IHeartbeat heartbeat, Crc16 crc, ScheduleWriter writer)
        {
            _clock = clock;
            _heartbeat = heartbeat;
            _crc = crc;
            _writer = writer;
        }

        /// <summary>Sets the status's self-test time, and returns what it found.</summary>
        public Fault Run(DeviceSettings settings, Status status)
        {
            try
            {
                if (!KnownAnswers.Hold(settings.Solver, _crc, _heartbeat))
                {
                    return Fault.WrongAnswer;
                }

                long worst = TimeWorstAnswer(settings);
                status.SelfTestMicroseconds = worst < int.MaxValue ? (int)worst : int.MaxValue;
                return Fault.None;
            }
            catch (Exception)
            {
                // A runtime that lacks a native method, say.
                return Fault.WrongAnswer;
            }
        }

        /// <summary>
        /// Runs a spare controller's fast path, which tells the chip's speed before a radio is connected.
        /// </summary>
        private long TimeWorstAnswer(DeviceSettings settings)
        {
            Report report = new Report { ScheduleAge = 1, OutcomeAge = 1, Delivered = true };
            _heartbeat.Beat();
            BlockController controller =
                new BlockController(settings, report, _writer, _clock, new Status(), _heartbeat);
            long worst = 0;
            for (int i = 0; i < TimedBlocks; i++)
            {
                report.RoundTripLoss = (int)(70 * Report.UnitsPerDb) + i;
                report.CascadeLoss = (int)(100 * Report.UnitsPerDb) + i;
                report.RelayLoss = (int)(60 * Report.UnitsPerDb) + i;
                report.Tag = controller.Tag.Id;
                _heartbeat.Beat();
                long started = _clock.Microseconds();
                controller.Step(elapsedBlocks: 1);
                long taken = _clock.Microseconds() - started;
                worst = taken > worst ? taken : worst;
            }

            return worst;
        }
    }
}
