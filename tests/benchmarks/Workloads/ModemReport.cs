namespace RelayBc.Benchmarks.Workloads;

/// <summary>The bits that the firmware delivers with a receiver that can be built, after the first blocks.</summary>
internal static class ModemReport
{
    private const int Seeds = 3;

    private static readonly Case[] Cases =
    [
        new("16-QAM", "esp32-modem", "", 230, 195),
        new("QPSK", "esp32-modem", "tag-modulations=bpsk,qpsk", 136, 126),
        new("BPSK", "esp32-modem", "tag-modulations=bpsk", 65, 61),
        new("16-QAM, with the tag 7 m from the HAP", "esp32-modem", "hap-x=7", 80),
        new("16-QAM, with the DFT mapping", "esp32-modem", "relay-mapping=dft"),
        new("`esp32-qam`, with a linear receiver", "esp32-qam", "receiver=linear", 0.9, 0.8, OfBest: true),
    ];

    /// <summary>Returns the targets that were missed.</summary>
    public static List<string> Write(TextWriter output)
    {
        List<string> missed = [];
        foreach (string fading in new[] { "none", "rician" })
        {
            string title = $"Bits a block, {(fading == "none" ? "static" : "Rician")}";
            var table = MarkdownTable.Begin(output, title, "best", "best fixed", "firmware", "of best", "target");
            foreach (var (row, bits) in Cases.Zip(Trial.InParallel(Cases, row => Measure(row, fading))))
            {
                double target = (fading == "none" ? row.Static : row.Rician) * (row.OfBest ? bits.Best : 1);
                table.Row(
                    row.Name,
                    $"{bits.Best:F1}",
                    $"{bits.Fixed:F1}",
                    $"{bits.Firmware:F1}",
                    $"{100 * bits.Firmware / bits.Best:F1}%",
                    target > 0 ? $"{target:F0}" : "");
                if (bits.Firmware < target)
                {
                    missed.Add($"{row.Name}, fading {fading}: {bits.Firmware:F1} bits is under {target:F0}");
                }
            }

            output.WriteLine();
        }

        return missed;
    }

    private static (double Best, double Fixed, double Firmware) Measure(Case row, string fading)
    {
        Trial[] trials =
        [
            .. Enumerable.Range(1, fading == "none" ? 1 : Seeds)
                .Select(seed => new Trial(row.Board, $"fading={fading} {row.Settings}", seed) { Skipped = 1000 }),
        ];
        return (
            trials.Average(trial => trial.GenieBits()),
            trials.Average(trial => trial.BestFixedBits()),
            trials.Average(trial => trial.FirmwareBits()));
    }

    private sealed record Case(
        string Name, string Board, string Settings, double Static = 0, double Rician = 0, bool OfBest = false);
}
