namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// One hop's offset, and whether it is proven. An outcome speaks only for the hop that bound the payload, so a hop
    /// that always has something to spare must be tested: given a plan in which it binds.
    /// </summary>
    internal sealed class Hop
    {
        public readonly OuterLoop Offset = new OuterLoop(firstStepDb: 0.4, maxBler: 0.2);

        // A hop that alone binds at least this share of the blocks is tested as it is.
        private const double EnoughShare = 0.15;

        // It is not proven while its step is above so many dB and deviations, or it loses this much above the floor.
        private const double SettledStepDb = 0.35;
        private const double SettledStepDeviations = 0.5;
        private const double SuspectLoss = 0.2;

        // Losing this much, and half the floor again above the floor, it climbs.
        private const double ClimbingLoss = 0.6;

        // Shares of the way that a block moves its loss, and a retuning its share.
        private const double LossGain = 0.2;
        private const double ShareGain = 0.2;

        // Of the blocks that it alone bound: their count since the last retuning, their share, and their loss.
        private int _boundBlocks;
        private double _boundShare = 1;
        private double _loss;
        private double _floor;
        private double _deviationDb;

        public bool SeldomBinds => _boundShare < EnoughShare;

        public bool NeedsTest => _boundShare < 0.5
            && (Offset.IsSearching
                || Offset.StepDb > SettledStepDb + SettledStepDeviations * _deviationDb
                || _loss > _floor + (SeldomBinds ? 0.5 : 1) * SuspectLoss);

        /// <summary>An ACK of a block that this hop alone bound.</summary>
        public void NoteAck()
        {
            _boundBlocks++;
            _loss -= LossGain * _loss;
            Offset.NoteAck();
        }

        /// <summary>
        /// A NACK of such a block. Blocks that the other hop binds may arrive in between, and would hide a shortfall.
        /// </summary>
        public void NoteNack()
        {
            _boundBlocks++;
            _loss += LossGain * (1 - _loss);
            if (_loss > ClimbingLoss + 1.5 * _floor)
            {
                Offset.Climb(shortfallDb: 0);
            }
            else if (_loss > 1.5 * (SuspectLoss + _floor))
            {
                // NACKs in a row bracket nothing, so the step keeps its size.
                Offset.Move(1 - _floor);
            }
            else
            {
                Offset.NoteNack();
            }
        }

        /// <summary>Takes the count of all ACKs and NACKs since the last call, and what the offset needs.</summary>
        public void Retune(int blocks, double deviationDb, double costPerDb, ErrorFloor losses, bool hasRungs)
        {
            if (blocks > 0)
            {
                _boundShare += ShareGain * ((double)_boundBlocks / blocks - _boundShare);
            }

            _boundBlocks = 0;
            _floor = losses.Floor;
            _deviationDb = deviationDb;
            Offset.Retune(deviationDb, costPerDb, losses, hasRungs);
        }
    }
}
