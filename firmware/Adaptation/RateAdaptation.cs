using RelayBc.Core.Model;
using RelayBc.Hal.Protocol;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Learns from the outcomes of one tag's payloads how far each hop is from what its estimates promise. An outcome
    /// speaks for a hop only if the other had at least its offset, so only one is on trial at a time.
    /// </summary>
    internal sealed class RateAdaptation
    {
        /// <summary>The tag's hop. Its offset is taken off the SNR at the HAP.</summary>
        public readonly OuterLoop Hap = new OuterLoop(new OutcomeTable(LeastDb, binDb: 1, OutcomeTable.MaxBins));

        /// <summary>The relay's hop. Its offset is taken off both SNRs at the receiver.</summary>
        public readonly OuterLoop Receiver = new OuterLoop(new OutcomeTable(LeastDb, binDb: 1, OutcomeTable.MaxBins));

        public readonly RetryChain Retries = new RetryChain(FirstRetryDb, mostDb: 30, lead: 0);

        private const double LeastDb = -8;
        private const double FirstRetryDb = 1.5;

        // How far each hop may well be off. Most flaws hit both, so the relay's is expected near the tag's.
        private const double HapSpreadDb = 2;
        private const double ReceiverSpreadDb = 2.8;
        private const double SharedFlaws = 0.9;

        // A new plan makes up for the rest of a margin that only one hop has.
        private const double CostOfOneHop = 0.75;

        // A block whose margin is this far under an offset is a trial.
        private const double TrialDb = 0.25;

        // A hop with this much margin had no part in the payload, which went by the direct link.
        private const double UnusedDb = 80;

        // An offset that is this far above a block's margin has risen since that was sent.
        private const double RisenDb = 0.1;

        // A plan makes both hops bind, so one that is too high would share the other's NACKs, and stay there. The
        // higher offset therefore falls faster, by this share for the first decibel between them.
        private const double Tilt = 0.4;

        // While one hop is on trial, this keeps the other clear of its own edge.
        private const double GuardDb = 0.8;

        // Once both are settled one ACK stands for so many, which leaves the solver more of each block.
        private const int SettledStride = 4;

        private int _stride = 1;
        private int _skippedAcks;
        private bool _isReceiversTurn;

        /// <summary>Takes the outcome of a payload that the tag sent whole.</summary>
        public void Note(long transmission, Outcome outcome)
        {
            if (transmission <= Transmission.PayloadMask)
            {
                Retries.NoteUntypical(lost: outcome != Outcome.Delivered);
            }
            else if (outcome != Outcome.Delivered)
            {
                NoteLoss(transmission, outcome);
            }
            else if (Retries.Floor.Burst + Retries.Cures > 0 || Retries.Floor.Exposure < 1)
            {
                NoteAcks(transmission, acks: 1);
            }
            else if (++_skippedAcks >= _stride)
            {
                NoteAcks(transmission, _skippedAcks);
                _skippedAcks = 0;
            }
        }

        /// <param name="deviationDb">Of the predicted round trip.</param>
        /// <param name="costPerDb">The share of the bits that a decibel costs, over what a loss costs.</param>
        public void Retune(double deviationDb, double costPerDb)
        {
            Hap.Retune(deviationDb, costPerDb);
            Receiver.Retune(deviationDb, costPerDb);
            Retries.Retune(Hap.Outcomes.Age > 0 && Hap.Ceiling > Receiver.Ceiling ? Hap : Receiver);
            FollowTrials();
        }

        /// <summary>Called once a trial may have begun or ended.</summary>
        public void FollowTrials()
        {
            Hap.Guard(Receiver.Trial.IsRunning ? GuardDb : 0);
            Receiver.Guard(Hap.Trial.IsRunning ? GuardDb : 0);
            bool isOnTrial = Hap.Trial.IsRunning || Receiver.Trial.IsRunning;
            _stride = !isOnTrial && Hap.IsSettled && Receiver.IsSettled ? SettledStride : 1;
        }

        /// <summary>Returns the hop that the fit was begun for, or null if none is due. They take turns.</summary>
        public OuterLoop? BeginFit(ErrorCurveFit fit)
        {
            if (Hap.Trial.IsRunning || Receiver.Trial.IsRunning)
            {
                return null;
            }

            bool isReceiverDue = Receiver.IsFitDue;
            if (Hap.IsFitDue && !(isReceiverDue && _isReceiversTurn))
            {
                _isReceiversTurn = true;
                Hap.BeginFit(fit, likeliestDb: 0, HapSpreadDb, CostOfOneHop);
                return Hap;
            }

            if (isReceiverDue)
            {
                _isReceiversTurn = false;
                Receiver.BeginFit(fit, Hap.Db > 0 ? SharedFlaws * Hap.Db : 0, ReceiverSpreadDb, CostOfOneHop);
                return Receiver;
            }

            return null;
        }

        private static void Record(OuterLoop hop, double marginDb, double otherSlackDb, double tries, int acks)
        {
            if (otherSlackDb > -TrialDb && marginDb < UnusedDb)
            {
                hop.Record(marginDb, tries, acks);
            }
        }

        private void NoteAcks(long transmission, int acks)
        {
            double hapDb = Transmission.MarginDb(transmission, Transmission.HapShift);
            double receiverDb = Transmission.MarginDb(transmission, Transmission.ReceiverShift);
            double hapSlackDb = hapDb - Hap.Db;
            double receiverSlackDb = receiverDb - Receiver.Db;
            double tries = acks * Retries.Floor.Exposure;
            Record(Hap, hapDb, receiverSlackDb, tries, acks);
            Record(Receiver, receiverDb, hapSlackDb, tries, acks);
            bool wasRetry = (transmission & Transmission.RateRetry) != 0;
            if (hapSlackDb <= -TrialDb || receiverSlackDb <= -TrialDb)
            {
                Retries.Floor.NoteTrial(lost: false);
            }
            else if (Retries.NoteAck(wasRetry))
            {
                Hap.NoteCures(Retries.Cures);
                Receiver.NoteCures(Retries.Cures);
            }
            else if (!wasRetry)
            {
                // They share an ACK as they would a NACK, but one with slack on both hops counts for less.
                double hap = Hap.Binding(hapSlackDb);
                double receiver = Receiver.Binding(receiverSlackDb);
                double weight = acks * (hap > receiver ? hap : receiver) / (hap + receiver + 1e-30);
                double tilt = Tilt * Numerics.Clamp(Hap.Db - Receiver.Db, -1, 1);
                Hap.NoteAcks(weight * hap * (1 + tilt));
                Receiver.NoteAcks(weight * receiver * (1 - tilt));
            }
        }

        /// <summary>Version 3 may name the hop, which clears the other.</summary>
        private void NoteLoss(long transmission, Outcome outcome)
        {
            double hapDb = Transmission.MarginDb(transmission, Transmission.HapShift);
            double receiverDb = Transmission.MarginDb(transmission, Transmission.ReceiverShift);
            double hapSlackDb = hapDb - Hap.Db;
            double receiverSlackDb = receiverDb - Receiver.Db;
            double tries = Retries.TriesOfLoss;
            bool mayBeHap = outcome != Outcome.LostAtReceiver;
            bool mayBeReceiver = outcome != Outcome.LostAtHap;
            if (mayBeHap)
            {
                Record(Hap, hapDb, receiverSlackDb, tries, acks: 0);
            }

            if (mayBeReceiver)
            {
                Record(Receiver, receiverDb, hapSlackDb, tries, acks: 0);
            }

            if ((mayBeHap && hapSlackDb <= -TrialDb) || (mayBeReceiver && receiverSlackDb <= -TrialDb))
            {
                Retries.Floor.NoteTrial(lost: true);
                return;
            }

            double slackDb = hapSlackDb < receiverSlackDb ? hapSlackDb : receiverSlackDb;
            bool wasRetry = (transmission & Transmission.RateRetry) != 0;
            Retries.NoteLoss(retryDb: wasRetry ? slackDb : 0);

            // Only the first loss of a burst is a NACK, and only if the offsets have not risen since it was sent.
            if (!wasRetry && Retries.Floor.Burst == 1 && slackDb > -RisenDb)
            {
                double hap = mayBeHap ? Hap.Binding(hapSlackDb) : 0;
                double receiver = mayBeReceiver ? Receiver.Binding(receiverSlackDb) : 0;
                Hap.NoteNack(blame: hap / (hap + receiver + 1e-30), isRelapse: Retries.Cures > 0);
                Receiver.NoteNack(blame: receiver / (hap + receiver + 1e-30), isRelapse: Retries.Cures > 0);
            }
        }
    }
}
