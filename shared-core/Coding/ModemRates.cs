using System;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;

namespace RelayBc.Core.Coding
{
    /// <summary>The reference modem's rates, with the SNRs at which it was measured to lose 1% of its blocks.</summary>
    internal sealed class ModemRates : RateLadder
    {
        /// <summary>The most bits in a relayed sample, which is then a point of 256-QAM.</summary>
        public const int MaxBitsPerSample = 8;

        private readonly bool _isLayered;
        private readonly int _bitsPerSample;
        private readonly double _peakWatts;
        private readonly double _strongestRelay;

        // By rung, and then by the symbols in a sample: the relay's need over the rung's own.
        private readonly float[] _layeringCost;

        // By rung: the one with the highest peaks, of it and those below. QPSK at rate 1/3 lies between BPSK's rates.
        private readonly byte[] _peakiest;

        // The peak of a layered sample over its mean, by the bits in it.
        private readonly double[] _crest = new double[MaxBitsPerSample + 1];

        /// <param name="schemes">From <see cref="Choose"/>.</param>
        /// <param name="mapping">The relay's.</param>
        /// <param name="maxPoints">The size of the largest constellation that the relay may send.</param>
        /// <param name="peakWatts">The power above which a sample clips.</param>
        /// <param name="hardware">The powers and the values of β.</param>
        public ModemRates(int[] schemes, MappingKind mapping, int maxPoints, double peakWatts, HardwareSteps hardware)
            : base(schemes.Length, Mcs.CrcBits)
        {
            _isLayered = mapping == MappingKind.Layered;
            _peakWatts = peakWatts;
            _strongestRelay = hardware.StrongestRelay;
            _layeringCost = new float[schemes.Length * MaxBitsPerSample];
            _peakiest = new byte[schemes.Length];
            for (int bits = 1; bits <= MaxBitsPerSample; bits++)
            {
                _bitsPerSample = 1 << bits <= maxPoints ? bits : _bitsPerSample;
                _crest[bits] = Crest(bits);
            }

            short[] measured = MeasuredSnr.AtOnePercent();
            for (int rung = 0; rung < schemes.Length; rung++)
            {
                AddRung(rung, schemes[rung], measured, hardware.Reflections);
                int below = rung > 0 ? _peakiest[rung - 1] : 0;
                _peakiest[rung] = (byte)(HasHigherPeaks(below, rung) ? below : rung);
            }
        }

        /// <summary>
        /// From a sample of the DFT, a linear receiver gets no more than one of the tag's symbols holds.
        /// </summary>
        protected override double MaxRelaySnr
            => (1 << (_isLayered ? _bitsPerSample : (int)(BitsPerSymbol[BitsPerSymbol.Length - 1] + 0.5))) - 1;

        /// <summary>
        /// The schemes worth sending, slowest first: of those with one efficiency the preferred, and none that needs
        /// more SNR than a faster one that reflects as much.
        /// </summary>
        /// <param name="modulations">A sum of <see cref="Mcs.FlagOf"/>.</param>
        /// <param name="faintestReflection">The tag's least β, which a modulation's peaks may rule out.</param>
        public static int[] Choose(int modulations, double faintestReflection)
        {
            // Every efficiency is a whole number of 24ths of a bit, up to 4 bits.
            const int steps = 24;
            int[] byEfficiency = new int[4 * steps + 1];
            for (int rank = 3; rank >= 0; rank--)
            {
                TagModulation modulation = Mcs.Preferred(rank);
                bool usable = (modulations & Mcs.FlagOf(modulation)) != 0
                    && faintestReflection <= Mcs.MaxReflection(modulation);
                for (int codeRate = 0; usable && codeRate < Mcs.CodeRates; codeRate++)
                {
                    int mcs = Mcs.Of(modulation, codeRate);
                    byEfficiency[(int)(steps * Mcs.BitsPerSymbol(mcs) + 0.5)] = mcs;
                }
            }

            short[] measured = MeasuredSnr.AtOnePercent();
            int[] chosen = new int[byEfficiency.Length];
            int first = chosen.Length;
            for (int step = byEfficiency.Length - 1; step > 0; step--)
            {
                int mcs = byEfficiency[step];
                if (mcs != Mcs.None && (first == chosen.Length || !IsOutdone(mcs, chosen[first], measured)))
                {
                    chosen[--first] = mcs;
                }
            }

            int[] schemes = new int[chosen.Length - first];
            Array.Copy(chosen, first, schemes, 0, schemes.Length);
            return schemes;
        }

