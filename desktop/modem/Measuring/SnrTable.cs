using RelayBc.Modem.Air;
using RelayBc.Modem.Blocks;

namespace RelayBc.Modem.Measuring;

/// <summary>
/// A modulation, and how many of its symbols share a relayed sample. With one symbol the SNR is that of a single hop.
/// With more it is the relay's, after a perfect first hop and with no direct link.
/// </summary>
internal sealed record SnrRow(TagModulation Modulation, int Layers)
{
    // So far above any threshold that the HAP never fails.
    private const double PerfectAmplitude = 1e4;

    public string Name => Layers == 1 ? Modulation.Title() : $"{Modulation.Title()}, {Layers} in a sample";

    public BlockFormat Format(CodeRate rate)
    {
        int samples = (int)Math.Round((double)SnrTable.Symbols / Layers);
        return new BlockFormat(Modulation, rate, Layers * samples, Layers == 1 ? 0 : samples, SymbolsPerSubframe: 1);
    }

    public BlockChannel Channel(double snrDb)
    {
        double amplitude = Math.Pow(10, snrDb / 20);
        return Layers == 1 ? new(PerfectAmplitude, amplitude, 0) : new(PerfectAmplitude, 0, amplitude);
    }
}

/// <summary>Measures the SNR that each modulation, depth of layers and code rate needs.</summary>
internal static class SnrTable
{
    /// <summary>The tag's symbols in a block, to the nearest whole number of relayed samples.</summary>
    public const int Symbols = 64;

    private const double StartDb = -10;
    private const double CoarsestStepDb = 1.6;
    private const double FinestStepDb = 0.05;
    private const int ErrorsAtEachCoarseStep = 8;

    public static IReadOnlyList<SnrRow> Rows { get; } =
    [
        new(TagModulation.Ook, 1),
        .. EveryDepth(TagModulation.Bpsk),
        .. EveryDepth(TagModulation.Qpsk),
        .. EveryDepth(TagModulation.Qam16),
    ];

    /// <summary>
    /// The SNR at which a share of the blocks is lost, by a staircase: each lost block raises the SNR, and each block
    /// lowers it by that share of the rise. Once the steps are small, the SNR is averaged over so many lost blocks.
    /// </summary>
    public static double NeededDb(
        BlockFormat format, Func<double, BlockChannel> channelAtDb, double errorRate, int errors, int seed)
    {
        var link = new ModemLink(seed);
        double snrDb = StartDb;
        while (!Arrives())
        {
            snrDb += CoarsestStepDb;
        }

        for (double stepDb = CoarsestStepDb; stepDb > FinestStepDb; stepDb /= 2)
        {
            MeanOfStaircase(stepDb, Math.Min(errors, ErrorsAtEachCoarseStep));
        }

        return MeanOfStaircase(FinestStepDb, errors);

        bool Arrives() => link.Send(format, channelAtDb(snrDb)).Delivered;

        double MeanOfStaircase(double stepDb, int expectedErrors)
        {
            long blocks = (long)(expectedErrors / errorRate);
            double totalDb = 0;
            for (long block = 0; block < blocks; block++)
            {
                totalDb += snrDb;
                snrDb += stepDb * ((Arrives() ? 0 : 1) - errorRate);
            }

            return totalDb / blocks;
        }
    }

    private static IEnumerable<SnrRow> EveryDepth(TagModulation modulation)
        => Enumerable.Range(1, BlockFormat.MaxBitsPerSample / modulation.BitsPerSymbol())
            .Select(layers => new SnrRow(modulation, layers));
}
