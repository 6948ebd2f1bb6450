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
        /// <summary>The most that the strongest carrier can leave a tag that is heard.</summary>
        public readonly double MostWakeWatts;

        private const double RateDeviations = 2.2;
        private const double EnergyDeviations = 2.6;
        private const double FadeDeviations = 1.25;

        // An extra margin below this is not worth taking off a minor direct link.
        private const double MaxIgnoredDb = 5;
        private const double ToExponent = -Numerics.NatsPerDb;

        private readonly ChannelEstimator _estimates;
        private readonly RateAdaptation _rate;
        private readonly EnergyAdaptation _energy;

        // Their offsets, held directly to save the fast path some 10 instructions.
        private readonly OuterLoop _hapOffset;
        private readonly OuterLoop _receiverOffset;
        private readonly OuterLoop _energyOffset;
        private readonly double _tagInputWatts;
        private readonly double _snrPerGain;
        private readonly double _relaySnrPerGain;

        // The prediction of a minor direct link stands until its next measurement.
        private double _cascadeSnr;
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
            _hapOffset = rate.Hap.Offset;
            _receiverOffset = rate.Receiver.Offset;
            _energyOffset = energy.Offset;
            _rate = rate;
            _energy = energy;
            _tagInputWatts = tagInputWatts * (1 + 1e-5);
            MostWakeWatts = (1 - hardware.Reflections.Faintest) * hardware.StrongestCarrier * (1 - 1e-9);
            _snrPerGain = 1 / (settings.NoiseWatts * Math.Exp(settings.CodeGapDb * Numerics.NatsPerDb));
            _relaySnrPerGain = Schedule.WorstMappingPower(settings.Subframes) * _snrPerGain;
        }

        /// <summary>Sets a link to the channel of a block, with extra margins for the rate and the energy.</summary>
        public void Predict(Link link, double at, double rateDb, double energyDb)
        {
            // (T7)
            ChannelEstimator estimates = _estimates;
            LossTracker roundTrip = estimates.RoundTrip;
            double deviationDb = roundTrip.DeviationDb(at);
            double receiverDb = _receiverOffset.Db + rateDb;
            double roundTripDb = roundTrip.LossDb + RateDeviations * deviationDb + _hapOffset.Db + rateDb;
            double relayDb = estimates.Relay.LossDb + RateDeviations * estimates.Relay.DeviationDb(at) + receiverDb;
            link.TagToHapSnr = Math.Exp(ToExponent * roundTripDb) * _snrPerGain;
            link.HapToReceiverSnr = Math.Exp(ToExponent * relayDb) * _relaySnrPerGain;
            bool stands = estimates.Cascade.MeasuredAt == _cascadeMeasuredAt && estimates.CascadeStride > 1
                && rateDb < MaxIgnoredDb;
            link.TagToReceiverSnr = stands ? _cascadeSnr : PredictCascade(at, receiverDb, keeps: rateDb == 0);

            // (T8) Pwake = (Pc/η)/g, and g is half of the round trip. A tag that answers is lit, whatever the estimate
            // says.
            double oneWayDb = 0.5 * (roundTrip.LossDb + EnergyDeviations * deviationDb) + _energyOffset.Db;
            double wakeWatts = _tagInputWatts * Math.Exp(Numerics.NatsPerDb * (oneWayDb + energyDb));
            link.WakeWatts = wakeWatts < MostWakeWatts ? wakeWatts : MostWakeWatts;
        }

        /// <summary>The same, with the extra margins of two levels of <see cref="MarginSampler"/>.</summary>
        public void PredictAtLevels(Link link, double at, int rateLevel, int energyLevel)
        {
            double rateDb = _rate.ExtraDb[rateLevel];
            if (_estimates.MissedPilots > 0)
            {
                // If that was a brown-out the channel has faded, and no measurement says by how much.
                rateDb += FadeDeviations * _estimates.RoundTrip.DeviationDb(at) * (1 - _energy.Pilots.LostShare);
            }

            Predict(link, at, rateDb, _energy.ExtraDb[energyLevel]);
        }

        /// <summary>Makes the next prediction take up the receiver's offset as it is now.</summary>
        public void Refresh() => _cascadeMeasuredAt = 0;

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
                _cascadeMeasuredAt = cascade.MeasuredAt;
            }

            return snr;
        }
    }
}
