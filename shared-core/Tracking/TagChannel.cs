using System;

namespace RelayBc.Core
{
    /// <summary>
    /// What is known of one tag's three links, and the margins kept against being wrong. A margin is a few deviations of
    /// its tracker, plus an offset that a failure raises and every block that is heard lowers, like LTE's outer-loop link adaptation.
    /// </summary>
    internal sealed class TagChannel
    {
        /// <summary>Whether the tag answered the last time it was lit.</summary>
        public bool Heard;

        private const double HapDeviations = 2.4;
        private const double ReceiverDeviations = 2.2;
        private const double EnergyDeviations = 2.8;

        // An offset rests where failures are Down/Up of the blocks: 4% for the rate, 0.5% for the energy.
        private const double RateUpDb = 0.06;
        private const double RateDownDb = 0.0025;
        private const double EnergyUpDb = 0.2;
        private const double EnergyDownDb = 0.001;
        private const double MaxOffsetDb = 6;

        // A margin takes at most this share of the carrier above Pwake, so it never makes a lit tag look dark.
        private const double MaxMarginShare = 0.7;

        private readonly LossTracker _roundTrip;
        private readonly LossTracker _cascade;
        private readonly LossTracker _relay;
        private readonly bool _adaptive;
        private readonly double _tagInputWatts;
        private readonly double _relayDerating;
        private double _rateOffsetDb;
        private double _energyOffsetDb;

        /// <param name="adaptive">If false, the last measurement is taken as the truth, as in the paper.</param>
        /// <param name="coherenceBlocks">How long a schedule is meant to hold.</param>
        /// <param name="tagInputWatts">The input at which the harvester runs the tag.</param>
        /// <param name="relayDerating">The share of P1 that is sure to reach the air.</param>
        public TagChannel(bool adaptive, int coherenceBlocks, double tagInputWatts, double relayDerating)
        {
            _adaptive = adaptive;
            _roundTrip = new LossTracker(adaptive, (coherenceBlocks - 1) / 2);
            _cascade = new LossTracker(adaptive, (coherenceBlocks - 1) / 2);
            _relay = new LossTracker(adaptive, (coherenceBlocks - 1) / 2);
            _tagInputWatts = tagInputWatts * (1 + 1e-5);
            _relayDerating = relayDerating;
        }

        /// <summary>Takes the losses of a block in which this tag was lit: g², g·d and r, in dB, each negative if it was not measured.</summary>
        public void Measure(double roundTripDb, double cascadeDb, double relayDb)
        {
            if (roundTripDb >= 0)
            {
                // Probes lower the offsets too. If only deliveries did, an offset that left no payload would stay for ever.
                _rateOffsetDb = _rateOffsetDb > RateDownDb ? _rateOffsetDb - RateDownDb : 0;
                _energyOffsetDb = _energyOffsetDb > EnergyDownDb ? _energyOffsetDb - EnergyDownDb : 0;
            }
            else if (Heard && _roundTrip.IsConfirmed && _energyOffsetDb < MaxOffsetDb)
            {
                // A brown-out straight after a jump is the estimate's fault, and says nothing of the margin.
                _energyOffsetDb += EnergyUpDb;
            }

            Heard = roundTripDb >= 0;
            _roundTrip.Update(roundTripDb);
            _cascade.Update(cascadeDb);
            _relay.Update(relayDb);
        }

        /// <summary>Notes blocks in which the radio was silent, or its reports were lost.</summary>
        public void Age(int blocks)
        {
            _roundTrip.Age(blocks);
            _cascade.Age(blocks);
            _relay.Age(blocks);
        }

        /// <summary>Whether a link has jumped since this was last asked.</summary>
        public bool TakeJump()
        {
            bool jumped = _adaptive && (_roundTrip.Jumped || _cascade.Jumped || _relay.Jumped);
            _roundTrip.Jumped = _cascade.Jumped = _relay.Jumped = false;
            return jumped;
        }

        /// <summary>The tag was awake, and its bits did not arrive.</summary>
        public void NoteFailure() => _rateOffsetDb += _rateOffsetDb < MaxOffsetDb ? RateUpDb : 0;

        /// <summary>Sets the link to the channel to plan for: the tracked one, less the margins. The tag must have been heard.</summary>
        public void Predict(Link link)
        {
            const double toExponent = -Numerics.NatsPerDb;
            double roundTripDb = _roundTrip.LossDb;
            double cascadeDb = _cascade.LossDb;
            double relayDb = _relay.LossDb;

            // Pwake = (Pc/η)/g, and g is half of the round trip.
            double wake = _tagInputWatts * Math.Exp(roundTripDb * (Numerics.NatsPerDb / 2));
            if (_adaptive)
            {
                double deviation = _roundTrip.DeviationDb();
                double offset = _rateOffsetDb;
                roundTripDb += HapDeviations * deviation + offset;
                cascadeDb += ReceiverDeviations * _cascade.DeviationDb() + offset;
                relayDb += ReceiverDeviations * _relay.DeviationDb() + offset;

                double wanted = wake * Math.Exp((EnergyDeviations / 2 * deviation + _energyOffsetDb) * Numerics.NatsPerDb);
                double most = wake + MaxMarginShare * (link.MaxWatts - wake);
                wake = wanted < most ? wanted : most;
            }

            link.WakeWatts = wake;
            link.TagToHapSnr = Math.Exp(toExponent * roundTripDb) / link.NoiseWatts;
            link.TagToReceiverSnr = Math.Exp(toExponent * cascadeDb) / link.NoiseWatts;
            link.HapToReceiverSnr = Math.Exp(toExponent * relayDb) * _relayDerating / link.NoiseWatts;
        }
    }
}
