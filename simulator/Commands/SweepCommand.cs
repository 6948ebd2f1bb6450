using System.CommandLine;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.Inputs.Tables;
using RelayBc.Simulator.Output;
using RelayBc.World.Baselines;
using RelayBc.World.Charts;
using RelayBc.World.Paper;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Commands;

internal sealed class SweepCommand : ToolCommand
{
    private readonly Option<string[]> _vary = new("--vary")
    {
        Description = "A setting and its values: hap-x=5m:40m:8 (from:to:count) or subframes=10,20,50. "
            + "Give it once or twice.",
        HelpName = "setting=values",
        Required = true,
    };

    private readonly Option<string[]> _compare = new(Comparison.Flag)
    {
        Description = "What to set side by side: a list of solvers, boards or profiles, no-relay and equal-split.",
        HelpName = "names",
    };

    public SweepCommand(Terminal terminal)
        : base(
            terminal,
            "sweep",
            "Vary one or two settings, and run the controller at each point. "
            + "The channel is static unless --fading is given.",
            "--vary hap-x=0m:60m:25 --vary hap-y=5m:45m:17 --out hap")
    {
        Add(_vary);
        Add(_compare);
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

        Comparison comparison = Comparison.Parse(Parsed.GetValue(_compare)!);
        ProfileDraft[] boards = [.. Drafts(comparison)];
        ProfileDraft[] drafts = [.. boards.Select(draft => StillUnlessAsked(draft, axes))];

        // Every point is checked before any is run.
        Point[] points = Points(axes, drafts);
        long blocks = Whole("--blocks", 10, 1_000_000_000);
        int seed = Seed();
        string name = OutputName();
        using var files = new OutputFiles([.. drafts.SelectMany(draft => draft.Inputs)]);
        TextWriter csv = files.CreateText($"{name}.csv", "--out");
        Stream png = files.Create($"{name}.png", "--out");

        int tags = points.Max(point => point.Profile.Settings.Tags);
        csv.WriteRow(
        [
            .. axes.Select(axis => axis.Label), "delivered_bits", "best_bits", "dark_share", "brown_out_share",
            "m", "n", "p0_w", "p1_w", "beta", "no_relay_bits", "equal_split_bits", "board", "solver", "bound_bits",
            "air_share", "worst_tag_bits", .. Enumerable.Range(0, tags).Select(tag => $"tag{tag}_bits"),
        ]);
        List<SweepResult> results = [];
        Terminal.Repeat(
            "Sweeping", points.Length, () => results.Add(Run(points[results.Count], blocks, seed, csv, tags)));

        Terminal.Cancel.ThrowIfCancellationRequested();
        SweepCurve[] curves = [.. SweepCurves.Of(results, comparison.Baselines)];
        Mark[] marks = SweepMarks.Of(axes, points.Select(point => point.Profile));
        Chart[] charts = SweepCurves.Charts(axes, points[0].Profile.Scenario.Fading, curves, marks);
        png.Write(ChartImage.Png(charts, caption: SweepCurves.Caption(comparison.Baselines)));
        files.Commit();
        if (Given(Comparison.Flag) && axes.Length == 1)
        {
            Terminal.Print(SweepCurves.Table(axes[0], curves));
        }

        Summarise(points, results, compared: drafts.Length > 1);
        NoteDroppedFading(boards);
        Terminal.Error.WriteLine($"Wrote {name}.csv and {name}.png.");
    }

    /// <summary>Each draft at each place of the grid. The first axis runs fastest.</summary>
    private static Point[] Points(SweepAxis[] axes, ProfileDraft[] drafts)
    {
        int width = axes[0].Values.Length;
        int height = axes.Length == 2 ? axes[1].Values.Length : 1;
        var points =
            from row in Enumerable.Range(0, height)
            from column in Enumerable.Range(0, width)
            from draft in drafts
            select new Point(draft, axes, [column, row]);
        return [.. points];
    }

    private IEnumerable<ProfileDraft> Drafts(Comparison comparison)
    {
        Refuse("cannot go with boards in --compare; list it there", comparison.Boards.Length > 0 ? ["--board"] : []);
        Refuse("cannot go with solvers in --compare; list it there", comparison.Solvers.Length > 0 ? ["--solver"] : []);
        IEnumerable<ProfileDraft> boards = comparison.Boards.DefaultIfEmpty(Text("--board")!).Select(Draft);
        return boards.SelectMany(WithEachSolver);

        IEnumerable<ProfileDraft> WithEachSolver(ProfileDraft board)
            => comparison.Solvers.Select(solver => board.With("solver", Choice.Name(solver))).DefaultIfEmpty(board);
    }

