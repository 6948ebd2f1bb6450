using Mono.Cecil;
using RelayBc.Benchmarks.Il;
using RelayBc.Core.Solvers.Sca;
using RelayBc.Firmware.Control;
using RelayBc.Firmware.Loop;
using RelayBc.Firmware.Receiving;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Chip;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>
/// Counts each workload, prints the tables of docs/performance.md, and holds the budgets. It runs on instrumented code.
/// </summary>
internal sealed class InstructionReport(TextWriter output)
{
    private const string Searched = "worst inputs found";

    private const string Independent = "independent Rayleigh";

    private static readonly (string Name, Func<ProfileDraft, ProfileDraft> Of)[] Channels =
    [
        ("static", draft => draft.With("fading", "none")),
        ("slow fading", draft => draft),
        (Independent, draft => draft.With("fading", "rayleigh").With("correlation", 0)),
    ];

    private readonly List<string> _overBudget = [];

    /// <summary>Returns what is over its budget.</summary>
    public static List<string> Write(TextWriter output)
    {
        var report = new InstructionReport(output);
        report.ExactAtEachLength();
        report.ScaInSlices(ProfileFile.Load("esp32"));
        report.FastPath(ProfileFile.Load("esp32").With("estimate-error-db", 1));
        report.FastPathWithModem(ProfileFile.Load("esp32-modem"));
        return report._overBudget;
    }

    private static double Mean(List<Cost> costs) => costs.Average(cost => cost.Instructions);

    private static long Most(List<Cost> costs) => costs.Max(cost => cost.Instructions);

    private static long Percentile99(List<Cost> costs)
    {
        int rank = (int)Math.Ceiling(0.99 * costs.Count);
        return costs.Select(cost => cost.Instructions).Order().ElementAt(rank - 1);
    }

    private void ExactAtEachLength()
    {
        var usual = Exact(subframes: 20, searched: 200_000);
        var unsearched = usual.Where(pair => pair.Key != Searched).ToDictionary();
        Hold("exact alone", unsearched, mean: 1100, most: 2750, Independent);
        Hold("exact alone", usual, mean: 0, most: 5600);
        foreach (var (subframes, factor) in new[] { (200, 4), (1000, 10) })
        {
            double mean = factor * Mean(usual[Independent]);
            long most = factor * usual.Values.Max(Most);
            Hold($"exact at L = {subframes}", Exact(subframes, searched: 40_000), mean, most, Independent);
        }
    }

    private void ScaInSlices(ProfileDraft board)
    {
        static List<Cost> Solves(ProfileDraft draft, int blocksApart, bool warm = true)
            => WarmSolves.Measure(new SlicedSca(), WarmSolves.Tracked(draft, blocksApart, 4000), warm).Solves;
        Dictionary<string, List<Cost>> costs = new()
        {
            ["warm, static"] = Solves(board.With("fading", "none"), 8),
            ["warm, slow fading, 8 blocks apart"] = Solves(board, 8),
            ["warm, slow fading, 32 blocks apart"] = Solves(board, 32),
            ["cold, slow fading"] = Solves(board, 8, warm: false),
        };
        Print("An `sca` solve on `esp32`", costs, bound: null);
        Hold("a warm sca solve", costs, mean: 10_000, most: long.MaxValue, [.. costs.Keys.SkipLast(1)]);
    }

    private Dictionary<string, List<Cost>> Exact(int subframes, int searched)
    {
        var solver = new ExactSolver();
        var result = new Allocation();
        Cost CostOf(Link link) => Counter.Measure(() => solver.Solve(link, result));
        ProfileDraft board = ProfileFile.Load("paper-30w").With("subframes", subframes);
        var costs = Channels.ToDictionary(
            channel => channel.Name,
            channel => Problems.Faded(channel.Of(board), count: 4000).Select(CostOf).ToList());
        costs["wide vectors"] = [.. Problems.Vectors("random", "wide", subframes).Select(CostOf)];
        costs["two-peak vectors"] = [.. Problems.Vectors("two-peaks", "", subframes).Select(CostOf)];
        costs[Searched] = Problems.SearchForWorst(searched, point => CostOf(Problems.At(point, subframes)));
        MethodDefinition solve = DeviceBuild.Read().Method(nameof(ExactSolver), nameof(ISolver.Solve));
        long bound = new LoopBound(subframes, 1, nameof(ExactSolver)).Of(solve);
        Print($"`exact` alone, L = {subframes}", costs, bound);
        return costs;
    }

