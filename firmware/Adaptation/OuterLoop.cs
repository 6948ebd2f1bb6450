using System;
using RelayBc.Core.Model;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// An outer-loop offset: a margin in dB that a NACK raises by a step, and an ACK lowers by a small share of one. It
    /// counts only the losses above the error floor, and rests where more margin would cost the bits that it saves.
    /// </summary>
    internal sealed class OuterLoop
    {
        public double Db;

        /// <summary>How far the offset may be from the right one. It shrinks as the outcomes bracket that.</summary>
        public double StepDb;

        /// <summary>The share of losses above the floor at which the offset rests.</summary>
        public double TargetBler;

        // Wide enough for a relay whose distortion takes most of its SNR.
        private const double MinDb = -8;
        private const double MaxDb = 40;

        // The step lies between these. The least one grows with the channel's deviation, and with excess loss.
        private const double MaxStepDb = 4;
        private const double MinStepDb = 0.02;
        private const double MinStepPerDeviation = 0.04;
        private const double StepPerExcess = 1;

        // A NACK shrinks the step by this share. A run of ACKs makes it at least the other share of the way fallen.
        private const double Shrink = 0.5;
        private const double Growth = 0.6;

        // Between rungs an offset falls unchecked, and overshoots. So ACKs grow the step only to the first of these, it
        // is never above the second, and a search is gentle.
        private const double RungStepDb = 0.3;
        private const double MaxRungStepDb = 1;
        private const double RungSearch = 0.3;

        // A NACK that may be the floor's counts for at least this much, or the step would stay too large for the noise.
        private const double FloorEvidence = 0.1;

        // The target BLER is this much of what one deviation of margin costs.
        private const double BlerPerCost = 0.32;
        private const double MinBler = 0.0003;

        // A floor is known only roughly, so the target rises by this much of its root, for each share that a dB costs.
        private const double BlerPerFloor = 1.4;

        // In a search the offset may be far too high, and the target rises by this much for each share that a dB costs.
        private const double SearchBler = 2;
        private const double SearchStepDb = 0.15;

        // Those two stop rising at this cost.
        private const double MaxCostPerDb = 0.1;

        private readonly double _maxBler;
        private double _minStepDb;
        private double _floor;
        private double _ackSteps;
        private double _fellFromDb;

        // From 1 as a search starts, to 0 once NACKs have bounded the offset from below. The first is a gentle one.
        private double _search = 0.35;

        /// <param name="firstStepDb">How far off it may be at first.</param>
        /// <param name="maxBler">The largest share of the blocks that it may spend on losses at rest.</param>
        public OuterLoop(double firstStepDb, double maxBler)
        {
            StepDb = firstStepDb;
            _maxBler = maxBler;
        }

        public bool IsSearching => _search > 0.15;

        public void NoteAck() => Db -= StepDb * _ackSteps;

        public void NoteNack()
        {
            double evidence = Evidence() + FloorEvidence * _floor;
            double shrunk = StepDb * (1 - Shrink * evidence);
            StepDb = shrunk > _minStepDb ? shrunk : _minStepDb;
            _search -= evidence * _search;
            _ackSteps -= evidence * (_ackSteps - _floor);
            Move(1 - _floor);
            _fellFromDb += (evidence + 0.02) * (Db - _fellFromDb);
        }

        /// <summary>Moves it by so many steps.</summary>
        public void Move(double steps) => Db = Numerics.Clamp(Db + steps * StepDb, MinDb, MaxDb);

        /// <summary>
        /// Blocks keep failing at this offset and arriving above it. It is too low by at least so much.
        /// </summary>
        public void Climb(double shortfallDb)
        {
            StepDb = Numerics.Clamp(shortfallDb > 2 * StepDb ? shortfallDb : 2 * StepDb, 0, MaxStepDb);
            Move(shortfallDb > StepDb ? shortfallDb / StepDb : 1);
            _fellFromDb = Db;
            _search = StepDb > 0.5 ? 1 : _search;
        }

        /// <summary>Gives back a share of an offset that is above zero.</summary>
        public void Unwind(double share) => Db -= Db > 0 ? share * Db : 0;

        /// <summary>Lets the offset fall quickly until a NACK comes, in case it is higher than it need be.</summary>
        public void StartSearch()
        {
            StepDb = StepDb > SearchStepDb ? StepDb : SearchStepDb;
            _fellFromDb = Db;
            _search = 1;
        }

        /// <summary>Sets the target BLER and the step for the link as it is now.</summary>
        /// <param name="deviationDb">How far the channel strays from its prediction.</param>
        /// <param name="costPerDb">
        /// The share of the rate that a decibel of margin costs, over what a loss costs.
        /// </param>
        /// <param name="losses">What is known of the losses that it answers.</param>
        /// <param name="hasRungs">Whether the rate has steps, between which a run of ACKs says nothing.</param>
        public void Retune(double deviationDb, double costPerDb, ErrorFloor losses, bool hasRungs)
        {
            double floor = losses.Floor;
            double excess = losses.ExcessLoss;
            _floor = floor;
            _minStepDb = MinStepDb + MinStepPerDeviation * deviationDb + (excess > 0 ? StepPerExcess * excess : 0);
            double grownDb = Growth * Evidence() * (_fellFromDb - Db);
            StepDb = Numerics.Clamp(hasRungs && grownDb > RungStepDb ? RungStepDb : grownDb, StepDb, MaxStepDb);
            _search = hasRungs && _search > RungSearch ? RungSearch : _search;
            StepDb = hasRungs && StepDb > MaxRungStepDb ? MaxRungStepDb : StepDb;
            Db = Db > MinDb ? Db : MinDb;

            // The offset itself is taken to be off by about two steps.
            double doubtDb = Math.Sqrt(deviationDb * deviationDb + 4 * StepDb * StepDb);
            double minBler = costPerDb > 0 ? MinBler : 0;
            double atRest = Numerics.Clamp(BlerPerCost * costPerDb * doubtDb, minBler, _maxBler);
            double cost = costPerDb < MaxCostPerDb ? costPerDb : MaxCostPerDb;
            TargetBler = atRest + cost * (SearchBler * _search + BlerPerFloor * Math.Sqrt(floor));
            _ackSteps = floor + TargetBler * (1 - floor);
        }

        /// <summary>How much a NACK says of the offset, from 0 to 1: it may be one of the floor's.</summary>
        private double Evidence()
        {
            double ownShare = (TargetBler + 1e-9) / (TargetBler + 1e-9 + _floor);
            return ownShare * ownShare;
        }
    }
}