        /// <summary>
        /// In layers the two paths add as shares of what each would need alone. Repeats add too, when M &lt; N.
        /// </summary>
        public override double RelaySnrNeeded(int rung, int m, int n, double directSnr)
        {
            if (!_isLayered)
            {
                return RelaySnrForMmse(NeededSnr[rung], m, n, directSnr);
            }

            // With ⌈M/N⌉ symbols in a sample, there are this many layers under the first.
            int deeperLayers = n > 0 ? (m - 1) / n : MaxBitsPerSample;
            if (deeperLayers >= MaxBitsPerSample)
            {
                return Unreachable;
            }

            double snr = (NeededSnr[rung] - directSnr) * _layeringCost[rung * MaxBitsPerSample + deeperLayers];
            return m < n ? snr * m / n : snr;
        }

        public override double MaxRelayWatts(int rung, int m, int n)
        {
            int peakiest = _peakiest[rung];
            double crest;
            if (_isLayered)
            {
                int layers = n > 0 ? (m + n - 1) / n : MaxBitsPerSample + 1;
                int bits = layers * CodedBitsOf(peakiest);
                if (bits > _bitsPerSample)
                {
                    return 0;
                }

                // A symbol that is repeated once less than the others is sent that much louder.
                crest = m < n ? _crest[bits] * n / (m * (n / m)) : _crest[bits];
            }
            else
            {
                // The DFT's samples are near Gaussian. This leaves what clips far below the noise that the rung bears.
                crest = 1 + 1.2 * Math.Log(1 + NeededSnr[peakiest]);
            }

            return _peakWatts < crest * _strongestRelay ? _peakWatts / crest : _strongestRelay;
        }

        private static bool IsOutdone(int mcs, int faster, short[] measured)
            => measured[CellOf(faster, layers: 1)] <= measured[CellOf(mcs, layers: 1)]
                && Mcs.MaxReflection(Mcs.ModulationOf(faster)) >= Mcs.MaxReflection(Mcs.ModulationOf(mcs));

        private static int CellOf(int mcs, int layers)
        {
            int firstRow = Mcs.ModulationOf(mcs) switch
            {
                TagModulation.Ook => 0,
                TagModulation.Bpsk => 1,
                TagModulation.Qpsk => 9,
                _ => 13,
            };
            return (firstRow + layers - 1) * Mcs.CodeRates + Mcs.CodeRateOf(mcs);
        }

        /// <summary>A sample's bits go in turn onto I and Q, each with half the amplitude of the one before.</summary>
        private static double Crest(int bits)
        {
            double onI = 1 << ((bits + 1) / 2);
            double onQ = 1 << (bits / 2);
            double peak = (1 - 1 / onI) * (1 - 1 / onI) + (1 - 1 / onQ) * (1 - 1 / onQ);
            double mean = (2 - 1 / (onI * onI) - 1 / (onQ * onQ)) / 3;
            return peak / mean;
        }

        private int CodedBitsOf(int rung) => Mcs.CodedBitsPerSymbol(Mcs.ModulationOf(McsOf[rung]));

        private bool HasHigherPeaks(int rung, int other)
            => _isLayered ? CodedBitsOf(rung) > CodedBitsOf(other) : NeededSnr[rung] > NeededSnr[other];

        private void AddRung(int rung, int mcs, short[] measured, ReflectionGrid reflections)
        {
            TagModulation modulation = Mcs.ModulationOf(mcs);
            McsOf[rung] = mcs;
            BitsPerSymbol[rung] = Mcs.BitsPerSymbol(mcs);
            NeededSnr[rung] = SnrOf(mcs, layers: 1, measured);
            MaxReflection[rung] = reflections.AtMost(Mcs.MaxReflection(modulation) < 1
                ? Mcs.MaxReflection(modulation)
                : HardwareSteps.Inside);

            // The layered mapping sends OOK's bits as BPSK.
            bool sendsBpsk = _isLayered && modulation == TagModulation.Ook;
            int relayed = sendsBpsk ? Mcs.Of(TagModulation.Bpsk, Mcs.CodeRateOf(mcs)) : mcs;
            for (int layers = 1; layers <= MaxBitsPerSample; layers++)
            {
                bool exists = layers * Mcs.CodedBitsPerSymbol(modulation) <= MaxBitsPerSample;
                double cost = exists ? SnrOf(relayed, layers, measured) / NeededSnr[rung] : 1e30;
                _layeringCost[rung * MaxBitsPerSample + layers - 1] = (float)cost;
            }
        }

        private static double SnrOf(int mcs, int layers, short[] measured)
            => Math.Exp(measured[CellOf(mcs, layers)] / MeasuredSnr.UnitsPerDb * Numerics.NatsPerDb);
    }
}
