using RelayBc.Hal;

namespace RelayBc.Firmware
{
    /// <summary>The block path: bytes in, the newest report to the controller, bytes out. Nothing that it reaches allocates or throws.</summary>
    internal sealed class BlockLoop
    {
        private const int HeartbeatMicroseconds = 50000;

        private readonly IRadioLink _link;
        private readonly IClock _clock;
        private readonly IHeartbeat _heartbeat;
        private readonly Crc16 _crc;
        private readonly Status _status;
        private readonly ServicePort _service;
        private readonly FrameReader _reader;
        private readonly Report _report = new Report();
        private readonly byte[] _scheduleFrame = Wire.NewFrame(FrameType.Schedule, Wire.ReplyLength);
        private BlockController? _controller;
        private long _deadlineMicroseconds;
        private long _lastBeat;

        // Blocks from the last report that was answered to the one in _report. Zero if there is none to answer.
        private int _elapsedBlocks;

        public BlockLoop(IRadioLink link, IClock clock, IHeartbeat heartbeat, Crc16 crc, Status status, ServicePort service)
        {
            _link = link;
            _clock = clock;
            _heartbeat = heartbeat;
            _crc = crc;
            _status = status;
            _service = service;
            _reader = new FrameReader(link, crc, Wire.RequestLength);
            _report.Block = -1;
        }

        /// <summary>Turns the transmitter off, and leaves reports unanswered.</summary>
        public void Stop()
        {
            _controller = null;
            new Schedule().Write(_scheduleFrame, _crc);
            _link.Write(_scheduleFrame);
        }

        public void Start(BlockController controller, long deadlineMicroseconds)
        {
            _controller = controller;
            _deadlineMicroseconds = deadlineMicroseconds;
        }

        /// <summary>Handles what has arrived, and never waits.</summary>
        public void Poll()
        {
            long started = _clock.Microseconds();
            if (started - _lastBeat >= HeartbeatMicroseconds)
            {
                _lastBeat = started;
                _heartbeat.Beat();
            }

            if (_reader.Fill())
            {
                ReadFrames();
            }

            // In a backlog only the newest report is worth a solve.
            if (_elapsedBlocks > 0 && !_reader.Behind)
            {
                Answer(started);
            }
        }

        private void ReadFrames()
        {
            FrameReader reader = _reader;
            byte[] bytes = reader.Buffer;
            for (int at = reader.Next(); at >= 0; at = reader.Next())
            {
                if (bytes[at + 1] != (byte)FrameType.Report)
                {
                    _service.Handle(bytes, at);
                    continue;
                }

                // A report that is not newer is a repeat or out of order, unless the radio is silent: then it may have rebooted.
                int ahead = (short)((bytes[at + 2] | (bytes[at + 3] << 8)) - _report.Block);
                if (ahead > 0 || (bytes[at + 13] & Report.OnAir) == 0)
                {
                    _report.Read(bytes, at);
                    _elapsedBlocks += ahead > 0 ? ahead : 1;
                }
            }

            if (reader.BadFrames != _status.BadFrames)
            {
                _status.BadFrames = reader.BadFrames;
                _status.LastFault = Fault.BadFrame;
            }
        }

        private void Answer(long started)
        {
            BlockController? controller = _controller;
            int elapsedBlocks = _elapsedBlocks;
            _elapsedBlocks = 0;
            if (controller == null)
            {
                return;
            }

            if (controller.Step(_report, elapsedBlocks))
            {
                controller.Schedule.Write(_scheduleFrame, _crc);
                _link.Write(_scheduleFrame);
            }

            Status status = _status;
            long taken = _clock.Microseconds() - started;
            status.Blocks++;
            if (taken > status.WorstBlockMicroseconds)
            {
                status.WorstBlockMicroseconds = taken < int.MaxValue ? (int)taken : int.MaxValue;
            }

            if (taken > _deadlineMicroseconds)
            {
                status.LateBlocks++;
                status.LastFault = Fault.LateBlock;
            }
        }
    }
}
