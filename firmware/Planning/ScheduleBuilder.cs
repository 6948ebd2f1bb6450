using System;
using RelayBc.Core;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;
using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Estimation;
using RelayBc.Firmware.Tags;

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

        // The extra margins of a beacon.
        private const double BeaconRateDb = 30;
        private const double BeaconEnergyDb = 3;

        // After a brown-out the channel has faded, and no measurement says by how much. It is taken to be this much.
        private const double FadeDeviations = 1.25;

        private const int SettlingBlocks = 4;

        private readonly Link _link;
        private readonly FallbackSchedules _fallbacks;

        // Of the last schedule: its tag, if it had a payload; the plan that it was fitted to; and its extra margins.
        private TagState? _served;
        private Plan? _fitted;
        private double _rateDb;
        private double _energyDb;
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

        /// <summary>Whether the last payload had extra margin, as a retry or a beacon.</summary>
        public bool IsRetry => _rateDb + _energyDb > 0;

        /// <summary>Whether the last tag's plan no longer suits its channel.</summary>
        public bool NeedsNewPlan
            => _served != null && !IsRetry && (_fitted != _served.Plan || Rates.FellShortOf(_served.Plan));

        /// <summary>For a tag that is not dark, and the block in which the schedule will be on air.</summary>
        public Plan Payload(TagState tag, double at)
        {
            _served = tag;
            _rateDb = tag.Rate.Retries.ExtraDb;
            _energyDb = 0;
            if (tag.Estimates.MissedPilots > 0 && tag.Energy.Retries.ExtraDb > 0)
            {
                _energyDb = tag.Energy.Retries.ExtraDb;
                _rateDb += FadeDeviations * tag.Estimates.RoundTrip.DeviationDb(at);
            }

            Plan plan = tag.Plan;
            tag.Predictor.Predict(_link, at, plan.Allocation.RelayWatts, _rateDb, _energyDb);
            if (plan.MadeAt >= tag.Estimates.JumpedAt && !tag.Sounding.IsDue && Rates.TryFit(plan, insists: false))
            {
                return _fitted = plan;
            }

            _fitted = _fallbacks.FullPower;
            tag.Predictor.ChangeRelayWatts(_link, plan.Allocation.RelayWatts, _fitted.Allocation.RelayWatts);
            return Rates.TryFit(_fitted, insists: true) ? _fitted : Probe(tag, at, isLong: false);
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
            _rateDb = BeaconRateDb;
            _energyDb = BeaconEnergyDb + (tag.Energy.Retries.Floor.Burst > 0 ? tag.Energy.Retries.ExtraDb : 0);
            _isBeacon = true;
            _fitted = isFullPower ? _fallbacks.FullPower : _fallbacks.ShortBeacon;
            tag.Predictor.Predict(_link, now + 1, _fitted.Allocation.RelayWatts, _rateDb, _energyDb);
            bool fits = !tag.IsDark && Rates.TryFit(_fitted, insists: true);
            return fits ? _fitted : Probe(tag, now, isLong: isFullPower);
        }

        public Plan Silence()
        {
            _served = null;
            return _fallbacks.Silence;
        }

        /// <summary>
        /// The <see cref="Transmission"/> of the last schedule. Call it once that is sent, before the offsets move.
        /// </summary>
        public long Describe(double now)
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
            Plan plan = _fitted!;
            if (wasBeacon || now - estimates.JumpedAt < SettlingBlocks || estimates.IsUnconfirmed)
            {
                return plan.PayloadBits;
            }

            // Each limit's margin is its offset, what was added to that, and the slack that the plan left it.
            Rates.MeasureSlack(plan);
            double hapDb = tag.Rate.Hap.SentDb + _rateDb + Rates.HapSlackDb;
            double receiverDb = tag.Rate.Receiver.SentDb + _rateDb + Rates.ReceiverSlackDb;
            double keptWatts = (1 - plan.Allocation.Reflection) * plan.Allocation.CarrierWatts;
            double energyDb = tag.Energy.Offset.SentDb + _energyDb
                + Math.Log(keptWatts / (tag.Predictor.WantedWakeWatts + 1e-30)) / Numerics.NatsPerDb;
            return plan.PayloadBits
                + Transmission.Pack(hapDb, Transmission.HapShift)
                + Transmission.Pack(receiverDb, Transmission.ReceiverShift)
                + Transmission.Pack(energyDb, Transmission.EnergyShift)
                + (tag.Rate.Retries.ExtraDb > 0 ? Transmission.RateRetry : 0)
                + (_energyDb > 0 ? Transmission.EnergyRetry : 0);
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
