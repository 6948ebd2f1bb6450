using RelayBc.Hal.Board;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.LinkControl
{
    /// <summary>
    /// Keeps the transmitter to bursts with rests between them. No schedule's lifetime reaches past its burst, so the
    /// rest comes whatever happens to the frames or to the controller. The radio's counter can jump or start again, so
    /// a burst ends when either it or the clock says so, and a rest only when both do.
    /// </summary>
    internal sealed class AirtimeGuard
    {
        private readonly int _burstBlocks;
        private readonly int _restBlocks;
        private readonly double _blockMicroseconds;
        private readonly IClock _clock;
        private double _burstEnds;
        private double _burstEndsByClock;
        private double _restEnds;
        private double _restEndsByClock;

        /// <summary>
        /// It starts with a rest, as it cannot know what was sent before a reset, or is still on air.
        /// </summary>
        public AirtimeGuard(DeviceSettings settings, IClock clock)
        {
            _burstBlocks = settings.Air.BurstBlocks(settings.BlockSeconds);
            _restBlocks = settings.Air.RestBlocks(settings.BlockSeconds);
            _blockMicroseconds = 1e6 * settings.BlockSeconds;
            _clock = clock;
            int stillOnAir = _burstBlocks < settings.LifetimeBlocks ? _burstBlocks : settings.LifetimeBlocks;
            _restEndsByClock = clock.Microseconds() + (stillOnAir + _restBlocks) * _blockMicroseconds;
        }

        /// <summary>The length of a whole rest.</summary>
        public double RestSeconds => _restBlocks * _blockMicroseconds / 1e6;

        /// <summary>Until the next burst may start; not above zero if it may now.</summary>
        public double SecondsToNextBurst => (_restEndsByClock - _clock.Microseconds()) / 1e6;

        /// <summary>How many blocks may be on air after the one whose report is being answered.</summary>
        public int BlocksLeft(double now)
        {
            double time = _clock.Microseconds();
            if (now >= _restEnds && time >= _restEndsByClock)
            {
                _burstEnds = now + _burstBlocks;
                _burstEndsByClock = time + _burstBlocks * _blockMicroseconds;
                _restEnds = _burstEnds + _restBlocks;
                _restEndsByClock = _burstEndsByClock + _restBlocks * _blockMicroseconds;
            }

            // Reports are read a little early or late, so the clock's count is rounded to the nearest block.
            double byCounter = _burstEnds - now;
            double byClock = (_burstEndsByClock - time) / _blockMicroseconds + 0.5;
            double left = byCounter < byClock ? byCounter : byClock;
            return left > 0 ? (int)left : 0;
        }
    }
}
