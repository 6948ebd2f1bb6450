using RelayBc.Core.Model;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Learns from one tag's pilots how much carrier it needs. A missed pilot may be a brown-out, but also a jammed
    /// pilot or a tag with no data, and those are the floor.
    /// </summary>
    internal sealed class EnergyAdaptation
    {
        /// <summary>Added to the carrier that the tag needs.</summary>
        public readonly OuterLoop Offset = new OuterLoop(firstStepDb: 0.2, maxBler: 0.008);

        public readonly ErrorFloor Pilots;

        /// <summary>The extra margin of each level. The last leaves the tag all that there is.</summary>
        public readonly double[] ExtraDb = { 0, 1.25, 3, 6, 12, 100 };

        /// <summary>A tag that misses more pilots in a row than this is dark, and gets probes.</summary>
        public int PilotTimeout;

        private const double TimeoutBursts = 6;

        // A brown-out costs more than a lost block, as the next is sent with caution.
        private const double BrownOutCost = 1.5;

        // Level 1 is at most so many dB and deviations, and takes at most this share of β.
        private const double SampleDb = 1.5;
        private const double SampleDeviations = 0.3;
        private const double SampleShareOfReflection = 0.35;

        // The share of the bits that sampling may cost, and what a floor adds to that.
        private const double SamplingBudget = 0.025;
        private const double BudgetPerFloor = 0.03;
        private const double MaxSampledShare = 0.3;

        // The steps that the offset falls by while more of it could make no difference.
        private const double UnwindSteps = 0.05;

        // Under a high floor pilots say little, and the offset leaks back towards what the profile says.
        private const double LeakPerFloor = 0.006;

        private double _climbedAt = -1e9;

        /// <param name="adapts">If false, any missed pilot means a dark tag.</param>
        public EnergyAdaptation(bool adapts)
        {
            Pilots = new ErrorFloor(showsLate: true, adapts);
            PilotTimeout = adapts ? (int)TimeoutBursts : 0;
        }

        /// <summary>Takes whether the tag's pilot was missed under a payload, and when that was planned.</summary>
        public void Note(int transmission, bool missed, double plannedAt, double now)
        {
            if (plannedAt <= _climbedAt)
            {
                return;
            }

            int level = (transmission >> Transmission.EnergyLevelShift) & Transmission.LevelMask;
            int limits = transmission & (Transmission.AtMostEnergy | Transmission.Untypical);
            Judgement judgement = Pilots.Note(missed, level, isUntypical: limits != 0);
            if (judgement == Judgement.Ack)
            {
                Offset.NoteAck();
            }
            else if (judgement == Judgement.Nack)
            {
                Offset.NoteNack();
            }
            else if (judgement == Judgement.Recovery)
            {
                Offset.Move(Pilots.RecoverySteps);
                Offset.Unwind(LeakPerFloor * Pilots.Floor * Pilots.Floor);
                PilotTimeout = (int)(TimeoutBursts * Pilots.FloorBurst);
            }
            else if (judgement == Judgement.TooLow)
            {
                // The level that ends a burst is no measure here, as a capacitor takes time to charge at any.
                _climbedAt = now;
                Offset.Climb(Pilots.NeededLevel > 1 ? 0.5 * ExtraDb[1] : 0);
            }
            else if (limits == Transmission.AtMostEnergy && level == 0 && !missed)
            {
                Offset.Move(-UnwindSteps);
            }
        }

        /// <param name="deviationDb">Of the predicted round trip, which is twice that of g.</param>
        /// <param name="ratePerDb">The share of the rate that a decibel of SNR is worth.</param>
        /// <param name="lateCost">How many times more a loss costs for answers being late.</param>
        /// <param name="reflection">The β in use, or 1 if the tag has no higher one.</param>
        public void Retune(double deviationDb, double ratePerDb, double lateCost, double reflection)
        {
            // A decibel of Pwake takes (1 − β)/β of a decibel from β.
            double lever = (1 - reflection) / reflection;
            double costPerDb = ratePerDb * lever;
            double lossCost = BrownOutCost * lateCost * Pilots.BlocksPerLoss;
            Offset.Retune(0.5 * deviationDb, costPerDb / lossCost, Pilots, hasRungs: false);

            // A pilot that is too faint goes unheard, so a sample must leave the tag most of its β.
            double mostDb = SampleShareOfReflection / (Numerics.NatsPerDb * lever + 1e-9);
            double wantedDb = SampleDb + SampleDeviations * deviationDb;
            ExtraDb[1] = Numerics.Clamp(wantedDb < mostDb ? wantedDb : mostDb, 0.25, 3);
            ExtraDb[2] = 1.7 * ExtraDb[1];
            ExtraDb[3] = 2.5 * ExtraDb[1];
            ExtraDb[4] = 3.5 * ExtraDb[1];
            double budget = SamplingBudget + BudgetPerFloor * Pilots.Floor;
            double share = budget / (costPerDb * ExtraDb[Pilots.SampleLevel] + 1e-9);
            Pilots.Retune(Offset.TargetBler, share < MaxSampledShare ? share : MaxSampledShare);
        }
    }
}
