using RelayBc.Modem.Blocks;
using RelayBc.Modem.Measuring;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Commands;

internal sealed class McsTableCommand : ToolCommand
{
    private const int UnitsPerDb = 100;

    private static readonly CodeRate[] Rates = Enum.GetValues<CodeRate>();

    public McsTableCommand(Terminal terminal)
        : base(
            terminal,
            "mcs-table",
            "Measure with the modem the SNR that each modulation and code rate needs, on one hop and in the relay's "
            + "layers, to lose 10% and 1% of its blocks.",
            "--errors 20")
    {
        AddFlag("--errors", "n", "Lost blocks behind each figure. The default takes a few minutes.", "400");
        AddFlag("--source", "file", "Also write the firmware's table, shared-core/Coding/MeasuredSnr.cs, here.");
        AddSeedFlag();
    }

    protected override void Execute()
    {
        int errors = (int)Whole("--errors", 1, 1_000_000);
        int seed = Seed();
        using var files = new OutputFiles();
        TextWriter? source = Text("--source") is { } path ? files.CreateText(path, "--source") : null;
        double[][] atTenPercent = Measure(0.1, errors, seed);
        double[][] atOnePercent = Measure(0.01, errors, seed);
        source?.Write(Source(atTenPercent, atOnePercent, $"--errors {errors} --seed {seed}"));
        files.Commit();

        Terminal.Out.WriteLine(
            $"The SNR of a symbol in dB at which 10% / 1% of blocks are lost, with about {SnrTable.Symbols} symbols "
            + $"and {BlockFormat.DefaultPilots} pilots.");
        IEnumerable<string[]> rows = SnrTable.Rows.Select((row, i) => (string[])
            [row.Name, .. atTenPercent[i].Zip(atOnePercent[i], (ten, one) => $"{ten:F1} / {one:F1}")]);
        Terminal.Print(new TextTable(["code rate", .. Rates.Select(rate => rate.Name())], [.. rows]));
    }

    private static string Source(double[][] atTenPercent, double[][] atOnePercent, string flags) => $$"""
        // Written by `relaybc mcs-table {{flags}} --source FILE`. Run that again instead of editing this.
        namespace RelayBc.Core.Coding
        {
            /// <summary>
            /// The SNR of a symbol at which the modem loses a share of its blocks, with channels estimated from pilots.
            /// A row has the code rates {{string.Join(", ", Rates.Select(rate => rate.Name()))}}.
            /// With one symbol in a sample the SNR is that of a single hop. With more it is the relay's, after a
            /// perfect first hop and with no direct link.
            /// </summary>
            internal static class MeasuredSnr
            {
                /// <summary>The tag's symbols in the measured blocks, to the nearest whole relayed sample.</summary>
                public const int Symbols = {{SnrTable.Symbols}};

                public const double UnitsPerDb = {{UnitsPerDb}};

                public static short[] AtTenPercent() => new short[]
                {
        {{SourceRows(atTenPercent)}}
                };

                public static short[] AtOnePercent() => new short[]
                {
        {{SourceRows(atOnePercent)}}
                };
            }
        }

        """.ReplaceLineEndings("\n");

    private static string SourceRows(double[][] table)
    {
        static string Cells(double[] row) => string.Concat(row.Select(db => $"{(int)Math.Round(db * UnitsPerDb)}, "));
        return string.Join('\n', table.Zip(SnrTable.Rows, (cells, row) => $"            {Cells(cells)}// {row.Name}"));
    }

    private double[][] Measure(double errorRate, int errors, int seed)
    {
        List<double> cells = [];
        Terminal.Repeat($"Measuring at {100 * errorRate}%", SnrTable.Rows.Count * Rates.Length, () =>
        {
            SnrRow row = SnrTable.Rows[cells.Count / Rates.Length];
            BlockFormat format = row.Format(Rates[cells.Count % Rates.Length]);
            cells.Add(SnrTable.NeededDb(format, row.Channel, errorRate, errors, seed));
        });
        Terminal.Cancel.ThrowIfCancellationRequested();
        return [.. cells.Chunk(Rates.Length)];
    }
}