    /// <summary>
    /// From report bytes to schedule bytes, in each version of the protocol, and the slices in between.
    /// </summary>
    private void FastPath(ProfileDraft board)
    {
        Dictionary<string, BlockCosts> runs = [];
        foreach (int protocol in new[] { 2, 1, 3 })
        {
            foreach (var (name, of) in Channels)
            {
                ProfileDraft draft = of(board).With("protocol", protocol);
                runs[$"{name}, version {protocol}"] = BlockCosts.Of(draft, blocks: 10_000);
            }
        }

        var answers = runs.ToDictionary(run => run.Key, run => run.Value.Answers);
        answers[Searched] = [.. SearchForWorstAnswer(board.With("protocol", 1)), .. SearchForWorstAnswer(board)];
        MethodDefinition step = DeviceBuild.Read().Method(nameof(BlockController), nameof(BlockController.Step));
        long bound = new LoopBound(board.Build().Settings.Subframes, 1, "").Of(step);
        Print("The fast path on `esp32`", answers, bound, ", reading apart");
        Hold("the fast path", answers, mean: 1500, most: 2200, [.. runs.Keys]);

        PrintStages(runs.Where(run => run.Key.StartsWith("slow", StringComparison.Ordinal)));

        var slices = runs.Take(Channels.Length).ToDictionary(run => run.Key, run => run.Value.Slices);
        Print("Each other poll on `esp32`", slices, bound: null);
        Hold("a slice", slices, mean: 0, most: 2500);
    }

    private void FastPathWithModem(ProfileDraft board)
    {
        var runs = Channels.ToDictionary(channel => channel.Name, channel => BlockCosts.Of(channel.Of(board), 10_000));
        var answers = runs.ToDictionary(run => run.Key, run => run.Value.Answers);
        answers[Searched] = SearchForWorstAnswer(board);
        Print("The fast path on `esp32-modem`", answers, bound: null);
        var followed = answers.Where(pair => pair.Key is not (Independent or Searched)).ToDictionary();
        Hold("the fast path with a modem", followed, mean: 1500, most: 2200, [.. followed.Keys]);

        // A channel that leaps in every block takes a search of the ladder, and misses those budgets.
        Hold("the fast path with a modem, on a channel that leaps", answers, mean: 1700, most: 3100, Independent);
        Hold("a slice with a modem", runs.ToDictionary(run => run.Key, run => run.Value.Slices), mean: 0, most: 2500);
    }

    private void PrintStages(IEnumerable<KeyValuePair<string, BlockCosts>> runs)
    {
        Stage[] stages = [.. Enum.GetValues<Stage>().Where(stage => stage is not (Stage.Caller or Stage.Plan))];
        var table = MarkdownTable.Begin(output, "Mean by stage", [.. stages.Select(Choice.Name)]);
        foreach (var (name, run) in runs)
        {
            table.Row(name, stages.Select(stage => $"{run.AnswerStages[(int)stage] / run.Answers.Count}"));
        }

        output.WriteLine();
    }

    /// <summary>The search sets the three gains, and how far the channel swings from block to block.</summary>
    private static List<Cost> SearchForWorstAnswer(ProfileDraft board)
    {
        Profile profile = board.Build();
        var run = new BlockCosts(profile);
        Gains mean = profile.Scenario.MeanGains(0);
        int turn = 0;
        return Problems.SearchForWorst(10_000, point =>
        {
            run.Answers.Clear();
            for (int block = 0; block < 4; block++)
            {
                double swing = Unit.FromDb(++turn % 4 < 2 ? 0 : -20 * point[3] * point[3]);
                double sr = mean.Sr * Unit.FromDb(30 * point[0] - 8);
                double sd = sr * Unit.FromDb(3 - 60 * point[1]);
                double rd = swing * sr * sd * Unit.FromDb(80 * point[2] * point[2] - 5);
                run.Step([new Gains(sd, sr, rd)]);
            }

            return run.Answers.DefaultIfEmpty().MaxBy(cost => cost.Instructions);
        });
    }

    private void Print(string title, Dictionary<string, List<Cost>> costs, long? bound, string boundNote = "")
    {
        var table = MarkdownTable.Begin(
            output, title, "mean", "99th", "max", "managed calls", "native calls", "weighted mean");
        foreach (var (name, samples) in costs)
        {
            table.Row(name, name == Searched ? OnlyMaximum(Most(samples)) : Statistics(samples));
        }

        if (bound != null)
        {
            table.Row($"bound from the loop limits{boundNote}", OnlyMaximum(bound.Value));
        }

        output.WriteLine();
    }

    private static string[] OnlyMaximum(long instructions) => ["", "", $"{instructions:N0}", "", "", ""];

    private static string[] Statistics(List<Cost> samples) =>
    [
        $"{Mean(samples):N0}",
        $"{Percentile99(samples):N0}",
        $"{Most(samples):N0}",
        $"{samples.Average(cost => cost.ManagedCalls):N0}",
        $"{samples.Average(cost => cost.NativeCalls):N0}",
        $"{samples.Average(cost => cost.Weighted):N0}",
    ];

    /// <summary>The mean holds for the named workloads, and the maximum for all of them.</summary>
    private void Hold(string what, Dictionary<string, List<Cost>> costs, double mean, long most, params string[] meanOf)
    {
        foreach (string name in meanOf.Where(name => Mean(costs[name]) > mean))
        {
            _overBudget.Add($"{what}, {name}: mean {Mean(costs[name]):N0} is over {mean:N0}");
        }

        foreach (var (name, samples) in costs.Where(pair => Most(pair.Value) > most))
        {
            _overBudget.Add($"{what}, {name}: maximum {Most(samples):N0} is over {most:N0}");
        }
    }
}
