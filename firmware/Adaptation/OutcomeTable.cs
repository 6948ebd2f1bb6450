namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// How many blocks were tried at each margin, and how many of them arrived. It is Minstrel's table, with margins in
    /// place of rates. The counts are weighted, and fade.
    /// </summary>
    internal sealed class OutcomeTable
    {
        public const int MaxBins = 48;

        public readonly float[] Tries;
        public readonly float[] Acks;

        /// <summary>Where the first bin starts, and the width of each.</summary>
        public readonly double LeastDb;
        public readonly double BinDb;

        /// <summary>The ACKs that it has taken, up to its longest memory.</summary>
        public double Age;

        // It remembers so many ACKs and this share of its age, as early outcomes had the other hop's offset wrong.
        private const double FirstMemory = 15;
        private const double MemoryPerAge = 0.7;
        private const double MaxAge = 6000;

        private double _newTries;
        private double _kept = 1;

        public OutcomeTable(double leastDb, double binDb, int bins)
        {
            LeastDb = leastDb;
            BinDb = binDb;
            Tries = new float[bins];
            Acks = new float[bins];
        }

        /// <summary>A margin beyond the table belongs to its nearer end.</summary>
        public int BinOf(double marginDb)
        {
            int bin = (int)((marginDb - LeastDb) / BinDb);
            return bin < 0 ? 0 : bin < Tries.Length ? bin : Tries.Length - 1;
        }

        public void Add(double marginDb, double tries, int acks)
        {
            int bin = BinOf(marginDb);
            Tries[bin] = (float)(Tries[bin] + tries);
            Acks[bin] = Acks[bin] + acks;
            Age += Age < MaxAge ? acks : 0;
            _newTries += tries;
        }

        /// <summary>The link has changed, and only this share of what is known still holds.</summary>
        public void Discount(double share)
        {
            _kept *= share;
            Age *= share;
        }

        /// <summary>Fades the counts by the tries since the last call.</summary>
        /// <param name="ceiling">The share of the tries that arrive with ample margin.</param>
        public void Fade(double ceiling)
        {
            float kept = (float)(_kept / (1 + _newTries * ceiling / (FirstMemory + MemoryPerAge * Age)));
            float[] tries = Tries;
            float[] acks = Acks;
            for (int bin = 0; bin < tries.Length; bin++)
            {
                tries[bin] = tries[bin] * kept;
                acks[bin] = acks[bin] * kept;
            }

            _kept = 1;
            _newTries = 0;
        }
    }
}
