using System.CommandLine;

namespace RelayBc.Simulator;

internal sealed class SweepCommand : ToolCommand
{
    private const string BitsAxis = "bits per block";

    private readonly Option<string[]> _vary = new("--vary")
    {
        Description = "A setting and its values: hap-x=5m:40m:8 (from:to:count) or subframes=10,20,50. Give it once or twice.",
        HelpName = "setting=values",
        Required = true,
    };

    public SweepCommand(Terminal terminal)
        : base(terminal, "sweep", "Vary one or two settings, and run the controller at each point. The channel is static unless --fading is given.", "--vary hap-x=0m:60m:25 --vary hap-y=5m:45m:17 --out hap")
    {
        Add(_vary);
        AddFlag("--out", "name", "Write name.csv and name.png.", "sweep");
        AddFlag("--blocks", "n", "Blocks to run at each point.", "2000");
        AddSeedFlag();
        AddProfileFlags("paper-30w", _ => true);
    }

    protected override void Execute()
    {
        SweepAxis[] axes = [.. Parsed.GetRequiredValue(_vary).Select(SweepAxis.Parse)];
        if (axes.Length > 2 || axes.DistinctBy(axis => axis.Key).Count() < axes.Length)
        {
            throw new InputException("--vary", "give one setting, or two different ones");
        }

        ProfileDraft draft = Draft();
        if (!Given("--fading"))
        {
            string[] ofFading = ["k-factor", "correlation", "coherence-time"];
            if (ofFading.FirstOrDefault(name => Given($"--{name}") || axes.Any(axis => axis.Name == name)) is { } idle)
            {
                throw new InputException($"--{idle}", "needs --fading rayleigh or rician");
            }

            draft = draft.With("fading", "none");
        }

        // Every point is checked before any is run.
        int width = axes[0].Values.Length;
        int[][] indices = [.. Enumerable.Range(0, width * (axes.Length == 2 ? axes[1].Values.Length : 1)).Select(i => new[] { i % width, i / width })];
        Profile[] profiles = [.. indices.Select(index => axes.Index().Aggregate(draft, (point, axis) => axis.Item.Apply(point, index[axis.Index])).Build())];
        (long blocks, int seed, string name) = (Whole("--blocks", 10, 1_000_000_000), Seed(), OutputName());
        using var files = new OutputFiles(draft.Path);
        TextWriter csv = files.CreateText($"{name}.csv", "--out");
        Stream png = files.Create($"{name}.png", "--out");

        csv.WriteRow([.. axes.Select(axis => axis.Label), "delivered_bits", "best_bits", "dark_share", "brown_out_share", "m", "n", "p0_w", "p1_w", "beta"]);
        List<(double Delivered, double Best)> results = [];
        Terminal.Repeat("Sweeping", profiles.Length, () =>
        {
            Profile profile = profiles[results.Count];
            var (world, run) = Simulation.Of(profile, blocks, seed, cancel: Terminal.Cancel);
            Allocation mean = Schemes.Solve(SolverFactory.Create(profile.Settings.Solver), profile.MeanLink());
            csv.WriteRow(
            [
                .. axes.Zip(indices[results.Count], (axis, index) => axis.Values[index]),
                run.Tally.BitsPerBlock, world.BestBits / blocks, (double)world.DarkBlocks / blocks, (double)run.Tally.BrownOuts / blocks,
                mean.CarrierSubframes, mean.RelaySubframes, mean.CarrierWatts, mean.RelayWatts, mean.Reflection,
            ]);
            results.Add((run.Tally.BitsPerBlock, world.BestBits / blocks));
        });

        Terminal.Cancel.ThrowIfCancellationRequested();
        png.Write(ChartImage.Png(Charts(axes, profiles[0], results)));
        files.Commit();
        int best = results.Index().MaxBy(result => result.Item.Delivered).Index;
        string where = string.Join(", ", axes.Zip(indices[best], (axis, index) => $"{axis.Name} = {axis.Values[index]:G5}{axis.Suffix}"));
        Terminal.Out.WriteLine($"Most delivered: {results[best].Delivered:F1} bits per block, at {where}.");
        Terminal.Out.WriteLine($"Nothing was delivered at {results.Count(result => result.Delivered == 0)} of {results.Count} points.");
        Terminal.Error.WriteLine($"Wrote {name}.csv and {name}.png.");
    }

    private static Chart[] Charts(SweepAxis[] axes, Profile profile, List<(double Delivered, double Best)> results)
    {
        string delivered = $"delivered by the firmware, {Choice.Name(profile.Settings.Solver)}";
        string channel = profile.Scenario.Fading == Fading.None ? "Static channel" : $"{profile.Scenario.Fading} fading";
        if (axes is not [var x, var y])
        {
            return [new LineChart(channel, axes[0].Label, BitsAxis,
                new Series(delivered, axes[0].Values, [.. results.Select(result => result.Delivered)]),
                new Series("best possible", axes[0].Values, [.. results.Select(result => result.Best)], Stroke.Dashed))];
        }

        return
        [
            HeatMap.Of($"{channel}: {delivered}", x.Label, y.Label, BitsAxis, x.Values, y.Values, (i, j) => results[j * x.Values.Length + i].Delivered),
            HeatMap.Of($"{channel}: best possible", x.Label, y.Label, BitsAxis, x.Values, y.Values, (i, j) => results[j * x.Values.Length + i].Best),
        ];
    }
}
