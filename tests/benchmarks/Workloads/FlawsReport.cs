namespace RelayBc.Benchmarks.Workloads;

/// <summary>The firmware under one flaw at a time, as a share of the genie, with 1 dB of estimate error.</summary>
internal static class FlawsReport
{
    public static readonly Case[] Cases =
    [
        new("No flaw", ""),
        new("Interference in 10% of payloads", "interference=10%", 88, 75),
        new("Interference in 10% of pilots", "interference=10% interference-hits=pilot", 88, 75),
        new("30% of payloads, in bursts of 5", "interference=30% interference-burst=5", 80, 65),
        new("30% of pilots, in bursts of 5", "interference=30% interference-burst=5 interference-hits=pilot", 80, 65),
        new("Relay distortion of −25 dB", "relay-distortion=-25dB", 85, 75),
        new("Meters that saturate 3 dB under the mean", "meter-saturation-db=-3", 85, 62),
        new("Data in 10% of blocks, else silent", "traffic=10%", 70, 60),
        new("The same, else a pilot with no outcome", "traffic=10% idle-tag=pilot", 70, 60),
        new("The same, else a pilot and a loss", "traffic=10% idle-tag=pilot idle-outcome=lost", 70, 60),
        new("A capacitor of 0.01 µJ", "capacitor=0.01uJ", 70, 60),
        new("A capacitor of 0.3 µJ", "capacitor=0.3uJ", 70, 60),
        new("A capacitor of 5 µJ", "capacitor=5uJ", 70, 60),
    ];

    private const int Seeds = 3;

    private static readonly int[] Protocols = [2, 3];

    /// <summary>Returns the targets that were missed.</summary>
    public static List<string> Write(TextWriter output, string board)
    {
        List<string> missed = [];
        foreach (string fading in new[] { "none", "rician" })
        {
            var table = MarkdownTable.Begin(
                output,
                $"`{board}`, {(fading == "none" ? "static" : "Rician")}",
                ["genie, bits", "best fixed", .. Protocols.Select(version => $"version {version}"), "target"]);
            foreach (var (flaw, row) in Cases.Zip(Trial.InParallel(Cases, flaw => Measure(board, fading, flaw))))
            {
                int target = fading == "none" ? flaw.StaticPercent : flaw.RicianPercent;
                string Share(double bits) => $"{100 * bits / row.Genie:F1}%";
                string aim = target > 0 ? $"{target}%" : "";
                table.Row(flaw.Name, [$"{row.Genie:F0}", Share(row.Fixed), .. row.Firmware.Select(Share), aim]);
                if (100 * row.Firmware.Min() < target * row.Genie)
                {
                    missed.Add($"{flaw.Name}, fading {fading}: {Share(row.Firmware.Min())} is under {target}%");
                }
            }

            output.WriteLine();
        }

        return missed;
    }

    public static Trial[] Trials(string board, string fading, Case flaw) =>
    [
        .. Enumerable.Range(1, Seeds)
            .Select(seed => new Trial(board, $"estimate-error-db=1 fading={fading} {flaw.Settings}", seed)),
    ];

    private static (double Genie, double Fixed, double[] Firmware) Measure(string board, string fading, Case flaw)
    {
        Trial[] trials = Trials(board, fading, flaw);
        double FirmwareBits(int version) => trials
            .Select(trial => trial with { Settings = $"{trial.Settings} protocol={version}" })
            .Average(trial => trial.FirmwareBits());
        return (
            trials.Average(trial => trial.GenieBits()),
            trials.Average(trial => trial.BestFixedBits()),
            [.. Protocols.Select(FirmwareBits)]);
    }

    internal sealed record Case(string Name, string Settings, int StaticPercent = 0, int RicianPercent = 0);
}
