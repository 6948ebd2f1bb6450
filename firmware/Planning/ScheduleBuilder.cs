using RelayBc.Core;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Estimation;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Planning
{
    /// <summary>
    /// Makes a tag's schedule for the blocks to come: its plan fitted to the predicted channel, or else a fallback.
    /// </summary>
    internal sealed class ScheduleBuilder
    {
        public readonly RateSelector Rates;

        // Unanswered short probes, beyond those that waking takes, before they become long ones.
        private const int ShortProbes = 3;

        // A beacon leaves the tag at least this level of extra energy.
        private const int BeaconEnergyLevel = 2;

        private const int SettlingBlocks = 4;

        private readonly Link _link;
        private readonly FallbackSchedules _fallbacks;

        // Of the last schedule: its tag, if it had a payload; the plan that it was fitted to; and its extra margins.
        private TagState? _served;
        private Plan? _fitted;
        private int _rateLevel;
        private int _energyLevel;
        private bool _isBeacon;

        /// <summary>The link is left holding the channel that each schedule was made for.</summary>
        public ScheduleBuilder(Link link, HardwareSteps hardware, RateLadder? ladder, FallbackSchedules fallbacks)
        {
            _link = link;
            _fallbacks = fallbacks;
            Rates = ladder == null
                ? new ShannonRateSelector(link, hardware)
                : new LadderRateSelector(link, hardware, ladder);
        }

        /// <summary>The higher of the last payload's two levels of extra margin.</summary>
        public int HighestLevel => _rateLevel > _energyLevel ? _rateLevel : _energyLevel;

        /// <summary>Whether the last tag's plan no longer suits its channel.</summary>
        public bool NeedsNewPlan
            => _served != null && HighestLevel == 0 && (_fitted != _served.Plan || Rates.FellShortOf(_served.Plan));

        /// <summary>
        /// For a tag that is not dark. A loss in the report is heeded before link adaptation has taken it.
        /// </summary>
        /// <param name="tag">Its estimates are up to date.</param>
        /// <param name="report">The one to answer.</param>
        /// <param name="at">The block in which the schedule will be on air.</param>
        public Plan Payload(TagState tag, Report report, double at)
        {
            bool wasLost = (report.Outcome != Outcome.Delivered || report.OutcomeTag != tag.Id) && WasLost(tag, report);
            int rateLevel = wasLost ? tag.RateSampler.LevelAfterLoss : tag.RateSampler.LevelAfterSuccess;
            int energyLevel = tag.Estimates.MissedPilots > 0
                ? tag.EnergySampler.LevelAfterLoss
                : tag.EnergySampler.LevelAfterSuccess;
            if (rateLevel + energyLevel == 0)
            {
                tag.Predictor.Predict(_link, at, rateDb: 0, energyDb: 0);
            }
            else
            {
                tag.Predictor.PredictAtLevels(_link, at, rateLevel, energyLevel);
            }

            _served = tag;
            _rateLevel = rateLevel;
            _energyLevel = energyLevel;
            Plan plan = tag.Plan;
            if (plan.MadeAt >= tag.Estimates.JumpedAt && !tag.Sounding.IsDue
                && Rates.TryFit(plan, rateLevel, insists: false))
            {
                return _fitted = plan;
            }

            _fitted = _fallbacks.FullPower;
            return Rates.TryFit(_fitted, rateLevel, insists: true) ? _fitted : Probe(tag, at, isLong: false);
        }

        /// <summary>For a dark tag. Its probes grow longer while they go unanswered.</summary>
        public Plan Probe(TagState tag, double now)
        {
            int missed = tag.Estimates.MissedPilots;
            int unanswered = missed >= ChannelEstimator.Unlit ? missed - ChannelEstimator.Unlit : missed;
            return Probe(tag, now, isLong: unanswered > ShortProbes + _fallbacks.BlocksToWake);
        }

        /// <summary>The surest payload there is. A dark tag gets a probe, which is a long one at full power.</summary>
        public Plan Beacon(TagState tag, double now, bool isFullPower)
        {
            _served = tag;
            _rateLevel = MarginSampler.MaxLevel;
            int retryLevel = tag.Energy.Pilots.Burst > 0 ? tag.EnergySampler.LevelAfterLoss : 0;
            _energyLevel = retryLevel > BeaconEnergyLevel ? retryLevel : BeaconEnergyLevel;
            _isBeacon = true;
            tag.Predictor.PredictAtLevels(_link, now + 1, _rateLevel, _energyLevel);
            _fitted = isFullPower ? _fallbacks.FullPower : _fallbacks.ShortBeacon;
            bool fits = !tag.IsDark && Rates.TryFit(_fitted, _rateLevel, insists: true);
            return fits ? _fitted : Probe(tag, now, isLong: isFullPower);
        }

        public Plan Silence()
        {
            _served = null;
            return _fallbacks.Silence;
        }

        /// <summary>
        /// The <see cref="Transmission"/> of the last schedule. Call it once, after that has been sent.
        /// </summary>
        public int Describe(double now)
        {
            TagState? tag = _served;
            bool wasBeacon = _isBeacon;
            _isBeacon = false;
            if (tag == null)
            {
                return 0;
            }

            // Until further measurements have borne a jump out, a loss is the estimate's fault.
            ChannelEstimator estimates = tag.Estimates;
            bool hasJustJumped = now - estimates.JumpedAt < SettlingBlocks || estimates.IsUnconfirmed;
            return Transmission.HasPayload
                | Rates.DescribeBounds(_fitted!)
                | (_rateLevel << Transmission.RateLevelShift)
                | (_energyLevel << Transmission.EnergyLevelShift)
                | (wasBeacon || hasJustJumped ? Transmission.Untypical : 0)
                | (_link.WakeWatts == tag.Predictor.MostWakeWatts ? Transmission.AtMostEnergy : 0);
        }

        private static bool WasLost(TagState tag, Report report)
        {
            bool isNews = report.OutcomeAge > 0 && report.OutcomeTag == tag.Id && Outcomes.IsOfDecoding(report.Outcome);
            return isNews ? report.Outcome != Outcome.Delivered : tag.Rate.Payloads.Burst > 0;
        }

        private Plan Probe(TagState tag, double now, bool isLong)
        {
            // A probe makes no claim that the tag will wake.
            _link.WakeWatts = 0;
            _served = null;
            return _fallbacks.Probe(isLong, sounds: RelaySounding.IsStale(tag.Estimates.Relay, now));
        }
    }
}
