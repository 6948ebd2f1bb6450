using RelayBc.Core.Model;

namespace RelayBc.Core.Solvers.Sca
{
    /// <summary>The paper's Algorithm 2, for P5.2.1: the best ρ when the relay stays silent and P0 = P/ρ.</summary>
    internal sealed class DirectLinkBisection
    {
        /// <summary>The halvings in one slice.</summary>
        public const int Halvings = 8;

        public const int MaxSlices = 3;

        /// <summary>The high end of the interval that holds ρ*, and at the end the answer.</summary>
        public double Share;

        // The tolerance on ρ. It is above 2⁻²⁴, so that 24 halvings reach it.
        private const double SettledWidth = 1e-7;

        private double _low;

        public void Begin(Link link)
        {
            // C10-3. With P ≥ Pmax the paper's interval is empty, and the peak binds for the whole block.
            double average = link.AverageWatts;
            _low = average < link.MaxWatts ? average / link.MaxWatts : 1;
            Share = average < link.WakeWatts ? average / link.WakeWatts : 1;
            if (Rises(link, Share))
            {
                _low = Share;
            }
            else if (!Rises(link, _low))
            {
                Share = _low;
            }
        }

        /// <summary>Does one slice, and returns whether <see cref="Share"/> is ρ*.</summary>
        public bool Advance(Link link)
        {
            for (int i = 0; i < Halvings && Share - _low > SettledWidth; i++)
            {
                double middle = (_low + Share) / 2;
                if (Rises(link, middle))
                {
                    _low = middle;
                }
                else
                {
                    Share = middle;
                }
            }

            return Share - _low <= SettledWidth;
        }

        /// <summary>Whether q′(ρ) = ln(1+γSD) − (P0·g·d/N0)/(1+γSD) is at least zero.</summary>
        private static bool Rises(Link link, double share)
        {
            double carrier = link.AverageWatts / share;
            double snr = carrier > link.WakeWatts ? link.TagToReceiverSnr * (carrier - link.WakeWatts) : 0;
            return Numerics.Log1P(snr) * (1 + snr) >= link.TagToReceiverSnr * carrier;
        }
    }
}
