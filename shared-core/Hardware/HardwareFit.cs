namespace RelayBc.Core
{
    /// <summary>Turns a solver's answer into one that uses only the powers and β that the hardware and the wire have.</summary>
    internal sealed class HardwareFit
    {
        // Keeps a value that sits exactly on a limit from being rounded across it.
        private const double Inside = 1 - 1e-12;

        private readonly Link _link;
        private readonly PowerGrid _powers;
        private readonly ReflectionGrid _reflections;
        private readonly Allocation _result;
        private readonly bool _coarse;
        private readonly double _peak;
        private double _bestNats;
        private bool _hapBinds;

        public HardwareFit(Link link, PowerGrid powers, double[] reflectionStates, Allocation result)
        {
            _link = link;
            _powers = powers;
            _reflections = new ReflectionGrid(reflectionStates);
            _result = result;
            _coarse = powers.Levels.Length > 0 || reflectionStates.Length > 0;
            _peak = powers.AtMost(link.MaxWatts);
        }

        /// <summary>Writes the best of a few grid points around the ideal one, and returns its bits per block. At zero the result is not set.</summary>
        public double Fit(Allocation ideal)
        {
            Link link = _link;
            int m = ideal.CarrierSubframes;
            double carrier = ideal.CarrierWatts;
            _bestNats = 0;
            Try(m, carrier);
            if (_bestNats == 0)
            {
                // Rounding down, or a channel that moved since the solve, left the tag dark. Send the peak, for few enough
                // subframes to leave the relay something.
                double affordable = 0.999 * link.Energy / _peak;
                m = m < affordable ? m : affordable > 1 ? (int)affordable : 1;
                carrier = _peak < link.Energy ? _peak : link.Energy;
                Try(m, carrier);
            }

            if (_coarse && _bestNats > 0)
            {
                // Rounding has left one link with rate to spare. Give the other a step of power, or a subframe.
                bool hapBinds = _hapBinds;
                if (!hapBinds)
                {
                    Try(m, carrier / _powers.StepUp);
                }
                else if (carrier < _peak)
                {
                    Try(m, _powers.StepUp > 1 ? carrier * _powers.StepUp : carrier * ideal.Reflection / _result.Reflection);
                }

                m += hapBinds ? 1 : -1;
                if (m > 0 && m <= link.Subframes)
                {
                    Try(m, (link.Energy - (link.Subframes - m) * ideal.RelayWatts) / m);
                }
            }

            return _bestNats * link.BitsPerNat;
        }

        /// <summary>One subframe at the highest power that the energy allows, with the faintest β: the best chance to hear a dark tag.</summary>
        public void Probe()
        {
            double carrier = _powers.AtMost(_link.Energy);
            _result.Set(1, _link.Subframes - 1, carrier, 0, _reflections.Faintest);
        }

        /// <summary>For a split and a ceiling on P0, the largest β and P1 that are left are the best ones.</summary>
        private void Try(int m, double carrierCeiling)
        {
            Link link = _link;
            double carrier = _powers.AtMost(carrierCeiling);
            double spent = m * carrier;
            if (carrier * Inside <= link.WakeWatts || spent > link.Energy)
            {
                return;
            }

            double reflection = _reflections.AtMost(Inside - link.WakeWatts / carrier);
            double x = reflection * carrier;
            bool direct = link.TagToReceiverSnr >= link.TagToHapSnr;
            double ceiling = m * Numerics.Log1P((direct ? link.TagToReceiverSnr : link.TagToHapSnr) * x);
            if (ceiling <= _bestNats)
            {
                return;
            }

            int n = link.Subframes - m;
            double relay = 0;
            if (n > 0 && !direct && link.HapToReceiverSnr > 0)
            {
                relay = spent + n * _peak <= link.Energy ? _peak : _powers.AtMost((link.Energy * Inside - spent) / n);
            }

            double combined = Throughput.Combined(link, m, n, x, relay);
            _hapBinds = ceiling <= combined;
            double nats = _hapBinds ? ceiling : combined;
            if (nats > _bestNats)
            {
                _bestNats = nats;
                _result.Set(m, n, carrier, relay, reflection);
            }
        }
    }
}
