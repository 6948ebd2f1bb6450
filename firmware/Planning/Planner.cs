using System;
using RelayBc.Core;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;
using RelayBc.Core.Solvers;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Planning
{
    /// <summary>The slow path: it makes a tag's next plan, a slice at a time. It knows nothing of the clock.</summary>
    internal sealed class Planner
    {
        // A direct link that carries less than this share of the rate is a minor one.
        private const double MinorShare = 0.05;
        private const double MinorShareOfRung = 0.2;

        // A rung is planned for only with so many dB and deviations to spare, or plans would flap at its edge.
        private const double RungMarginDb = 0.3;
        private const double RungMarginDeviations = 0.4;

        // At the fastest rung, spare energy buys so many dB and deviations of headroom.
        private const double HeadroomDb = 2;
        private const double HeadroomDeviations = 4;

        private readonly ISlicedSolver? _solver;
        private readonly Link _link;
        private readonly HardwareSteps _hardware;
        private readonly RateLadder? _ladder;
        private readonly HardwareFit _fit;
        private readonly RateSearch? _search;
        private TagState? _tag;
        private double _begunAt;
        private Stage _stage;

        public Planner(DeviceSettings settings, HardwareSteps hardware, RateLadder? ladder)
        {
            _solver = ladder == null || settings.HasModem ? SolverFactory.CreateSliced(settings.Solver) : null;
            _link = settings.NewLink();
            _hardware = hardware;
            _ladder = ladder;
            _fit = new HardwareFit(_link, hardware);
            _search = ladder == null ? null : new RateSearch(_link, hardware, ladder);
        }

        private enum Stage
        {
            Idle,
            Solving,
            Rounding,
            Climbing,
            Searching,
            AddingHeadroom,
            Adopting,
        }

        /// <summary>A solve for a channel that has jumped since is not worth finishing.</summary>
        public bool IsBusy => _stage != Stage.Idle && _tag!.Estimates.JumpedAt <= _begunAt;

        /// <summary>Starts on the channel as it is predicted for so many blocks ahead, margins and all.</summary>
        public void Begin(TagState tag, double now, double age)
        {
            _tag = tag;
            _begunAt = now;
            Predict(tag, now + age);

            // A ladder can be searched without a solver, which is sooner done while the tag has no plan to go on with.
            if (_solver == null || (_search != null && tag.Plan.MadeAt < tag.Estimates.JumpedAt))
            {
                _search!.Begin(split: 0);
                _stage = Stage.Searching;
                return;
            }

            _ladder?.ShowToSolver(_link, _hardware.StrongestCarrier);
            _solver.Begin(_link, tag.Solution);
            _stage = Stage.Solving;
        }

        /// <summary>One slice. Returns the tag if it has a new plan, and otherwise null.</summary>
        public TagState? Advance(double now, double age)
        {
            TagState tag = _tag!;
            switch (_stage)
            {
                case Stage.Solving:
                    if (_solver!.Advance())
                    {
                        bool hasAnswer = tag.Solution.Allocation.CarrierSubframes > 0;
                        _stage = hasAnswer || _search != null ? Stage.Rounding : Stage.Idle;
                    }

                    return null;
                case Stage.Rounding:
                    // On a slow chip the channel has moved on since the solve began.
                    Predict(tag, now + age);
                    _stage = BeginRounding(tag.Solution.Allocation);
                    return null;
                case Stage.Climbing:
                    _stage = _fit.Advance() || _fit.Advance() ? Stage.Adopting : Stage.Climbing;
                    return null;
                case Stage.Searching:
                    _stage = _search!.Advance() ? Stage.AddingHeadroom : Stage.Searching;
                    return null;
                case Stage.AddingHeadroom:
                    AddHeadroom(_search!, tag.Estimates.RoundTrip.DeviationDb(now + age));
                    _stage = Stage.Adopting;
                    return null;
                default:
                    Adopt(tag, _search?.Plan ?? _fit.Plan);
                    _stage = Stage.Idle;
                    return tag;
            }
        }

        private Stage BeginRounding(Allocation ideal)
        {
            if (_search == null)
            {
                return _fit.Begin(ideal) ? Stage.Adopting : Stage.Climbing;
            }

            _search.Begin(ideal.CarrierSubframes);
            return Stage.Searching;
        }

        private void Predict(TagState tag, double at)
        {
            double marginDb = _ladder == null
                ? 0
                : RungMarginDb + RungMarginDeviations * tag.Estimates.RoundTrip.DeviationDb(at);

            // The solvers know no distortion, so they get the relay's hop as it is near the last plan's P1.
            double relayWatts = tag.Plan.Allocation.RelayWatts;
            double leastWatts = 0.1 * _hardware.StrongestRelay;
            tag.Predictor.Predict(_link, at, relayWatts > leastWatts ? relayWatts : leastWatts, marginDb, energyDb: 0);
        }

        /// <summary>
        /// Below the fastest rung all the energy is used, so that the fast path can climb when it may.
        /// </summary>
        private void AddHeadroom(RateSearch search, double deviationDb)
        {
            if (search.Plan.CarrierSubframes > 0)
            {
                bool isFastest = search.Rung == _ladder!.NeededSnr.Length - 1;
                double db = isFastest ? HeadroomDb + HeadroomDeviations * deviationDb : 100;
                search.AddHeadroom(Math.Exp(db * Numerics.NatsPerDb));
            }
        }

        private void Adopt(TagState tag, Allocation plan)
        {
            double directNats = Numerics.Log1P(_link.TagToReceiverSnr * plan.Reflection * plan.CarrierWatts);
            bool isMinor = _search == null
                ? directNats * plan.CarrierSubframes * _link.BitsPerNat < MinorShare * _fit.Bits
                : plan.CarrierSubframes > 0
                    && directNats < MinorShareOfRung * Numerics.Log1P(_ladder!.NeededSnr[_search.Rung]);
            tag.Estimates.WeighCascade(isMinor);
            tag.Plan.Replace(plan, _search == null ? 0 : _search.Rung, _begunAt);
        }
    }
}
