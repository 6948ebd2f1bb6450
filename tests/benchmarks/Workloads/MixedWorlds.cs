using MathNet.Numerics.Statistics;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>The firmware against the best fixed schedule in hindsight, in seeded worlds that mix every flaw.</summary>
internal static class MixedWorlds
{
    public const int DefaultCount = 200;

    private const double FlawChance = 0.3;
    private const double LeastRatio = 0.8;
    private const int WorstShown = 8;

    /// <summary>World number <paramref name="seed"/>, which is the same on every board and protocol.</summary>
    public static Trial Draw(string board, int protocol, int seed)
    {
        // Streams of neighbouring seeds start alike, so the seed is scattered first.
        var random = new Random(unchecked(seed * seed * 0x2545F491 + seed));
        string Even(double least, double most) => $"{least + (most - least) * random.NextDouble():0.###}";
        string Log(double least, double most) => $"{least * Math.Pow(most / least, random.NextDouble()):0.###}";
        string OneOf(params string[] words) => words[random.Next(words.Length)];
        string Rician() => $"fading=rician k-factor={Log(4, 100)} correlation={Even(0.97, 0.995)}";
        string[] always =
        [
            $"protocol={protocol} hap-x={Even(2.5, 6)} receiver-x={Log(12, 60)} estimate-error-db={Even(0, 2)}",
            OneOf("fading=none", Rician(), Rician(), Rician()),
        ];
        string[] flaws =
        [
            $"estimate-bias-db={Even(-3, 3)}",
            $"code-gap-db={Even(0, 6)}",
            $"power-error-db={Even(-1.5, 1.5)}",
            $"feedback-delay={random.Next(1, 9)}",
            $"feedback-every={random.Next(2, 9)}",
            "relay-estimate=while-relaying",
            $"link-latency={Even(0, 30)}ms",
            $"interference={Even(0.02, 0.3)} interference-burst={Log(1, 10)} "
                + $"interference-hits={OneOf("payload", "pilot", "receiver")}",
            $"carrier-leakage={Even(-110, -92)}dB",
            $"relay-distortion={Even(-35, -20)}dB",
            $"meter-saturation-db={Even(-3, 6)}",
            $"meter-step-db={Even(0.5, 3)}",
            $"capacitor={Log(0.01, 5)}uJ",
            $"traffic={Log(0.1, 0.9)} traffic-burst={Log(1, 10)} "
                + OneOf("idle-tag=silent", "idle-tag=pilot", "idle-tag=pilot idle-outcome=lost"),
            $"error-curve-db={Even(0.2, 1.5)}",
        ];
        var present = flaws.Where(_ => random.NextDouble() < FlawChance);
        return new Trial(board, string.Join(' ', always.Concat(present)), seed);
    }

    /// <summary>Returns the targets that were missed.</summary>
    public static List<string> Write(TextWriter output, string board, int protocol, int count)
    {
        Trial[] worlds = [.. Enumerable.Range(1, count).Select(seed => Draw(board, protocol, seed))];
        var all = Trial.InParallel(worlds, world => new Result(world, world.FirmwareBits(), world.BestFixedBits()));
        Result[] results = [.. all.Where(result => result.FixedBits > 0).OrderBy(result => result.Ratio)];
        double[] ratios = [.. results.Select(result => result.Ratio)];
        double leastMedian = worlds[0].Profile.Settings.HasModem ? 0.95 : 1;
        int low = ratios.Count(ratio => ratio < LeastRatio);

        var table = MarkdownTable.Begin(
            output, "Over the best fixed schedule", "worlds", "median", "lowest tenth", "worst", $"under {LeastRatio}");
        table.Row(
            $"`{board}`, version {protocol}",
            [$"{ratios.Length}", .. new[] { 0.5, 0.1, 0 }.Select(tau => $"{ratios.Quantile(tau):F3}"), $"{low}"]);
        output.WriteLine();
        foreach (Result result in results.Take(WorstShown))
        {
            output.WriteLine(
                $"{result.Ratio:F3} ({result.Bits:F1} of {result.FixedBits:F1} bits): simulate {result.World.Flags}");
        }

        if (results.Length < count)
        {
            output.WriteLine($"Skipped {count - results.Length} worlds in which no fixed schedule delivers a bit.");
        }

        List<string> missed = low > 0 ? [$"{low} worlds are under {LeastRatio}"] : [];
        return ratios.Median() >= leastMedian ? missed : [.. missed, $"the median is under {leastMedian}"];
    }

    private sealed record Result(Trial World, double Bits, double FixedBits)
    {
        public double Ratio => Bits / FixedBits;
    }
}
