using System;
using RelayBc.Core;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;
using RelayBc.Core.Tracking;
using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Estimation;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Tags
{
    /// <summary>
    /// Gives the channel to plan for: a tag's estimates, less its margins. A margin is a few deviations, which cover
    /// chance, and an offset, which covers the rest. The equations are numbered as in docs/controller.md.
    /// </summary>
    internal sealed class ChannelPredictor
    {
        /// <summary>The Pwake of the last prediction, before it was held to what the carrier can give.</summary>
        public double WantedWakeWatts;

        private const double RateDeviations = 2.2;
        private const double EnergyDeviations = 2.6;

        // An extra margin below this is not worth taking off a minor direct link.
        private const double MaxIgnoredDb = 5;
        private const double ToExponent = -Numerics.NatsPerDb;

        private readonly ChannelEstimator _estimates;
        private readonly RelayDistortion _distortion = new RelayDistortion();
        private readonly OuterLoop _hapOffset;
        private readonly OuterLoop _receiverOffset;
        private readonly OuterLoop _energyOffset;
        private readonly double _tagInputWatts;
        private readonly double _snrPerGain;
        private readonly double _relaySnrPerGain;

        // The most that the strongest carrier can leave a tag that is heard.
        private readonly double _mostWakeWatts;

        // The loss of r as it was last predicted, before the offset.
        private double _relayDb;

        // The prediction of a minor direct link stands until its next measurement, up to an offset.
        private double _cascadeSnr;
        private double _cascadeUpToDb;
        private double _cascadeMeasuredAt;

        public ChannelPredictor(
            ChannelEstimator estimates,
            RateAdaptation rate,
            EnergyAdaptation energy,
            DeviceSettings settings,
            HardwareSteps hardware,
            double tagInputWatts)
        {
            _estimates = estimates;
            _hapOffset = rate.Hap;
            _receiverOffset = rate.Receiver;
            _energyOffset = energy.Offset;
            _tagInputWatts = tagInputWatts * (1 + 1e-5);
            _mostWakeWatts = (1 - hardware.Reflections.Faintest) * hardware.StrongestCarrier * (1 - 1e-9);
            _snrPerGain = 1 / (settings.NoiseWatts * Math.Exp(settings.CodeGapDb * Numerics.NatsPerDb));
            _relaySnrPerGain = Schedule.WorstMappingPower(settings.Subframes) * _snrPerGain;
        }

        /// <summary>Sets a link to the channel of a block, with extra margins for the rate and the energy.</summary>
        /// <param name="link">Its SNR per watt of P1 holds only at that P1, if the relay distorts.</param>
        /// <param name="at">The block.</param>
        /// <param name="relayWatts">P1.</param>
        /// <param name="rateDb">Added to the offsets of both hops.</param>
        /// <param name="energyDb">Added to the energy's.</param>
        public void Predict(Link link, double at, double relayWatts, double rateDb, double energyDb)
        {
            // (T7)
            ChannelEstimator estimates = _estimates;
            LossTracker roundTrip = estimates.RoundTrip;
            double deviationDb = roundTrip.DeviationDb(at);
            double receiverDb = _receiverOffset.SentDb + rateDb;
            double roundTripDb = roundTrip.LossDb + RateDeviations * deviationDb + _hapOffset.SentDb + rateDb;
            link.TagToHapSnr = Math.Exp(ToExponent * roundTripDb) * _snrPerGain;
            _relayDb = estimates.Relay.LossDb + RateDeviations * estimates.Relay.DeviationDb(at);
            link.HapToReceiverSnr = Math.Exp(ToExponent * (_relayDb + receiverDb)) * _relaySnrPerGain;
            if (_distortion.PerWatt > 0)
            {
                link.HapToReceiverSnr /= Impairment(relayWatts);
            }

            bool isMinor = estimates.CascadeStride > 1;
            link.TagToReceiverSnr =
                isMinor && estimates.Cascade.MeasuredAt == _cascadeMeasuredAt && receiverDb < _cascadeUpToDb
                    ? _cascadeSnr
                    : PredictCascade(at, receiverDb, keeps: isMinor && rateDb == 0);

            // (T8) Pwake = (Pc/η)/g, and g is half of the round trip. A tag that answers is lit, whatever the estimate
            // says.
            double oneWayDb = 0.5 * (roundTrip.LossDb + EnergyDeviations * deviationDb) + _energyOffset.SentDb;
            double wakeWatts = WantedWakeWatts = _tagInputWatts * Math.Exp(Numerics.NatsPerDb * (oneWayDb + energyDb));
            link.WakeWatts = wakeWatts < _mostWakeWatts ? wakeWatts : _mostWakeWatts;
        }

        /// <summary>Changes the last prediction from one P1 to another.</summary>
        public void ChangeRelayWatts(Link link, double fromWatts, double toWatts)
        {
            if (_distortion.PerWatt > 0)
            {
                link.HapToReceiverSnr *= Impairment(fromWatts) / Impairment(toWatts);
            }
        }

        /// <summary>Makes the next prediction take up the offsets as they are now.</summary>
        /// <param name="relayWatts">The P1 of the last prediction, or zero if that was no usual one.</param>
        public void Refresh(double relayWatts)
        {
            _cascadeMeasuredAt = 0;
            double receivedWatts = Math.Exp(ToExponent * _relayDb) * relayWatts;
            _distortion.Update(_hapOffset.Db, _receiverOffset.Db, receivedWatts);
        }

        /// <summary>The divisor of (T11).</summary>
        private double Impairment(double relayWatts)
            => _distortion.NoiseShare + _distortion.PerWatt * Math.Exp(ToExponent * _relayDb) * relayWatts;

        private double PredictCascade(double at, double offsetDb, bool keeps)
        {
            // (T7)
            LossTracker cascade = _estimates.Cascade;
            double deviationDb = cascade.DeviationDb(at + 0.5 * (_estimates.CascadeStride - 1));
            double cascadeDb = cascade.LossDb + RateDeviations * deviationDb + offsetDb;
            double snr = Math.Exp(ToExponent * cascadeDb) * _snrPerGain;
            if (keeps)
            {
                _cascadeSnr = snr;
                _cascadeUpToDb = offsetDb + MaxIgnoredDb;
                _cascadeMeasuredAt = cascade.MeasuredAt;
            }

            return snr;
        }
    }
}