    private ProfileDraft StillUnlessAsked(ProfileDraft draft, SweepAxis[] axes)
    {
        if (Given("--fading"))
        {
            return draft;
        }

        string[] ofFading = ["k-factor", "correlation", "coherence-time"];
        bool IsSet(string name) => Given($"--{name}") || axes.Any(axis => axis.Name == name);
        if (ofFading.FirstOrDefault(IsSet) is { } idle)
        {
            throw new InputException($"--{idle}", "needs --fading rayleigh or rician");
        }

        return draft.With("fading", "none");
    }

    private SweepResult Run(Point point, long blocks, int seed, TextWriter csv, int tagColumns)
    {
        Profile profile = point.Profile;
        var (world, run) = Simulation.Of(profile, blocks, seed, cancel: Terminal.Cancel);
        Allocation mean = Schemes.Solve(SolverFactory.Create(profile.Settings.Solver), profile.MeanLink());
        var ideal = new SchemeBits(
            world.BestBits / blocks, world.BackscatterOnlyBits / blocks, world.EqualSplitBits / blocks);
        double[] byTag = [.. run.Tally.BitsByTag.Select(bits => (double)bits / blocks)];
        csv.WriteRow(
        [
            .. point.Values, run.Tally.BitsPerBlock, ideal.Best,
            (double)world.DarkBlocks / blocks, (double)run.Tally.BrownOuts / blocks,
            mean.CarrierSubframes, mean.RelaySubframes, mean.CarrierWatts, mean.RelayWatts, mean.Reflection,
            ideal.BackscatterOnly, ideal.EqualSplit, point.Board, point.Solver, world.BoundBits / blocks,
            new HardwareLimits(profile).AirShare, byTag.Min(),
            .. byTag, .. Enumerable.Repeat("", tagColumns - byTag.Length),
        ]);
        return new SweepResult(point.Board, point.Solver, run.Tally.BitsPerBlock, ideal) { ByTag = byTag };
    }

    private void NoteDroppedFading(ProfileDraft[] boards)
    {
        Fading dropped = boards
            .Select(board => board.Entries.GetValueOrDefault("scenario.fading")?.OneOf<Fading>() ?? Fading.None)
            .Max();
        if (!Given("--fading") && dropped != Fading.None)
        {
            Terminal.Out.WriteLine("These bits are for a static channel, so simulate will differ. "
                + $"Add --fading {Choice.Name(dropped)} to keep the profile's fading.");
        }
    }

    private void Summarise(Point[] points, List<SweepResult> results, bool compared)
    {
        string At(Point point) => compared ? $"{point.Where} ({point.Board}, {point.Solver})" : point.Where;
        var (best, most) = points.Zip(results).MaxBy(pair => pair.Second.Delivered);
        Point[] silent = [.. points.Where((_, i) => results[i].Delivered == 0)];
        if (most.Delivered > 0)
        {
            Terminal.Out.WriteLine($"Most delivered: {most.Delivered:F1} bits per block, at {At(best)}.");
        }

        if (most.Delivered > 0 && results.Exists(result => result.ByTag.Length > 1))
        {
            var (fairest, fair) = points.Zip(results).MaxBy(pair => pair.Second.WorstTag);
            Terminal.Out.WriteLine($"There the tags get {string.Join(", ", most.ByTag.Select(bits => $"{bits:F1}"))}.");
            Terminal.Out.WriteLine(fair.WorstTag > 0
                ? $"Best for the worst-served tag: {fair.WorstTag:F1} bits per block, of {fair.Delivered:F1} in all, "
                    + $"at {At(fairest)}."
                : "No point serves every tag.");
        }

        Terminal.Out.WriteLine($"Nothing was delivered at {silent.Length} of {points.Length} points.");

        Terminal.Warn(silent
            .Select(point => Reach.NeverServes(point.Profile) is { } conflict ? $"at {At(point)}, {conflict}" : null)
            .FirstOrDefault(warning => warning != null));

        // The nearest miss says most about where the range ends.
        Terminal.Warn(silent
            .OrderBy(point => point.Profile.MeanLink().WakeWatts / point.Profile.Settings.MaxWatts)
            .SelectMany(point => Reach.Problems(point.Profile).Select(problem => $"at {At(point)}, {problem}"))
            .FirstOrDefault());
        Terminal.Warn(Reach.OverPayloadLimit(results.Max(result => result.Ideal.Best)));
    }

    /// <summary>One board and solver, at one value of each axis.</summary>
    private sealed class Point(ProfileDraft draft, SweepAxis[] axes, int[] place)
    {
        public Profile Profile { get; } =
            axes.Index().Aggregate(draft, (point, axis) => axis.Item.Apply(point, place[axis.Index])).Build();

        public string Board { get; } = draft.Name;

        public string Solver => Choice.Name(Profile.Settings.Solver);

        public IEnumerable<double> Values => axes.Zip(place, (axis, index) => axis.Values[index]);

        public string Where
            => string.Join(", ", axes.Zip(Values, (axis, value) => $"{axis.Name} = {value:G5}{axis.Suffix}"));
    }
}
