using RelayBc.Core;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Firmware.Tags;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.Firmware.Planning
{
    /// <summary>The schedules that need no solver. They are made at start-up, and serve any tag.</summary>
    internal sealed class FallbackSchedules
    {
        public readonly Plan Silence;

        /// <summary>
        /// The strongest carrier. It serves any tag that can be lit, until that tag has a plan that does.
        /// </summary>
        public readonly Plan FullPower;

        /// <summary>A short probe with a payload, which is cheap enough to send while the HAP is backed off.</summary>
        public readonly Plan ShortBeacon;

        /// <summary>The probes in a row that a tag may need before the one that it answers.</summary>
        public readonly int BlocksToWake;

        // Of a block's energy.
        private const double PilotShare = 0.02;

        // With no solve to go by, the tag's hop gets somewhat more than half of the block. A linear receiver is sure
        // to cope only with half.
        private const double IdealCarrierShare = 0.6;
        private const double LadderCarrierShare = 0.5;

        private readonly DeviceSettings _settings;
        private readonly HardwareSteps _hardware;
        private readonly RateLadder? _ladder;
        private readonly ScheduleWriter _writer;
        private readonly Plan _shortProbe;
        private readonly Plan _longProbe;
        private readonly Plan _longSoundingProbe;

        public FallbackSchedules(
            DeviceSettings settings, HardwareSteps hardware, RateLadder? ladder, ScheduleWriter writer)
        {
            _settings = settings;
            _hardware = hardware;
            _ladder = ladder;
            _writer = writer;
            double carrier = hardware.StrongestCarrier;
            double share = ladder == null ? IdealCarrierShare : LadderCarrierShare;
            int m = hardware.SubframesAtStrongest((int)(share * settings.Subframes + 0.5));
            Silence = Make(0, 0, 0);
            FullPower = Make(m, carrier, WithinPeaks(m, hardware.RelayFor(m, carrier)));

            // One subframe more than waking takes, for the tag's pilot. A longer start is spread over probes in a row.
            double wakeSeconds = settings.WakeSeconds > settings.ColdStartSeconds
                ? settings.WakeSeconds
                : settings.ColdStartSeconds;
            double wakeSubframes = wakeSeconds * settings.Subframes / settings.BlockSeconds;
            int most = settings.Subframes > 1 ? settings.Subframes - 1 : 1;
            m = hardware.SubframesAtStrongest(wakeSubframes + 2 < most ? (int)(wakeSubframes + 1.999999) : most);
            BlocksToWake = (int)(wakeSubframes / m);
            _shortProbe = Make(m, carrier, 0);
            ShortBeacon = MakeSounding(m);

            m = hardware.SubframesAtStrongest(most);
            _longProbe = Make(m, carrier, 0);
            _longSoundingProbe = MakeSounding(m);
        }

        /// <summary>
        /// The best chance to hear a dark tag: the highest power and the faintest β. A short probe lasts just long
        /// enough to wake it, and a long one as long as the energy allows, to charge a capacitor. A sounding probe is
        /// followed by a weak pilot from the relay, for the receiver to measure r by.
        /// </summary>
        public Plan Probe(bool isLong, bool sounds)
        {
            if (isLong)
            {
                return sounds ? _longSoundingProbe : _longProbe;
            }

            // The short beacon doubles as the short sounding probe, which saves a kilobyte of heap.
            ShortBeacon.PayloadBits = 0;
            ShortBeacon.Mcs = Mcs.None;
            ShortBeacon.Allocation.Reflection = _shortProbe.Allocation.Reflection;
            return sounds ? ShortBeacon : _shortProbe;
        }

        /// <summary>The pilot is left out if the hardware cannot send one beside any carrier.</summary>
        private Plan MakeSounding(int m)
        {
            HardwareSteps hardware = _hardware;
            int n = _settings.Subframes - m;
            double wanted = n > 0 ? PilotShare * _settings.Subframes * _settings.AverageWatts / n : 0;
            double pilot = hardware.Powers.AtMost(wanted < hardware.StrongestRelay ? wanted : hardware.StrongestRelay);
            pilot = pilot > 0 ? pilot : hardware.Powers.AtLeast(0);
            double carrier = hardware.CarrierFor(m, pilot);
            bool fits = n > 0 && carrier > 0 && pilot <= hardware.StrongestRelay;
            return Make(m, fits ? carrier : hardware.StrongestCarrier, fits ? pilot : 0);
        }

        private double WithinPeaks(int m, double relayWatts)
        {
            bool isBounded = _ladder != null && _ladder.NeededSnr.Length > 0;
            double most = isBounded ? _ladder!.MaxRelayWatts(0, m, _settings.Subframes - m) : relayWatts;
            return most < relayWatts ? _hardware.Powers.AtMost(most) : relayWatts;
        }

        /// <summary>It is silence if the energy allows no carrier that the amplifier has.</summary>
        private Plan Make(int m, double carrierWatts, double relayWatts)
        {
            Plan plan = new Plan(_settings, _hardware.Powers, _ladder);
            if (carrierWatts > 0)
            {
                Allocation allocation = new Allocation();
                allocation.Set(m, _settings.Subframes - m, carrierWatts, relayWatts, 0);
                plan.Replace(allocation, rung: 0, madeAt: 0);
                plan.Allocation.Reflection = _hardware.Reflections.Faintest;
            }

            _writer.LayOut(plan, version: 1);
            _writer.LayOut(plan, version: 2);
            return plan;
        }
    }
}
