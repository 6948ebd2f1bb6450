using RelayBc.Core.Model;
using RelayBc.Core.Tracking;

namespace RelayBc.Firmware.Estimation
{
    /// <summary>
    /// A version 1 radio repeats the receiver's last feedback and cannot say so. Measurements are noisy, so a gain that
    /// is the same as before, to 1/256 dB, is taken for a repeat.
    /// </summary>
    internal sealed class RepeatFilter
    {
        // A gain that never changes, such as a configured one, is believed once in so many reports.
        private const int MaxRepeats = 128;

        private int _loss;
        private int _repeats;
        private double _roundTripDb;
        private double _seenAt;

        /// <param name="loss">As reported.</param>
        /// <param name="roundTrip">The HAP's own measurement, which is never a repeat.</param>
        public bool IsRepeat(int loss, LossTracker roundTrip)
        {
            if (loss != _loss)
            {
                _loss = loss;
                _repeats = 0;
                return false;
            }

            // If that stands still too, the radio has no noise and the channel is at rest.
            double movedDb = roundTrip.LossDb - _roundTripDb;
            bool atRest = Numerics.IsWithin(movedDb, -1e-6, 1e-6) && roundTrip.MeasuredAt > _seenAt;
            _roundTripDb = roundTrip.LossDb;
            _seenAt = roundTrip.MeasuredAt;
            _repeats = (_repeats + 1) % MaxRepeats;
            return !atRest && _repeats > 0;
        }
    }
}
