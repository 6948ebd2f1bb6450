using System.Numerics;
using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Mapping;

/// <summary>
/// The layered G when M &gt; N: relay subframe n sums the carrier subframes n, n + N, n + 2N and so on. Each layer fits
/// between the levels of the one before, so a sample is a point of a larger QAM. BPSK's layers take I and Q in turn.
/// </summary>
internal static class LayeredMapping
{
    private const int MaxLevelsPerAxis = 1 << (BlockFormat.MaxBitsPerSample / 2);

    public static void Map(in BlockFormat format, ReadOnlySpan<Complex> symbols, Span<Complex> samples)
    {
        Constellation constellation = Constellation.OfRelay(format.Modulation);
        for (int sample = 0; sample < samples.Length; sample++)
        {
            var group = new Group(constellation, sample, samples.Length, symbols.Length);
            Complex sum = Complex.Zero;
            for (int layer = 0; layer < group.Layers; layer++)
            {
                Complex term = group.Amplitude(layer) * symbols[group.Symbol(layer)];
                sum += constellation.Axes == 1 && layer % 2 == 1 ? Complex.ImaginaryOne * term : term;
            }

            samples[sample] = group.Scale() * sum;
        }
    }

    /// <summary>
    /// Writes ln(P(0)/P(1)) for each bit. Each axis of a sample is demapped alone, over all the levels that its layers
    /// can make, with the direct evidence as their priors.
    /// </summary>
    public static void Demap(in BlockFormat format, Evidence direct, Evidence relayed, Span<double> llrs)
    {
        Constellation constellation = Constellation.OfRelay(format.Modulation);
        Span<double> levels = stackalloc double[MaxLevelsPerAxis];
        Span<double> metrics = stackalloc double[MaxLevelsPerAxis];
        for (int sample = 0; sample < relayed.Matched.Length; sample++)
        {
            var group = new Group(constellation, sample, relayed.Matched.Length, direct.Matched.Length);
            double scale = group.Scale();
            for (int axis = 0; axis < 2; axis++)
            {
                int count = group.ListLevels(axis, direct, levels, metrics);
                for (int label = 0; label < count; label++)
                {
                    metrics[label] += relayed.Metric(sample, axis, scale * levels[label]);
                }

                group.WriteLlrs(axis, metrics[..count], llrs);
            }
        }
    }

    /// <summary>The symbols that share one sample, strongest first.</summary>
    private readonly struct Group(Constellation constellation, int sample, int samples, int symbols)
    {
        // A real constellation has a layer on one axis of the sample, and a complex one has it on both.
        private readonly bool _isReal = constellation.Axes == 1;

        public int Layers { get; } = (symbols - sample - 1) / samples + 1;

        private int LayerStep => _isReal ? 2 : 1;

        public int Symbol(int layer) => sample + layer * samples;

        public double Amplitude(int layer) => 1.0 / (1 << (_isReal ? layer / 2 : layer * constellation.BitsPerAxis));

        /// <summary>What gives the weights unit norm.</summary>
        public double Scale()
        {
            double power = 0;
            for (int layer = 0; layer < Layers; layer++)
            {
                power += Amplitude(layer) * Amplitude(layer);
            }

            return 1 / Math.Sqrt(power);
        }

        /// <summary>
        /// Lists the unscaled levels of an axis with their priors, and counts them. A level's label is its layers'
        /// labels side by side, with the strongest layer's highest.
        /// </summary>
        public int ListLevels(int axis, Evidence direct, Span<double> levels, Span<double> priors)
        {
            ReadOnlySpan<double> ofLayer = constellation.Levels;
            (levels[0], priors[0]) = (0, 0);
            int count = 1;
            for (int layer = FirstLayer(axis); layer < Layers; layer += LayerStep, count *= ofLayer.Length)
            {
                double amplitude = Amplitude(layer);
                for (int stronger = count - 1; stronger >= 0; stronger--)
                {
                    (double level, double prior) = (levels[stronger], priors[stronger]);
                    for (int own = 0; own < ofLayer.Length; own++)
                    {
                        int label = stronger * ofLayer.Length + own;
                        levels[label] = level + amplitude * ofLayer[own];
                        priors[label] = prior + direct.Metric(Symbol(layer), SymbolAxis(axis), ofLayer[own]);
                    }
                }
            }

            return count;
        }

        public void WriteLlrs(int axis, Span<double> metrics, Span<double> llrs)
        {
            for (int layer = FirstLayer(axis); layer < Layers; layer += LayerStep)
            {
                for (int bit = 0; bit < constellation.BitsPerAxis; bit++)
                {
                    llrs[constellation.PlaceOf(Symbol(layer), SymbolAxis(axis), bit)] = MaxLog.TakeHighestBit(metrics);
                    metrics = metrics[..(metrics.Length / 2)];
                }
            }
        }

        private int FirstLayer(int axis) => _isReal ? axis : 0;

        private int SymbolAxis(int axis) => _isReal ? 0 : axis;
    }
}
