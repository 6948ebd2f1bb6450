using System.Numerics;
using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Mapping;

/// <summary>
/// A constellation of unit mean power, with 3GPP's Gray labels. A symbol's bits go to I and Q in turn, and an axis's
/// bits, first bit highest, are the label of its level.
/// </summary>
internal sealed class Constellation
{
    private static readonly Constellation Ook = new(axes: 1, levels: [0, 1], pilot: 1);
    private static readonly Constellation Bpsk = new(axes: 1, levels: [1, -1], pilot: 1);
    private static readonly Constellation Qpsk = new(axes: 2, levels: [1, -1], pilot: new(1, 1));
    private static readonly Constellation Qam16 = new(axes: 2, levels: [1, 3, -1, -3], pilot: new(3, 1));

    private readonly double[] _levels;

    private Constellation(int axes, double[] levels, Complex pilot)
    {
        double scale = 1 / Math.Sqrt(axes * levels.Average(level => level * level));
        _levels = Array.ConvertAll(levels, level => scale * level);
        Axes = axes;
        BitsPerAxis = BitOperations.Log2((uint)levels.Length);
        PilotPoint = scale * pilot;
    }

    public int Axes { get; }

    public int BitsPerAxis { get; }

    /// <summary>The amplitudes on an axis, by label.</summary>
    public ReadOnlySpan<double> Levels => _levels;

    /// <summary>The point that pilots are made of. It has the mean power, but for OOK's, which is on.</summary>
    public Complex PilotPoint { get; }

    public static Constellation OfTag(TagModulation modulation) => modulation switch
    {
        TagModulation.Ook => Ook,
        TagModulation.Bpsk => Bpsk,
        TagModulation.Qpsk => Qpsk,
        _ => Qam16,
    };

    /// <summary>The relay sends OOK's bits as BPSK, which spends no power on a mean.</summary>
    public static Constellation OfRelay(TagModulation modulation)
        => modulation == TagModulation.Ook ? Bpsk : OfTag(modulation);

    /// <summary>Where a bit of an axis's label lies among the block's bits.</summary>
    public int PlaceOf(int symbol, int axis, int bit) => (symbol * BitsPerAxis + bit) * Axes + axis;

    public void Map(ReadOnlySpan<byte> bits, Span<Complex> symbols)
    {
        for (int symbol = 0; symbol < symbols.Length; symbol++)
        {
            symbols[symbol] = new Complex(Level(bits, symbol, 0), Axes == 2 ? Level(bits, symbol, 1) : 0);
        }
    }

    /// <summary>Writes ln(P(0)/P(1)) for each bit, by the max-log rule.</summary>
    public void Demap(Evidence symbols, Span<double> llrs)
    {
        Span<double> metrics = stackalloc double[_levels.Length];
        for (int symbol = 0; symbol < symbols.Matched.Length; symbol++)
        {
            for (int axis = 0; axis < Axes; axis++)
            {
                for (int label = 0; label < metrics.Length; label++)
                {
                    metrics[label] = symbols.Metric(symbol, axis, _levels[label]);
                }

                for (int bit = 0; bit < BitsPerAxis; bit++)
                {
                    llrs[PlaceOf(symbol, axis, bit)] = MaxLog.TakeHighestBit(metrics[..(metrics.Length >> bit)]);
                }
            }
        }
    }

    private double Level(ReadOnlySpan<byte> bits, int symbol, int axis)
    {
        int label = 0;
        for (int bit = 0; bit < BitsPerAxis; bit++)
        {
            label = (label << 1) | bits[PlaceOf(symbol, axis, bit)];
        }

        return _levels[label];
    }
}
