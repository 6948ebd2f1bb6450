using System;
using RelayBc.Core.Model;
using RelayBc.Firmware.Control;
using RelayBc.Firmware.Tags;

namespace RelayBc.Firmware.Pacing
{
    /// <summary>The slow part of learning a tag's channel and margins. Each of the two takes a slice in turn.</summary>
    internal sealed class Retuner
    {
        // Each block by which answers are late makes a loss cost this much more.
        private const double CostPerLateBlock = 0.15;

        // A schedule with more extra margin than this level is no guide to what margin costs.
        private const int MaxTypicalLevel = 1;

        private readonly BlockController _controller;

        // By tag, from its last typical schedule: the share of the rate that a decibel of SNR is worth, or zero; and β,
        // or 1 if the tag has no higher one.
        private readonly double[] _ratePerDb;
        private readonly double[] _reflection;
        private readonly bool[] _isChannelsTurn;

        public Retuner(BlockController controller)
        {
            _controller = controller;
            _ratePerDb = new double[controller.Tags.Length];
            _isChannelsTurn = new bool[controller.Tags.Length];
            _reflection = new double[controller.Tags.Length];
        }

        /// <summary>For the tag of the last answer.</summary>
        public void Retune(TagState tag)
        {
            _isChannelsTurn[tag.Id] = !_isChannelsTurn[tag.Id];
            if (_isChannelsTurn[tag.Id])
            {
                tag.Estimates.Retune();
            }
            else
            {
                RetuneMargins(tag);
            }
        }

        private void RetuneMargins(TagState tag)
        {
            tag.Predictor.Refresh();
            Plan sent = _controller.Sent;
            bool isTypical = _controller.Builder.HighestLevel <= MaxTypicalLevel;
            if (sent.PayloadBits > 0 && (isTypical || _ratePerDb[tag.Id] == 0))
            {
                double nats = Numerics.Ln2 * sent.PayloadBits / sent.Symbols;
                _ratePerDb[tag.Id] = Numerics.NatsPerDb / (nats + Math.Exp(-0.5 * nats));
                _reflection[tag.Id] = _controller.Builder.Rates.IsBrightest(sent) ? 1 : sent.Allocation.Reflection;
            }

            double ratePerDb = _ratePerDb[tag.Id];
            if (ratePerDb > 0)
            {
                double age = _controller.Log.ScheduleAge;
                double lateCost = 1 + CostPerLateBlock * (age - 1);
                double deviationDb = tag.Estimates.RoundTrip.DeviationDb(_controller.Now + age);
                tag.Rate.Retune(deviationDb, ratePerDb, lateCost, _controller.Builder.Rates.RungCost);
                tag.Energy.Retune(deviationDb, ratePerDb, lateCost, _reflection[tag.Id]);
            }
        }
    }
}
