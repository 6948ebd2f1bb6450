using System;
using RelayBc.Core.Model;
using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Control;
using RelayBc.Firmware.Tags;

namespace RelayBc.Firmware.Pacing
{
    /// <summary>The slow part of learning a tag's channel and margins, a slice at a time.</summary>
    internal sealed class Retuner
    {
        // Each block by which answers are late makes a loss cost this much more.
        private const double CostPerLateBlock = 0.15;

        // A brown-out costs this many blocks, as it leaves the channel unmeasured and the next ones cautious.
        private const double BrownOutCost = 4;

        // A tag in a deep fade has a faint β, and few bits to gain. Such blocks must not set the cost for all.
        private const double MaxLever = 3;

        // The share of the way that one schedule moves what a margin costs.
        private const double CostGain = 0.15;

        // When fits are due for both, the energy gets one in so many.
        private const int FitsPerRound = 3;

        private readonly BlockController _controller;
        private readonly ErrorCurveFit _fit = new ErrorCurveFit();

        // By tag: the share of the bits that a decibel of each margin costs, or zero; and what is retuned next.
        private readonly double[] _rateCost;
        private readonly double[] _energyCost;
        private readonly bool[] _isChannelsTurn;

        private OuterLoop? _fittedOffset;
        private TagState? _fittedTag;
        private int _fitInRound;

        public Retuner(BlockController controller)
        {
            _controller = controller;
            _rateCost = new double[controller.Tags.Length];
            _energyCost = new double[controller.Tags.Length];
            _isChannelsTurn = new bool[controller.Tags.Length];
        }

        public bool IsFitting => _fittedOffset != null;

        /// <summary>For the tag of the last answer. It may begin a fit.</summary>
        public void Retune(TagState tag)
        {
            _isChannelsTurn[tag.Id] = !_isChannelsTurn[tag.Id];
            if (_isChannelsTurn[tag.Id])
            {
                tag.Estimates.Retune();
                return;
            }

            RetuneMargins(tag);
            if (!IsFitting && _rateCost[tag.Id] > 0)
            {
                _fittedTag = tag;
                _fittedOffset = _fitInRound == 0
                    ? tag.Energy.BeginFit(_fit) ?? tag.Rate.BeginFit(_fit)
                    : tag.Rate.BeginFit(_fit) ?? tag.Energy.BeginFit(_fit);
            }
        }

        /// <summary>One slice of the fit. Returns the tag if a trial has begun, which needs a new plan.</summary>
        public TagState? AdvanceFit()
        {
            if (!_fit.Advance())
            {
                return null;
            }

            OuterLoop offset = _fittedOffset!;
            _fittedOffset = null;
            _fitInRound = (_fitInRound + 1) % FitsPerRound;
            offset.Adopt(_fit);
            _fittedTag!.Rate.FollowTrials();
            return offset.Trial.IsRunning ? _fittedTag : null;
        }

        private void RetuneMargins(TagState tag)
        {
            int id = tag.Id;
            Plan sent = _controller.Sent;
            double age = _controller.Log.ScheduleAge;
            if (sent.PayloadBits > 0 && (!_controller.Builder.IsRetry || _rateCost[id] == 0))
            {
                double nats = Numerics.Ln2 * sent.PayloadBits / sent.Symbols;
                double ratePerDb = Numerics.NatsPerDb / (nats + Math.Exp(-0.5 * nats));
                double rateCost = ratePerDb / (1 + CostPerLateBlock * (age - 1));

                // A decibel of Pwake takes (1 − β)/β of a decibel from β.
                double reflection = sent.Allocation.Reflection;
                double lever = (1.01 - reflection) / reflection;
                double energyCost = rateCost * (lever < MaxLever ? lever : MaxLever) / BrownOutCost;
                double gain = _rateCost[id] == 0 ? 1 : CostGain;
                _rateCost[id] += gain * (rateCost - _rateCost[id]);
                _energyCost[id] += gain * (energyCost - _energyCost[id]);
            }

            double deviationDb = tag.Estimates.RoundTrip.DeviationDb(_controller.Now + age);
            tag.Rate.Retune(deviationDb, _rateCost[id]);
            tag.Energy.Retune(0.5 * deviationDb, _energyCost[id]);
            tag.Predictor.Refresh(_controller.Builder.IsRetry ? 0 : tag.Plan.Allocation.RelayWatts);
        }
    }
}
