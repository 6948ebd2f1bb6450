namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Learns from one tag's pilots how much carrier it needs. A pilot is its ACK. A missed one may be a brown-out, but
    /// also a jammed pilot or a tag with no data, and those are the floor.
    /// </summary>
    internal sealed class EnergyAdaptation
    {
        /// <summary>Added to the carrier that the tag needs.</summary>
        public readonly OuterLoop Offset = new OuterLoop(new OutcomeTable(LeastDb, binDb: 0.5, bins: 24));

        /// <summary>The fast path sees a missed pilot before this does.</summary>
        public readonly RetryChain Retries = new RetryChain(FirstRetryDb, mostDb: 15, lead: 1);

        // A capacitor hides a shortfall for a while, so the offset may not go far below the profile.
        private const double LeastDb = -2;
        private const double FirstRetryDb = 0.75;
        private const double SpreadDb = 0.6;

        // The steps allow for all that a brown-out costs. The fit has seen much of that in the outcomes.
        private const double FitCostFactor = 1.8;

        // A block whose margin is this far under the offset is a trial, or had all the carrier that there is.
        private const double TrialDb = 0.25;

        // Once it is settled one pilot stands for so many, which leaves the solver more of each block.
        private const int SettledStride = 4;

        private int _stride = 1;
        private int _skippedPilots;

        /// <summary>Takes whether the tag's pilot was missed under a payload.</summary>
        public void Note(long transmission, bool missed)
        {
            if (transmission <= Transmission.PayloadMask)
            {
                Retries.NoteUntypical(lost: missed);
            }
            else if (missed)
            {
                NoteMiss(transmission);
            }
            else if (Retries.Floor.Burst + Retries.Cures > 0 || Retries.Floor.Exposure < 1)
            {
                NotePilots(transmission, pilots: 1);
            }
            else if (++_skippedPilots >= _stride)
            {
                NotePilots(transmission, _skippedPilots);
                _skippedPilots = 0;
            }
        }

        /// <param name="deviationDb">Of the predicted gain to the tag.</param>
        /// <param name="costPerDb">The share of the bits that a decibel costs, over what a brown-out costs.</param>
        public void Retune(double deviationDb, double costPerDb)
        {
            Offset.Retune(deviationDb, costPerDb);
            Retries.Retune(Offset);
            _stride = Offset.IsSettled && !Offset.Trial.IsRunning ? SettledStride : 1;
        }

        /// <summary>Returns the offset if the fit was begun for it, or null if none is due.</summary>
        public OuterLoop? BeginFit(ErrorCurveFit fit)
        {
            if (!Offset.IsFitDue)
            {
                return null;
            }

            Offset.BeginFit(fit, likeliestDb: 0, SpreadDb, FitCostFactor);
            return Offset;
        }

        private void NotePilots(long transmission, int pilots)
        {
            double marginDb = Transmission.MarginDb(transmission, Transmission.EnergyShift);
            double slackDb = marginDb - Offset.Db;
            Offset.Record(marginDb, pilots * Retries.Floor.Exposure, pilots);
            bool wasRetry = (transmission & Transmission.EnergyRetry) != 0;
            if (slackDb <= -TrialDb)
            {
                NoteBelowOffset(missed: false);
            }
            else if (Retries.NoteAck(wasRetry))
            {
                Offset.NoteCures(Retries.Cures);
            }
            else if (!wasRetry)
            {
                Offset.NoteAcks(pilots * Offset.Binding(slackDb));
            }
        }

        private void NoteMiss(long transmission)
        {
            double marginDb = Transmission.MarginDb(transmission, Transmission.EnergyShift);
            double slackDb = marginDb - Offset.Db;
            Offset.Record(marginDb, Retries.TriesOfLoss, acks: 0);
            if (slackDb <= -TrialDb)
            {
                NoteBelowOffset(missed: true);
                return;
            }

            bool wasRetry = (transmission & Transmission.EnergyRetry) != 0;
            Retries.NoteLoss(retryDb: wasRetry ? slackDb : 0);
            if (!wasRetry && Retries.Floor.Burst == 1)
            {
                Offset.NoteNack(blame: 1, isRelapse: Retries.Cures > 0);
            }
        }

        /// <summary>Outside a trial the tag had all that the carrier can give, and may be failing.</summary>
        private void NoteBelowOffset(bool missed)
        {
            if (Offset.Trial.IsRunning)
            {
                Retries.Floor.NoteTrial(missed);
            }
            else
            {
                Retries.NoteUntypical(missed);
            }
        }
    }
}
