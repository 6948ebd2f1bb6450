namespace RelayBc.Core.Solvers.Exact
{
    /// <summary>A link in the exact solver's terms. Only <see cref="Set"/> writes it.</summary>
    /// <remarks>
    /// Symbols: x = β·P0 = P0 − Pwake is the reflected power. The SNRs are γSR = a·x, γSD = b·x and γRD = z = c·P1,
    /// and y = 1 + b·x. With M &gt; N the rates are RSR = M·ln(1+a·x) and RD = M·ln y + N·ln(1 + z/y).
    /// The cases write these out, because calling <see cref="Throughput"/> would take each logarithm twice.
    /// </remarks>
    internal sealed class SplitProblem
    {
        /// <summary>a, for each watt of x.</summary>
        public double ToHapSnr;

        /// <summary>b, for each watt of x.</summary>
        public double DirectSnr;

        /// <summary>c, for each watt of P1. Zero if the relay can add nothing.</summary>
        public double RelaySnr;

        /// <summary>L.</summary>
        public int Subframes;

        /// <summary>L·P, in watt-subframes.</summary>
        public double Energy;

        /// <summary>Pwake.</summary>
        public double WakeWatts;

        /// <summary>Pmax.</summary>
        public double MaxWatts;

        /// <summary>Pmax − Pwake.</summary>
        public double MaxX;

        /// <summary>Returns the largest M at which the tag can be woken.</summary>
        public int Set(Link link)
        {
            double wake = link.WakeWatts;
            WakeWatts = wake;
            Subframes = link.Subframes;
            Energy = link.Energy;
            MaxWatts = link.MaxWatts;
            MaxX = MaxWatts - wake;
            ToHapSnr = link.TagToHapSnr;
            DirectSnr = link.TagToReceiverSnr;
            RelaySnr = link.HapToReceiverSnr;
            if (ToHapSnr <= DirectSnr || RelaySnr <= 0)
            {
                // The relay can add nothing. The closed form for a short carrier then holds at every split.
                ToHapSnr = DirectSnr;
                RelaySnr = 0;
            }

            // The margins keep every x above zero, whatever the rounding.
            if (MaxX <= 1e-18)
            {
                return 0;
            }

            double affordable = Energy * (1 - 1e-12) / (wake + 1e-18);
            return affordable < Subframes ? (int)affordable : Subframes;
        }
    }
}
