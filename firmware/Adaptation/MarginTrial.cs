namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// A short spell at another offset, to fill in the table of outcomes there. It decides nothing itself.
    /// </summary>
    internal sealed class MarginTrial
    {
        public bool IsRunning;

        /// <summary>Whether the last one lowered the margin, and lost nothing by it.</summary>
        public bool HasWon;

        // A trial lasts for so many ACKs and this share of the table's age, or longer if it risks only margin.
        private const double LeastAcks = 3;
        private const double AcksPerAge = 0.01;
        private const double RiseLonger = 4;

        // A lower offset is given up once this many ACKs are missing. Under a floor it takes up to three times as many.
        private const double MaxMissingAcks = 0.7;

        // A block in which another limit bound the payload tried nothing, and counts for only this share of a try.
        private const double UntriedShare = 0.15;

        // In case the outcomes stop.
        private const int MaxRetunes = 64;

        // Margins beyond this one count as tried.
        private double _edgeDb;
        private bool _lowers;
        private double _acksLeft;
        private double _missingAcks;
        private int _retunes;

        /// <param name="lowers">Whether the offset is below the usual one.</param>
        /// <param name="edgeDb">The margins that it is to try lie beyond this one.</param>
        /// <param name="age">That of the table.</param>
        public void Start(bool lowers, double edgeDb, double age)
        {
            IsRunning = true;
            HasWon = false;
            _lowers = lowers;
            _edgeDb = edgeDb;
            _acksLeft = (LeastAcks + AcksPerAge * age) * (lowers ? 1 : RiseLonger);
            _missingAcks = 0;
            _retunes = 0;
        }

        /// <summary>Takes outcomes, and the share of them that would arrive with ample margin.</summary>
        public void Note(double marginDb, double tries, int acks, double ceiling)
        {
            bool wasTried = _lowers ? marginDb < _edgeDb : marginDb > _edgeDb;
            double dueAcks = tries * ceiling;
            _acksLeft -= wasTried ? dueAcks : UntriedShare * dueAcks;
            _missingAcks += wasTried && _lowers ? dueAcks - acks : 0;
            IsRunning = _acksLeft > 0 && _missingAcks < MaxMissingAcks * (3 - 2 * ceiling);
            HasWon = _acksLeft <= 0 && wasTried && _lowers && _missingAcks < 0.5;
        }

        public void NoteRetune() => IsRunning &= ++_retunes < MaxRetunes;

        public void Stop() => IsRunning = false;
    }
}
