using System;
using RelayBc.Core.Solvers;
using RelayBc.Core.Solvers.Sca;

namespace RelayBc.Core
{
    /// <summary>
    /// The paper's Algorithm 3: relax the split, solve by successive convex approximation, round, and solve for the
    /// powers again. Every solve starts cold, so an answer does not depend on earlier calls.
    /// </summary>
    public sealed class ScaSolver : ISolver
    {
        /// <summary>The most rounds of SCA, each of which takes at least one Newton step.</summary>
        internal const int MaxRounds = LocalSearch.MaxSteps;

        /// <summary>The most that <see cref="NewtonSteps"/> can be.</summary>
        internal const int MaxSteps = SlicedSca.MaxSteps - LocalSearch.MaxWarmSteps;

        private readonly SlicedSca _slices = new SlicedSca();
        private readonly Solution _solution = new Solution();
        private readonly RelaxedPoint[] _iterates = new RelaxedPoint[MaxRounds + 1];

        /// <summary>Makes the workspace; nothing is allocated after this.</summary>
        public ScaSolver()
        {
            for (int i = 0; i < _iterates.Length; i++)
            {
                _iterates[i] = new RelaxedPoint();
            }
        }

        /// <summary>How the last solve ended.</summary>
        public ScaOutcome Outcome => _slices.Outcome;

        /// <summary>The solution of P5 that the last solve rounded, unless it was idle.</summary>
        public RelaxedPoint Relaxed => _slices.Relaxation.Best;

        /// <summary>The iterates of P5.1.3 in the last solve, the start included. Zero if it was not needed.</summary>
        public int IterateCount { get; private set; }

        /// <summary>The interior-point steps of the last solve, over all its programs.</summary>
        public int NewtonSteps => _slices.Point.Steps;

        /// <summary>
        /// An iterate of the last solve, below <see cref="IterateCount"/>. The next solve overwrites it.
        /// </summary>
        public RelaxedPoint GetIterate(int round) => round >= 0 && round < IterateCount
            ? _iterates[round]
            : throw new ArgumentOutOfRangeException(nameof(round));

        /// <inheritdoc/>
        public void Solve(Link link, Allocation result)
        {
            IterateCount = 0;
            _solution.WarmStart.CarrierShare = 0;
            _slices.Begin(link, _solution);
            Relaxation relaxation = _slices.Relaxation;
            for (int slice = 0; slice < SlicedSca.MaxSlices && !_slices.Advance(); slice++)
            {
                if (relaxation.InFirstSearch && relaxation.Search.Rounds == IterateCount)
                {
                    relaxation.Search.Read(link, _iterates[IterateCount]);
                    IterateCount++;
                }
            }

            Allocation answer = _solution.Allocation;
            result.CarrierSubframes = answer.CarrierSubframes;
            result.RelaySubframes = answer.RelaySubframes;
            result.CarrierWatts = answer.CarrierWatts;
            result.RelayWatts = answer.RelayWatts;
            result.Reflection = answer.Reflection;
        }
    }
}
