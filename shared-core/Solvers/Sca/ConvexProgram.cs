namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>
    /// The shape that P5.1.3, P5.1.5 and P6 share: maximise t over (p, q, σ, t), subject to
    ///   w·σ ≤ p ≤ σ,   0 ≤ q ≤ τ,   σ ≤ ½,   Energy ≥ 0,   ToHap ≥ t,   Combined ≥ t.
    /// σ is the shorter phase's share of the block and τ = 1 − ρ the relay's, so p = σ·P0 and q = τ·P1.
    /// The last three functions are concave. <see cref="LongCarrierProgram"/>, <see cref="ShortCarrierProgram"/> or
    /// <see cref="FixedSplitProgram"/> fills them in; they take turns, so one of these serves all three.
    /// </summary>
    /// <remarks>
    /// Powers are in units of Pmax, and rates in nats a subframe. A point is given as x = P0 − Pwake, P1 and σ.
    /// Derivatives are by p, by q, and by σ with both powers fixed. Along those directions most second
    /// derivatives vanish, and an x that is far below Pwake keeps its digits.
    /// </remarks>
    internal sealed class ConvexProgram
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
        public double TagToHapSnr, TagToReceiverSnr, HapToReceiverSnr;

        public void Bind(Link link, bool longCarrier, bool movesShare)
        {
            LongCarrier = longCarrier;
            MovesShare = movesShare;
            double peak = link.MaxWatts;
            Wake = link.WakeWatts / peak;
            TagToHapSnr = link.TagToHapSnr * peak;
            TagToReceiverSnr = link.TagToReceiverSnr * peak;
            HapToReceiverSnr = link.HapToReceiverSnr * peak;

            // With P ≥ Pmax the energy cannot bind. A limit well away keeps it from making the peaks degenerate.
            Average = link.AverageWatts < peak ? link.AverageWatts / peak : 4;

            // Not every program has derivatives by σ, and none may see those of the last.
            EnergyS = EnergySS = ToHapS = CombinedS = CombinedPS = CombinedQS = CombinedSS = 0;
        }
    }
}
