namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>
    /// The shape that P5.1.3, P5.1.5 and P6 share: maximise t over (p, q, σ, t), subject to
    ///   w·σ ≤ p ≤ σ,   0 ≤ q ≤ τ,   σ ≤ ½,   Energy ≥ 0,   ToHap ≥ t,   Combined ≥ t.
    /// σ is the shorter phase's share of the block and τ = 1 − ρ the relay's, so p = σ·P0 and q = τ·P1.
    /// A subclass supplies the last three functions, which are concave.
    /// </summary>
    /// <remarks>
    /// Powers are in units of Pmax, and rates in nats a subframe. A point is given as x = P0 − Pwake, P1 and σ.
    /// Derivatives are by p, by q, and by σ with both powers fixed. Along those directions most second
    /// derivatives vanish, and an x that is far below Pwake keeps its digits.
    /// </remarks>
    internal abstract class ConvexProgram
    {
        /// <summary>Whether ρ ≥ ½, so that σ = 1 − ρ. Otherwise σ = ρ.</summary>
        public bool LongCarrier;

        /// <summary>False if σ is fixed.</summary>
        public bool MovesShare;

        /// <summary>w = Pwake/Pmax.</summary>
        public double Wake;

        /// <summary>P/Pmax.</summary>
        public double Average;

        // Each function's value, its slopes, and minus its second derivatives. Those left out are zero.
        public double Energy, EnergyP, EnergyQ, EnergyS, EnergySS;
        public double ToHap, ToHapP, ToHapS, ToHapPP;
        public double Combined, CombinedP, CombinedQ, CombinedS;
        public double CombinedPP, CombinedPQ, CombinedQQ, CombinedPS, CombinedQS, CombinedSS;

        // γSR and γSD for each unit of x, and γRD for each unit of P1.
        protected double _toHapSnr, _directSnr, _relaySnr;

        public void Bind(Link link)
        {
            double peak = link.MaxWatts;
            Wake = link.WakeWatts / peak;
            _toHapSnr = link.TagToHapSnr * peak;
            _directSnr = link.TagToReceiverSnr * peak;
            _relaySnr = link.HapToReceiverSnr * peak;

            // With P ≥ Pmax the energy cannot bind. A limit well away keeps it from making the peaks degenerate.
            Average = link.AverageWatts < peak ? link.AverageWatts / peak : 4;
        }

        /// <summary>Sets the three functions and their derivatives at a point.</summary>
        public abstract void Evaluate(double x, double relay, double share);
    }
}
