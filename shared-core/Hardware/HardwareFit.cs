namespace RelayBc.Core
{
    /// <summary>Turns a solver's answer into one that uses only the powers and β that the hardware and the wire have.</summary>
    internal sealed class HardwareFit
    {
        // Keeps a value that sits exactly on a limit from being rounded across it.
        private const double Inside = 1 - 1e-12;

        // Within a decibel of the ideal reflected power, no neighbour is worth its instructions.
        private const double CloseEnough = 0.8;

        private readonly Link _link;
        private readonly PowerGrid _powers;
        private readonly ReflectionGrid _reflections;
        private readonly Allocation _result;
        private readonly double _peak;
        private double _bestNats;
        private bool _hapBinds;

        public HardwareFit(Link link, PowerGrid powers, double[] reflectionStates, Allocation result)
        {
            _link = link;
            _powers = powers;
            _reflections = new ReflectionGrid(reflectionStates);
            _result = result;
            _peak = powers.AtMost(link.MaxWatts);
        }

        /// <summary>Writes the best of a few grid points around the ideal one, and returns its bits per block. At zero the result is not set.</summary>
        public double Fit(Allocation ideal)
        {
            int m = ideal.CarrierSubframes;
            double carrier = ideal.CarrierWatts;
            _bestNats = 0;

            // The nearest level, where that leaves the relay at least half of its energy.
            double raised = carrier * _powers.HalfStepUp;
            double reflected = Try(m, 2 * m * (raised - carrier) < ideal.RelaySubframes * ideal.RelayWatts ? raised : carrier);
            if (reflected < CloseEnough * ideal.Reflection * carrier)
            {
                TryNeighbours(ideal, m);
            }

            return _bestNats * _link.BitsPerNat;
        }

        /// <summary>One subframe at the highest power that the energy allows, with the faintest β: the best chance to hear a dark tag.</summary>
        public void Probe()
        {
            double carrier = _powers.AtMost(_link.Energy);
            _result.Set(1, _link.Subframes - 1, carrier, 0, _reflections.Faintest);
        }

        /// <summary>Rounding has cost the tag much of its signal, or the relay all of its. Gives the link that binds more power, or a subframe.</summary>
        private void TryNeighbours(Allocation ideal, int m)
        {
            Link link = _link;
            if (ideal.RelayWatts > 0 && (_bestNats == 0 || _result.RelayWatts == 0))
            {
                // What was left for the relay is below the least that it can send.
                Try(m, (link.Energy * Inside - ideal.RelaySubframes * (_powers.Least + 1 / PowerGrid.UnitsPerWatt)) / m);
            }

            // The peak, for few enough subframes to leave the relay something. It also serves when the channel has moved since the solve.
            double affordable = 0.999 * link.Energy / _peak;
            bool lit = _bestNats > 0;
            if (!lit || (_hapBinds && _result.CarrierWatts < _peak))
            {
                Try(m < affordable ? m : affordable > 1 ? (int)affordable : 1, _peak < link.Energy ? _peak : link.Energy);
            }

            if (lit && _hapBinds && m < link.Subframes)
            {
                Try(m + 1, (link.Energy - (ideal.RelaySubframes - 1) * ideal.RelayWatts) / (m + 1));
            }
        }

        /// <summary>For a split and a ceiling on P0, the largest β and P1 that are left are the best ones. Returns β·P0, or zero if the relay is starved.</summary>
        private double Try(int m, double carrierCeiling)
        {
            Link link = _link;
            double carrier = carrierCeiling >= _peak ? _peak : _powers.AtMost(carrierCeiling);
            double spent = m * carrier;
            if (carrier * Inside <= link.WakeWatts || spent > link.Energy)
            {
                return 0;
            }

            double reflection = _reflections.AtMost(Inside - link.WakeWatts / carrier);
            double x = reflection * carrier;
            int n = link.Subframes - m;
            double relay = n == 0 ? 0 : spent + n * _peak <= link.Energy ? _peak : _powers.AtMost((link.Energy * Inside - spent) / n);
            double toHap = Throughput.ToHap(link, m, x);
            if (link.TagToReceiverSnr >= link.TagToHapSnr || link.HapToReceiverSnr <= 0)
            {
                relay = 0;
                toHap = double.MaxValue;
            }

            double combined = Throughput.Combined(link, m, n, x, relay);
            double nats = toHap < combined ? toHap : combined;
            if (nats > _bestNats)
            {
                _bestNats = nats;
                _hapBinds = toHap < combined || relay == 0;
                _result.Set(m, n, carrier, relay, reflection);
            }

            return relay == 0 && n > 0 && toHap < double.MaxValue ? 0 : x;
        }
    }
}
