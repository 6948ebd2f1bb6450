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
        public readonly RateAdaptation Rate = new RateAdaptation();
        public readonly EnergyAdaptation Energy = new EnergyAdaptation();
        public readonly ChannelPredictor Predictor;
        public readonly RelaySounding Sounding = new RelaySounding();

        /// <summary>The solver's last answer, which its next solve starts from.</summary>
        public readonly Solution Solution = new Solution();

        /// <summary>That answer on the hardware's grid.</summary>
        public readonly Plan Plan;

        // A tag may miss this many more pilots than its floor explains.
        private const int PilotTimeout = 6;

        private readonly int _pilotTimeout;

        private TagState(
            int id, DeviceSettings settings, HardwareSteps hardware, RateLadder? ladder, double tagInputWatts)
        {
            Id = id;
            Estimates = new ChannelEstimator(settings.Adaptive, mayHurryRelay: ladder == null);
            _pilotTimeout = settings.Adaptive ? PilotTimeout : 0;
            Predictor = new ChannelPredictor(Estimates, Rate, Energy, settings, hardware, tagInputWatts);
            Plan = new Plan(settings, hardware.Powers, ladder);
        }

        /// <summary>
        /// Whether it has missed more pilots than interference or a lack of data would explain; or any, after a jump
        /// that may have been an absurd estimate.
        /// </summary>
        public bool IsDark => Estimates.MissedPilots > 0
            && (Estimates.IsUnconfirmed
                || Estimates.MissedPilots > _pilotTimeout + Energy.Retries.Floor.LongestBurst);

        /// <summary>Whether no margin has kept it awake, or got its payloads through.</summary>
        public bool IsFailing => Energy.Retries.IsFailing || Rate.Retries.IsFailing;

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
