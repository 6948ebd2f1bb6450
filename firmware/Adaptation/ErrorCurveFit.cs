using System;

namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// Finds which offsets deliver the most bits. It weighs every <see cref="ErrorCurve"/> by how well it explains a
    /// table of outcomes, each with the floor that suits it best, and takes their mean. The work is done in slices, and
    /// one fit serves all offsets in turn. The equations are numbered as in docs/controller.md.
    /// </summary>
    internal sealed class ErrorCurveFit
    {
        public readonly CurvePrior Prior = new CurvePrior();

        /// <summary>The offsets that deliver the most bits lie between these.</summary>
        public double LeastBestDb;
        public double MostBestDb;

        /// <summary>The best offset of one curve, drawn by its weight as in Thompson sampling.</summary>
        public double DrawnDb;

        /// <summary>The share of the tries that arrive with ample margin. The rest is the error floor.</summary>
        public double Ceiling;

        public const int BinsPerSlice = 19;
        public const int ScoresPerSlice = 6;
        public const int CurvesPerSlice = 9;

        private const int Padding = ErrorCurve.Padding;

        // Curves are weighed from so many bins below the offset to so many above it, or above the lowest ACK.
        private const int BinsBelow = 7;
        private const int BinsAbove = 8;

        // A bin with fewer ACKs than this proves nothing, and one with fewer tries is empty.
        private const double LeastAcks = 0.4;
        private const float LeastTries = 0.01f;

        // Outcomes are not quite independent, so each counts for this much.
        private const double Independence = 0.8;

        // No bin is taken to lose less than this share, which bounds its weight.
        private const double LeastLoss = 0.04;

        // A bin weighs this much more for each nat that one loss says against the ceiling.
        private const double WeightPerSurprise = 0.55;

        // A curve whose score is this far below the best is left out.
        private const double Negligible = 8;

        private readonly ErrorCurve _curve = new ErrorCurve();
        private readonly float[] _scores = new float[ErrorCurve.MaxCount];

        // The weighted tries and ACKs in each bin and all above. To save memory, the first array goes on to hold the
        // rises of the mean curve, and then its bits.
        private readonly float[] _tries = new float[OutcomeTable.MaxBins + 2 * Padding];
        private readonly float[] _acks = new float[OutcomeTable.MaxBins + 2 * Padding];

        private OutcomeTable? _table;
        private Stage _stage;
        private double _costPerDb;
        private double _draw;
        private double _topScore;
        private double _totalWeight;
        private int _offsetBin;
        private int _provenBin;
        private int _nextBin;

        private enum Stage
        {
            Fading,
            Summing,
            Scoring,
            Averaging,
            Pricing,
            Choosing,
        }

        private int FirstBin => _offsetBin > BinsBelow ? _offsetBin - BinsBelow : 0;

        private int LastBin
        {
            get
            {
                int bin = (_offsetBin > _provenBin ? _offsetBin : _provenBin) + BinsAbove;
                return bin < _table!.Tries.Length ? bin : _table.Tries.Length - 1;
            }
        }

        /// <param name="table">The outcomes, of which at least one was an ACK.</param>
        /// <param name="offsetDb">The one in use.</param>
        /// <param name="ceiling">That of the table's last fit.</param>
        /// <param name="costPerDb">The share of the bits that a decibel of margin costs.</param>
        /// <param name="draw">From 0 to 1. It picks <see cref="DrawnDb"/>.</param>
        public void Begin(OutcomeTable table, double offsetDb, double ceiling, double costPerDb, double draw)
        {
            _table = table;
            _offsetBin = table.BinOf(offsetDb);
            _provenBin = _offsetBin;
            Ceiling = ceiling;
            _costPerDb = costPerDb;
            _draw = draw;
            _nextBin = table.Tries.Length - 1;
            _stage = Stage.Fading;
            Array.Clear(_tries, 0, _tries.Length);
            Array.Clear(_acks, 0, _acks.Length);
        }

        /// <summary>One slice. Returns whether the fit is done.</summary>
        public bool Advance()
        {
            switch (_stage)
            {
                case Stage.Fading:
                    _table!.Fade(Ceiling);
                    _stage = Stage.Summing;
                    return false;
                case Stage.Summing:
                    Sum();
                    return false;
                case Stage.Scoring:
                    Score();
                    return false;
                case Stage.Averaging:
                    Average();
                    return false;
                case Stage.Pricing:
                    Price();
                    return false;
                default:
                    Choose();
                    return true;
            }
        }

        /// <summary>
        /// (T9) takes ACKs for a Poisson count. They scatter far less than that if nearly all tries arrive, and a loss
        /// then says far more, so the counts are weighted.
        /// </summary>
        private void Sum()
        {
            OutcomeTable table = _table!;
            double surprise = -Math.Log(1 - (1 - 0.5 * LeastLoss) * Ceiling) / Ceiling;
            double leastWeight = 1 + WeightPerSurprise * (surprise - 1);
            int bin = _nextBin;
            double allTries = _tries[bin + 1 + Padding];
            double allAcks = _acks[bin + 1 + Padding];
            for (int end = bin - BinsPerSlice; bin > end && bin >= -Padding; bin--)
            {
                if (bin >= 0 && table.Tries[bin] > LeastTries)
                {
                    double tries = table.Tries[bin];
                    double acks = table.Acks[bin];
                    double weight = (tries + 2) / ((tries > acks ? tries - acks : 0) + 2 + LeastLoss * tries);
                    weight = Independence * (weight > leastWeight ? weight : leastWeight);
                    allTries += weight * tries;
                    allAcks += weight * acks;
                    _provenBin = acks > LeastAcks ? bin : _provenBin;
                }

                _tries[bin + Padding] = (float)allTries;
                _acks[bin + Padding] = (float)allAcks;
            }

            _nextBin = bin;
            if (bin < -Padding)
            {
                _topScore = -1e30;
                _totalWeight = 0;
                _curve.Start(FirstBin, LastBin);
                _stage = Stage.Scoring;
            }
        }

        private void Score()
        {
            ErrorCurve curve = _curve;
            double acks = _acks[0] + LeastTries;
            for (int i = 0; i < ScoresPerSlice; i++)
            {
                // (T9) The likeliest ceiling is the ACKs over the tries that pass, and at most 1.
                double passes = curve.Passes(_tries) + LeastTries;
                double ceiling = acks < passes ? acks / passes : 1;
                double score = curve.LogChance(_acks) + (acks < passes ? acks * Math.Log(ceiling) : acks - passes)
                    + Prior.LogOdds(curve, ceiling);
                _scores[curve.Index] = (float)score;
                if (score > _topScore - Negligible)
                {
                    Weigh(score, ceiling);
                }

                if (!curve.Next())
                {
                    Array.Clear(_tries, 0, _tries.Length);
                    curve.Start(FirstBin, LastBin);
                    _stage = Stage.Averaging;
                    return;
                }
            }
        }

        /// <summary>Weights are relative to the best score so far, so that none overflows.</summary>
        private void Weigh(double score, double ceiling)
        {
            double lead = score - _topScore;
            double weight = lead > 0 ? 1 : Math.Exp(lead);
            if (lead > 0)
            {
                _totalWeight *= lead < 2 * Negligible ? Math.Exp(-lead) : 0;
                _topScore = score;
            }

            _totalWeight += weight;
            Ceiling += (ceiling - Ceiling) * weight / _totalWeight;
        }

        private void Average()
        {
            ErrorCurve curve = _curve;
            for (int i = 0; i < CurvesPerSlice; i++)
            {
                double lead = _scores[curve.Index] - _topScore;
                if (lead > -Negligible)
                {
                    double weight = Math.Exp(lead) / _totalWeight;
                    curve.AddTo(_tries, weight);
                    DrawnDb = _draw >= 0 ? _table!.LeastDb + (curve.BestBin + 0.5) * _table.BinDb : DrawnDb;
                    _draw -= weight;
                }

                if (!curve.Next())
                {
                    _stage = Stage.Pricing;
                    return;
                }
            }
        }

        /// <summary>(T10) The bits of each offset, on the mean curve.</summary>
        private void Price()
        {
            float[] bits = _tries;
            double rateKept = 1 / (1 + _costPerDb * _table!.BinDb);
            double passShare = 0;
            double rate = 1;
            int last = LastBin + Padding;
            for (int i = FirstBin; i <= last; i++)
            {
                passShare += bits[i];
                rate *= rateKept;
                bits[i] = (float)(passShare * rate);
            }

            _stage = Stage.Choosing;
        }

        /// <summary>The upper end is the best offset from the lowest ACK on. Only a trial may go below that.</summary>
        private void Choose()
        {
            float[] bits = _tries;
            int first = FirstBin + Padding;
            int proven = _provenBin + Padding;
            int least = LastBin + Padding;
            int most = least;
            for (int i = least - 1; i >= first; i--)
            {
                least = bits[i] >= bits[least] ? i : least;
                most = i >= proven ? least : most;
            }

            OutcomeTable table = _table!;
            LeastBestDb = table.LeastDb + (least - Padding) * table.BinDb;
            MostBestDb = table.LeastDb + (most - Padding + 1) * table.BinDb;
        }
    }
}
