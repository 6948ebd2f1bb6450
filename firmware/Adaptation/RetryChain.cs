namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Once a burst of losses is longer than the floor explains, blocks get ever more extra margin until one arrives,
    /// like Minstrel's retry chain. That ends a fade sooner, and finds the first ACK of a link that is far off.
    /// </summary>
    internal sealed class RetryChain
    {
        public readonly ErrorFloor Floor = new ErrorFloor();

        /// <summary>For the next block.</summary>
        public double ExtraDb;

        /// <summary>The bursts in a row that a retry ended, with no ACK at the offset alone in between.</summary>
        public int Cures;

        // Over a mean burst of lost retries, the extra margin grows by its first value and by this share.
        private const double Growth = 0.45;

        // After a cure, the next burst starts from this share of it.
        private const double KeptAfterCure = 0.5;

        // Up to this share of the retries go without, or the end of any burst would pass for a cure. That is needed
        // under a floor, and until about so many ACKs have shown that there is none.
        private const double MaxPlainShare = 0.4;
        private const double DoubtfulAge = 30;

        // An outage must not fill the table, so a loss counts for less the further the chain has gone.
        private const double OutageDiscount = 0.15;

        // The losses beyond the floor's after which no margin seems to help.
        private const int FailingLosses = 5;

        private const int MaxCures = 1 << 10;
        private const int Modulus = 65537;

        private readonly double _firstDb;
        private readonly double _mostDb;
        private readonly int _lead;
        private double _reachDb;
        private double _plainShare = MaxPlainShare;
        private int _random = 1;

        /// <param name="firstDb">The least extra margin.</param>
        /// <param name="mostDb">The most.</param>
        /// <param name="lead">1 if the extra margin is used only after a loss that it has yet to hear of.</param>
        public RetryChain(double firstDb, double mostDb, int lead)
        {
            _firstDb = firstDb;
            _mostDb = mostDb;
            _lead = lead;
            _reachDb = firstDb;
        }

        public bool IsFailing => Floor.Burst > Floor.LongestBurst + FailingLosses;

        /// <summary>What a block that was lost counts for as a try.</summary>
        public double TriesOfLoss
        {
            get
            {
                double depth = Floor.Burst > Floor.LongestBurst ? _reachDb / _firstDb - 1 : 0;
                return Floor.Exposure / (1 + OutageDiscount * depth * depth);
            }
        }

        /// <summary>
        /// Takes the extra margin that the block had, or zero. It grows from that, so late outcomes do not hurry it.
        /// </summary>
        public void NoteLoss(double retryDb)
        {
            Floor.NoteLoss();
            double grownDb = retryDb + (_firstDb + Growth * retryDb) / Floor.MeanBurst;
            if (retryDb > 0 && grownDb > _reachDb)
            {
                _reachDb = grownDb < _mostDb ? grownDb : _mostDb;
            }

            // Chance keeps the plain blocks out of step with sparse feedback.
            _random = (_random * 75 + 74) % Modulus;
            bool retries = Floor.Burst + _lead > Floor.LongestBurst && _random > Modulus * _plainShare;
            ExtraDb = retries ? _reachDb : 0;
        }

        /// <summary>Returns whether it was a cure.</summary>
        public bool NoteAck(bool wasRetry)
        {
            bool isCure = wasRetry && Floor.Burst > 0;
            Floor.NoteAck(isTypical: Cures == 0);
            if (isCure)
            {
                Cures += Cures < MaxCures ? 1 : 0;
                _reachDb = KeptAfterCure * _reachDb > _firstDb ? KeptAfterCure * _reachDb : _firstDb;
            }
            else if (!wasRetry)
            {
                Cures = 0;
                _reachDb = _firstDb;
            }

            ExtraDb = _lead > Floor.LongestBurst ? _reachDb : 0;
            return isCure;
        }

        /// <summary>
        /// Takes the outcome of a block that says nothing of the offsets, such as a beacon. It only belongs to a burst.
        /// </summary>
        public void NoteUntypical(bool lost)
        {
            if (lost)
            {
                NoteLoss(retryDb: ExtraDb);
                return;
            }

            Floor.NoteAck(isTypical: false);
            _reachDb = Cures > 0 ? _reachDb : _firstDb;
            ExtraDb = _lead > Floor.LongestBurst ? _reachDb : 0;
        }

        /// <summary>Takes the loop whose fit says most of the floor.</summary>
        public void Retune(OuterLoop loop)
        {
            Floor.Retune(loop.Ceiling);
            double need = Floor.LostShare + DoubtfulAge / (DoubtfulAge + loop.Outcomes.Age);
            _plainShare = MaxPlainShare * (need < 1 ? need : 1);
        }
    }
}
