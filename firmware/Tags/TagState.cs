using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Core.Solvers;
using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Estimation;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Tags
{
    /// <summary>
    /// What the controller knows of one tag, as one part for each stage. Each part writes only itself.
    /// </summary>
    internal sealed class TagState
    {
        public readonly int Id;
        public readonly ChannelEstimator Estimates;
        public readonly RateAdaptation Rate;
        public readonly EnergyAdaptation Energy;
        public readonly ChannelPredictor Predictor;
        public readonly RelaySounding Sounding = new RelaySounding();

        /// <summary>The samplers of the two adaptations, held directly to save the fast path 12 instructions.</summary>
        public readonly MarginSampler RateSampler;
        public readonly MarginSampler EnergySampler;

        /// <summary>The solver's last answer, which its next solve starts from.</summary>
        public readonly Solution Solution = new Solution();

        /// <summary>That answer on the hardware's grid.</summary>
        public readonly Plan Plan;

        private TagState(
            int id, DeviceSettings settings, HardwareSteps hardware, RateLadder? ladder, double tagInputWatts)
        {
            Id = id;
            Estimates = new ChannelEstimator(settings.Adaptive);
            Rate = new RateAdaptation(settings.Adaptive);
            Energy = new EnergyAdaptation(settings.Adaptive);
            RateSampler = Rate.Payloads.Sampler;
            EnergySampler = Energy.Pilots.Sampler;
            Predictor = new ChannelPredictor(Estimates, Rate, Energy, settings, hardware, tagInputWatts);
            Plan = new Plan(settings, hardware.Powers, ladder);
        }

        /// <summary>
        /// Whether it has missed more pilots than interference or a lack of data would explain; or any, after a jump
        /// that may have been an absurd estimate.
        /// </summary>
        public bool IsDark => Estimates.MissedPilots > (Estimates.IsUnconfirmed ? 0 : Energy.PilotTimeout);

        /// <summary>Whether no margin has kept it awake, or got its payloads through.</summary>
        public bool IsFailing => EnergySampler.IsExhausted || RateSampler.IsExhausted;

        public static TagState[] AllOf(DeviceSettings settings, HardwareSteps hardware, RateLadder? ladder)
        {
            double tagInputWatts = settings.Harvester.InputFor(settings.CircuitWatts);
            TagState[] tags = new TagState[settings.Tags];
            for (int id = 0; id < tags.Length; id++)
            {
                tags[id] = new TagState(id, settings, hardware, ladder, tagInputWatts);
            }

            return tags;
        }
    }
}
