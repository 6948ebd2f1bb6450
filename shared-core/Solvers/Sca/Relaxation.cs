using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>P5, in which the split is a real number: Algorithm 1 for Case 1, and Algorithm 2 for Case 2.</summary>
    /// <remarks>
    /// SCA finds a local optimum, and the rate can have two peaks in ρ. So this runs searches from several starts,
    /// and skips each one that a bound shows cannot win. Usually one is enough.
    /// </remarks>
    internal sealed class Relaxation
    {
        /// <summary>The cold searches: P5.1.3 from three starts, and P5.1.5.</summary>
        public const int MaxSearches = 4;

        /// <summary>The best point so far, and at the end the solution.</summary>
        public readonly RelaxedPoint Best = new RelaxedPoint();

        public readonly LocalSearch Search;
        public ScaOutcome Outcome;

        // Starting gaps. A wide one suits a rough start, and a narrow one keeps a search to the nearest peak.
        private const double ColdGap = 0.02;
        private const double WarmGap = 2e-3;
        private const double NearestPeakGap = 1e-4;

        // A search that ends with σ above this may have been stopped by C10, with the optimum on the other side.
        private const double ClearOfHalf = 0.495;

        private readonly InteriorPoint _point;
        private readonly DirectLinkBisection _direct = new DirectLinkBisection();
        private readonly RelaxedPoint _found = new RelaxedPoint();

        // A start with no known multipliers.
        private readonly WarmStart _coldStart;

        private Stage _stage;
        private Phase _phase;

        public Relaxation(InteriorPoint point, NewtonStep step, ConvexProgram program, WarmStart coldStart)
        {
            _point = point;
            _coldStart = coldStart;
            Search = new LocalSearch(point, step, program);
        }

        private enum Stage
        {
            Warm,
            LongCarrier,
            ShortCarrier,
            Direct,
            FromDirect,
            FromHalf,
            Done,
        }

        private enum Phase
        {
            Begin,
            Search,
            End,
        }

        /// <summary>Whether the search under way is Algorithm 1's SCA from its usual start.</summary>
        public bool InFirstSearch => _stage == Stage.LongCarrier && _phase != Phase.Begin;

        /// <summary>Starts a solve, on a link that can wake the tag.</summary>
        public void Begin(Link link, WarmStart warm)
        {
            // With r = 0, P5.1 is P5.2 as well.
            bool direct = link.TagToReceiverSnr > link.TagToHapSnr || link.HapToReceiverSnr <= 0;
            Outcome = direct ? ScaOutcome.DirectLink : ScaOutcome.Converged;
            Best.Clear();
            _stage = direct ? Stage.Direct : warm.Suits(link) ? Stage.Warm : FirstColdStage(link);
            _phase = Phase.Begin;
        }

        /// <summary>Does one slice, and returns whether P5 is solved. The warm start is left at the solution.</summary>
        public bool Advance(Link link, WarmStart warm)
        {
            if (_stage == Stage.Direct)
            {
                AdvanceDirect(link, warm);
            }
            else if (_phase == Phase.Search)
            {
                _phase = Search.Advance() ? Phase.End : Phase.Search;
            }
            else if (_phase == Phase.End)
            {
                EndSearch(link, warm);
            }
            else if (BeginSearch(link, warm))
            {
                _phase = Phase.Search;
            }
            else
            {
                NextStage(link);
            }

            return _stage == Stage.Done;
        }

        private static Stage FirstColdStage(Link link)
            => ScaStart.LongestShare(link) > 0.5 ? Stage.LongCarrier : Stage.ShortCarrier;

        /// <summary>
        /// No second peak, and no point with ρ = 1, beats the direct link on the strongest carrier that ρ ≥ ½ allows.
        /// So a peak that does is the highest. docs/algorithms.md has the derivation.
        /// </summary>
        private static bool IsHighestPeak(Link link, RelaxedPoint peak)
        {
            double carrier = 2 * link.AverageWatts < link.MaxWatts ? 2 * link.AverageWatts : link.MaxWatts;
            double x = carrier > link.WakeWatts ? carrier - link.WakeWatts : 0;
            return peak.Bits > link.BitsPerNat * link.Subframes * Numerics.Log1P(link.TagToReceiverSnr * x);
        }

        /// <summary>
        /// A point's bits, less 1e-6 of them at ρ = ½. Both programs include that point, and it must not beat an
        /// optimum beside it only because its own search ended with a smaller duality gap.
        /// </summary>
        private static double Merit(RelaxedPoint point)
        {
            bool atHalf = point.CarrierShare > 0.4998 && point.CarrierShare < 0.5002;
            return atHalf ? point.Bits * (1 - 1e-6) : point.Bits;
        }

        private bool BeginSearch(Link link, WarmStart warm)
        {
            switch (_stage)
            {
                case Stage.Warm:
                    return Search.Begin(link, warm, WarmGap, warm: true);
                case Stage.LongCarrier:
                    ScaStart.LongCarrier(link, _coldStart);
                    return Search.Begin(link, _coldStart, ColdGap, warm: false);
                case Stage.ShortCarrier:
                    ScaStart.ShortCarrier(link, _coldStart);
                    return Search.Begin(link, _coldStart, ColdGap, warm: false);
                case Stage.FromDirect:
                    ScaStart.NearDirect(link, _direct.Share, _coldStart);
                    return Search.Begin(link, _coldStart, NearestPeakGap, warm: false);
                default:
                    ScaStart.Even(link, 0.5, _coldStart);
                    return Search.Begin(link, _coldStart, NearestPeakGap, warm: false);
            }
        }

        private void EndSearch(Link link, WarmStart warm)
        {
            Search.Read(link, _found);
            bool conclusive = Search.Converged && _point.Share < ClearOfHalf && IsHighestPeak(link, _found);

            // An inconclusive warm search is discarded, so that a warm answer is never worse than a cold one.
            if (conclusive || (_stage != Stage.Warm && Merit(_found) > Merit(Best)))
            {
                Best.CopyFrom(_found);
                warm.CarrierShare = conclusive ? _found.CarrierShare : 0;
                warm.CarrierWatts = _found.CarrierWatts;
                warm.RelayWatts = _found.RelayWatts;
                _point.SaveMultipliers(warm);
            }

            if (!Search.Converged && !Search.LeftForWholeBlock && _stage != Stage.Warm)
            {
                Outcome = ScaOutcome.OutOfIterations;
            }

            if (conclusive)
            {
                _stage = Stage.Done;
            }
            else
            {
                NextStage(link);
            }
        }

        private void AdvanceDirect(Link link, WarmStart warm)
        {
            if (_phase == Phase.Begin)
            {
                _direct.Begin(link);
                _phase = Phase.Search;
            }

            if (!_direct.Advance(link))
            {
                return;
            }

            _found.Set(link, _direct.Share, link.MaxWatts, 0);
            if (_found.Bits >= Best.Bits)
            {
                Best.CopyFrom(_found);
                warm.CarrierShare = 0;
            }

            NextStage(link);
        }

        private void NextStage(Link link)
        {
            _phase = Phase.Begin;
            _stage = _stage switch
            {
                Stage.Warm => FirstColdStage(link),
                Stage.LongCarrier => Stage.ShortCarrier,
                Stage.ShortCarrier => IsHighestPeak(link, Best) ? Stage.Done : Stage.Direct,
                Stage.Direct => MayHaveTwoPeaks(link) ? Stage.FromDirect : Stage.Done,
                Stage.FromDirect => Stage.FromHalf,
                _ => Stage.Done,
            };
        }

        /// <summary>
        /// The rate is concave in ρ if energy is no limit, or is worth no more in the relay than in the tag.
        /// </summary>
        private bool MayHaveTwoPeaks(Link link)
        {
            return Outcome != ScaOutcome.DirectLink
                && _direct.Share > 0.5
                && link.AverageWatts < link.MaxWatts
                && link.HapToReceiverSnr > link.TagToReceiverSnr;
        }
    }
}
