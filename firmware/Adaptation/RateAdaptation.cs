using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Learns from the outcomes of one tag's payloads how far each hop is from what its estimates promise.
    /// </summary>
    internal sealed class RateAdaptation
    {
        /// <summary>The tag's hop. Its offset is taken off the SNR at the HAP.</summary>
        public readonly Hop Hap = new Hop();

        /// <summary>The relay's hop. Its offset is taken off both SNRs at the receiver.</summary>
        public readonly Hop Receiver = new Hop();

        public readonly ErrorFloor Payloads;

        /// <summary>The extra margin of each level.</summary>
        public readonly double[] ExtraDb = { 0, 1, 2.5, 6, 14, 32 };

        // Level 1 is so many dB and deviations.
        private const double SampleDb = 0.4;
        private const double SampleDeviations = 1;

        // The share of the bits that sampling may cost, and what a floor adds to that.
        private const double SamplingBudget = 0.02;
        private const double BudgetPerFloor = 0.1;
        private const double MaxSampledShare = 0.3;

        // Hops that are within so many dB and deviations of each other both bound the payload.
        private const double TieDb = 0.1;
        private const double TieDeviations = 0.2;

        // Above this floor, the hop that lost a block is mostly the one that was jammed.
        private const double MaxLocatingFloor = 0.02;

        // A hop that seldom binds is searched again this often, in case it has become better.
        private const double OutcomesPerRecheck = 1000;

        // That is done sooner if its offset is this far below the other's. It then gives up at most so much slack.
        private const double LopsidedDb = 1.5;
        private const double LopsidedRungsDb = 8;
        private const double MaxSlackDb = 4;
        private const double LopsidedOutcomesPerRecheck = 200;

        // In a climb, the hop that did not bind gives up at most this many steps of what it seemed to have to spare.
        private const double MaxSlackSteps = 1;

        // The share of its offset that a hop gives back for each delivery of the least payload.
        private const double UnwindShare = 0.05;

        // Outcomes are sparse below this many between two retunings, which are eight answers apart.
        private const double SparseOutcomes = 0.75;

        private int _tieSlack;
        private int _slack;
        private int _outcomes;
        private double _outcomesPerRetune = 1;
        private int _judged;
        private int _sinceRecheck;
        private bool _rechecksHap;
        private int _climbsInRow;
        private double _climbedAt = -1e9;

        /// <param name="adapts">If false, no block has extra margin.</param>
        public RateAdaptation(bool adapts) => Payloads = new ErrorFloor(showsLate: false, adapts);

        /// <summary>
        /// Whether outcomes are too rare to tell the hops apart by. Their offsets then move together.
        /// </summary>
        private bool IsSparse => _outcomesPerRetune < SparseOutcomes;

        /// <summary>Takes the outcome of a payload that the tag sent whole, and when that was planned.</summary>
        public void Note(int transmission, Outcome outcome, double plannedAt, double now)
        {
            if (plannedAt <= _climbedAt)
            {
                return;
            }

            int level = (transmission >> Transmission.RateLevelShift) & Transmission.LevelMask;
            bool isUntypical = (transmission & Transmission.Untypical) != 0;
            Judgement judgement = Payloads.Note(outcome != Outcome.Delivered, level, isUntypical);
            _sinceRecheck = isUntypical ? 0 : _sinceRecheck;
            _outcomes++;
            Hop bound = (transmission & Transmission.ReceiverBound) != 0 ? Receiver : Hap;
            _slack = transmission >> Transmission.SlackShift;
            bool isTie = _slack < _tieSlack;
            if ((transmission & Transmission.AtLeastRate) != 0 && level == 0 && outcome == Outcome.Delivered)
            {
                // Anti-windup: an offset that leaves no payload to speak of cannot be paying for itself.
                bound.Offset.Unwind(UnwindShare);
            }
            else if (judgement == Judgement.Ack)
            {
                NoteAck(transmission, bound, isTie);
            }
            else if (judgement == Judgement.Recovery)
            {
                bound.Offset.Move(Payloads.RecoverySteps);
                Other(bound).Offset.Move(isTie ? Payloads.RecoverySteps : 0);
            }
            else if (judgement != Judgement.None)
            {
                NoteLoss(judgement, outcome, bound, isTie, now);
            }
        }

        /// <param name="deviationDb">Of the predicted round trip.</param>
        /// <param name="ratePerDb">The share of the rate that a decibel of SNR is worth.</param>
        /// <param name="lateCost">How many times more a loss costs for answers being late.</param>
        /// <param name="rungCost">The share of the rate that the next rung down lacks; zero without a ladder.</param>
        public void Retune(double deviationDb, double ratePerDb, double lateCost, double rungCost)
        {
            _outcomesPerRetune += (_outcomes - _outcomesPerRetune) / 16;
            _outcomes = 0;
            _sinceRecheck += _judged;
            bool hasRungs = rungCost > 0;
            if (!IsSparse)
            {
                Recheck(hasRungs);
            }

            double floor = Payloads.Floor;
            double costPerDb = ratePerDb / (lateCost * Payloads.BlocksPerLoss);
            Hap.Retune(_judged, deviationDb, costPerDb, Payloads, hasRungs);
            Receiver.Retune(_judged, deviationDb, costPerDb, Payloads, hasRungs);
            _judged = 0;
            double tieDb = IsSparse ? MaxSlackDb : TieDb + TieDeviations * deviationDb;
            _tieSlack = (int)(tieDb * Transmission.SlackUnitsPerDb + 0.5);

            double sampleDb = SampleDb + SampleDeviations * deviationDb;
            ExtraDb[1] = sampleDb < 4 ? sampleDb : 4;
            ExtraDb[2] = 1.5 + ExtraDb[1];
            double sampleCost = ratePerDb * ExtraDb[Payloads.SampleLevel] + rungCost;
            double share = (SamplingBudget + BudgetPerFloor * floor) / (sampleCost < 0.7 ? sampleCost : 0.7);
            double hapBler = Hap.Offset.TargetBler;
            double targetBler = hapBler < Receiver.Offset.TargetBler ? hapBler : Receiver.Offset.TargetBler;
            Payloads.Retune(targetBler, share < MaxSampledShare ? share : MaxSampledShare);
        }

        /// <summary>The hop that the next plan should make bind, or null. Two that are unproven take turns.</summary>
        public Hop? HopToTest(Hop? last)
        {
            if (IsSparse)
            {
                return null;
            }

            Hop first = last == Hap ? Receiver : Hap;
            if (first.NeedsTest)
            {
                return first;
            }

            return Other(first).NeedsTest ? Other(first) : null;
        }

        /// <summary>
        /// A high offset on the hop that always binds may only be standing in for a low one on the other. So the other
        /// gives up its slack, which costs no bits, and both are searched.
        /// </summary>
        private void Recheck(bool hasRungs)
        {
            Hop higher = Hap.Offset.Db > Receiver.Offset.Db ? Hap : Receiver;
            Hop lower = Other(higher);
            double gapDb = higher.Offset.Db - lower.Offset.Db;
            bool isLopsided = gapDb > (hasRungs ? LopsidedRungsDb : LopsidedDb) && lower.SeldomBinds;
            if (_sinceRecheck < (isLopsided ? LopsidedOutcomesPerRecheck : OutcomesPerRecheck))
            {
                return;
            }

            _sinceRecheck = 0;
            _rechecksHap = !_rechecksHap;
            Hop next = _rechecksHap ? Hap : Receiver;
            if (isLopsided)
            {
                double slackDb = _slack / Transmission.SlackUnitsPerDb;
                lower.Offset.Move((slackDb < MaxSlackDb ? slackDb : MaxSlackDb) / lower.Offset.StepDb);
                lower.Offset.StartSearch();
                higher.Offset.StartSearch();
            }
            else if (next.SeldomBinds && !hasRungs)
            {
                next.Offset.StartSearch();
            }
        }

        private Hop Other(Hop hop) => hop == Hap ? Receiver : Hap;

        private void NoteAck(int transmission, Hop bound, bool isTie)
        {
            _judged++;
            _climbsInRow = 0;
            if ((transmission & Transmission.AtTopRate) != 0 && bound.Offset.Db < 0)
            {
                // A lower offset would gain nothing, so this only offsets the floor's NACKs.
                bound.Offset.Move(-Payloads.Floor);
            }
            else if (isTie)
            {
                Hap.Offset.NoteAck();
                Receiver.Offset.NoteAck();
            }
            else
            {
                bound.NoteAck();
            }
        }

        private void NoteLoss(Judgement judgement, Outcome outcome, Hop bound, bool isTie, double now)
        {
            _judged++;
            bool isLocated = (outcome == Outcome.LostAtHap || outcome == Outcome.LostAtReceiver)
                && (judgement == Judgement.TooLow || Payloads.Floor < MaxLocatingFloor);
            Hop located = outcome == Outcome.LostAtHap ? Hap : Receiver;
            Hop blamed = isLocated ? located : bound;
            if (judgement == Judgement.TooLow)
            {
                _climbedAt = now;
                _climbsInRow++;
                double shortfallDb = ExtraDb[Payloads.NeededLevel - 1];
                blamed.Offset.Climb(shortfallDb);
                if (!isLocated && (isTie || shortfallDb > 0 || _climbsInRow > 1))
                {
                    // The other hop may be the one that fails, for all that it seemed to have to spare.
                    OuterLoop other = Other(blamed).Offset;
                    double slackDb = isTie ? 0 : _slack / Transmission.SlackUnitsPerDb;
                    other.Climb(shortfallDb);
                    other.Move(slackDb < MaxSlackSteps * other.StepDb ? slackDb / other.StepDb : MaxSlackSteps);
                }
            }
            else if (isTie && !isLocated)
            {
                Hap.Offset.NoteNack();
                Receiver.Offset.NoteNack();
            }
            else
            {
                blamed.NoteNack();
            }
        }
    }
}
