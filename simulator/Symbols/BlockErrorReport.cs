using RelayBc.Inputs;
using RelayBc.Inputs.Tables;
using RelayBc.Modem.Blocks;
using RelayBc.Simulator.Output;
using RelayBc.World.Charts;

namespace RelayBc.Simulator.Symbols;

/// <summary>What `link` writes and prints of the modem's blocks.</summary>
internal sealed class BlockErrorReport(List<BlockErrorCurve> curves)
{
    public const string Caption =
        "The modem's blocks through both hops, with channels estimated from pilots and an amplifier that never clips. "
        + "The three SNRs keep their ratios. Each legend gives the code rates and their payloads.";

    private const double TabledRate = 0.1;
    private const int Black = 3;

    private IEnumerable<IGrouping<(TagModulation Modulation, RelayMapping Mapping), BlockErrorCurve>> Panels
        => curves.GroupBy(curve => (curve.Format.Modulation, curve.Format.Mapping));

    public void WriteCsv(TextWriter csv)
    {
        csv.WriteLine("modulation,code_rate,mapping,m,n,s,payload_bits,direct_snr_db,blocks,lost,block_error_rate");
        foreach (var (format, points) in curves)
        {
            object[] names = [Choice.Name(format.Modulation), format.Rate.Name(), Choice.Name(format.Mapping)];
            object[] sizes =
                [format.CarrierSubframes, format.RelaySubframes, format.SymbolsPerSubframe, format.PayloadBits];
            foreach (BlockErrorPoint point in points)
            {
                csv.WriteRow([.. names, .. sizes, point.SnrDb, point.Blocks, point.Lost, point.Rate]);
            }
        }
    }

    public TextTable Table()
    {
        CodeRate[] rates = Enum.GetValues<CodeRate>();
        string[] Row(IEnumerable<BlockErrorCurve> panel)
            => [Title(panel.First().Format), .. rates.Select(rate => FirstGoodSnr(panel, rate))];
        return new TextTable(
            [$"direct SNR (dB) to lose under {100 * TabledRate}% of blocks", .. rates.Select(rate => rate.Name())],
            [.. Panels.Select(Row)]);
    }

    /// <summary>A row for each modulation, with the mappings side by side over the same SNRs.</summary>
    public Chart[] Charts() => [.. Panels.Select(panel => ChartOf([.. panel]))];

    private static string FirstGoodSnr(IEnumerable<BlockErrorCurve> panel, CodeRate rate)
    {
        BlockErrorCurve? curve = panel.FirstOrDefault(curve => curve.Format.Rate == rate);
        return $"{curve?.Points.Find(point => point.Rate < TabledRate)?.SnrDb}";
    }

    private static string Title(BlockFormat format)
        => $"{format.Modulation.Title()}, {(format.Mapping == RelayMapping.Dft ? "DFT" : "layered")}, "
            + $"M = {format.CarrierSubframes}, N = {format.RelaySubframes}, S = {format.SymbolsPerSubframe}";

    private LineChart ChartOf(BlockErrorCurve[] panel)
    {
        BlockFormat format = panel[0].Format;
        double[] snrsDb =
        [
            .. curves.Where(curve => curve.Format.Modulation == format.Modulation)
                .SelectMany(curve => curve.Points, (_, point) => point.SnrDb),
        ];
        var tabledRate = Series.Of("", [snrsDb.Min(), snrsDb.Max()], _ => TabledRate, Stroke.Dashed, Black);
        Series[] series = [.. panel.Select(SeriesOf), tabledRate];
        return new(Title(format), ErrorReport.SnrLabel, "block error rate", series) { LogY = true };
    }

    private static Series SeriesOf(BlockErrorCurve curve) => new(
        $"{curve.Format.Rate.Name()}: {curve.Format.PayloadBits} bits",
        [.. curve.Points.Select(point => point.SnrDb)],
        [.. curve.Points.Select(point => point.Rate)],
        Colour: (int)curve.Format.Rate);
}
