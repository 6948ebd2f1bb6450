using RelayBc.Inputs.Profiles;
using RelayBc.World.Faults;
using RelayBc.World.Paper;
using RelayBc.World.Runs;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>
/// The tables of docs/algorithms.md and docs/controller.md. All of it is seeded, so it is the same on every run.
/// </summary>
internal static class DeliveryReport
{
    private const int Blocks = 20_000;
    private const int RecoveryFaults = 500;

    public static void Write(TextWriter output)
    {
        WriteScaLoss(output);
        WriteDelivery(output);
        WriteFlaws(output);
        WriteGrid(output);
        WriteRates(output);
        WriteModemRounding(output);
        WriteSharing(output);
        WriteRecovery(output);
    }

    private static void WriteScaLoss(TextWriter output)
    {
        (string File, string IdPrefix)[] cases =
        [
            ("paper-sweep", "paper"),
            ("random", "rayleigh"),
            ("random", "wide"),
            ("two-peaks", "two-peaks"),
        ];
        var table = MarkdownTable.Begin(
            output, "`sca` against the optimum", "cases", "mean loss", "worst", "out of iterations");
        foreach (var (file, prefix) in cases)
        {
            var solves = ScaLosses(Problems.Vectors(file, prefix).Where(link => link.CanWakeTag()));
            table.Row(
                prefix,
                $"{solves.Count}",
                $"{100 * solves.Average(solve => solve.Loss):F2}%",
                $"{100 * solves.Max(solve => solve.Loss):F1}%",
                $"{solves.Count(solve => solve.Outcome == ScaOutcome.OutOfIterations)}");
        }
    }

    private static List<(double Loss, ScaOutcome Outcome)> ScaLosses(IEnumerable<Link> links)
    {
        var sca = new ScaSolver();
        List<(double, ScaOutcome)> solves = [];
        foreach (Link link in links)
        {
            double share = Schemes.Bits(sca, link) / Schemes.Bits(new ExactSolver(), link);
            solves.Add((1 - share, sca.Outcome));
        }

        return solves;
    }

    private static void WriteDelivery(TextWriter output)
    {
        ProfileDraft paper = ProfileFile.Load("paper-30w").WithAll("solver=exact estimate-error-db=1");
        (string, string)[] cases =
        [
            ("static", "fading=none"),
            ("Rician, K = 10, correlation 0.99", ""),
            ("static, `sca` every 32 blocks", "fading=none solver=sca coherence-blocks=32"),
            ("Rician, `sca` every 32 blocks", "solver=sca coherence-blocks=32"),
            ("Rayleigh, correlation 0.99", "fading=rayleigh"),
            ("static, `adaptive = false`", "fading=none adaptive=false"),
        ];
        output.WriteLine();
        var table = MarkdownTable.Begin(output, "Channel", "share of the best, mean", "worst seed", "brown-outs");
        foreach (var (name, settings) in cases)
        {
            Delivery runs = Delivery.Of(paper.WithAll(settings), seeds: 10);
            table.Row(name, $"{100 * runs.Share:F1}%", $"{100 * runs.WorstShare:F1}%", $"{100 * runs.BrownOuts:F2}%");
        }
    }

    private static void WriteFlaws(TextWriter output)
    {
        (string, string)[] cases =
        [
            ("A code 8 dB from Shannon's bound", "code-gap-db=8"),
            ("15 dB from it", "code-gap-db=15"),
            ("3 dB from it, and feedback 3 blocks late", "code-gap-db=3 feedback-delay=3"),
            ("4 dB from it, and feedback on one block in 20", "code-gap-db=4 feedback-every=20"),
            (
                "5 dB from it, estimates 2 dB high, amplifier 1 dB low",
                "code-gap-db=5 estimate-bias-db=2 power-error-db=-1"),
            ("Estimates 3 dB low", "estimate-bias-db=-3"),
            ("r measured only while the relay sends", "relay-estimate=while-relaying"),
        ];
        string[] worlds = ["fading=none", "", "protocol=1 fading=none", "protocol=1"];
        output.WriteLine();
        var table = MarkdownTable.Begin(output, "The world", "static", "Rician", "version 1, static", "Rician");
        foreach (var (name, flaws) in cases)
        {
            var shares = worlds
                .Select(world => Delivery.Esp32.WithAll($"{flaws} {world}"))
                .Select(draft => Delivery.Of(draft, seeds: 5, skipped: 1000).Share);
            table.Row(name, shares.Select(share => $"{100 * share:F1}%"));
        }
    }

    private static void WriteRates(TextWriter output)
    {
        output.WriteLine();
        var table = MarkdownTable.Begin(
            output, "`esp32-qam` against a brute-force search", "bits, mean", "worst", "energy, mean");
        foreach (string fading in new[] { "rician", "rayleigh" })
        {
            var shares = RateGrid.Shares(ProfileFile.Load("esp32-qam").With("fading", fading), draws: 500);
            table.Row(
                fading,
                $"{100 * shares.Average(share => share.Bits):F2}%",
                $"{100 * shares.Min(share => share.Bits):F1}%",
                $"{100 * shares.Average(share => share.Energy):F2}%");
        }
    }

    private static void WriteModemRounding(TextWriter output)
    {
        output.WriteLine();
        var table = MarkdownTable.Begin(output, "`esp32-modem` against a brute-force search", "mean", "worst");
        foreach (string settings in new[] { "fading=rician", "fading=rayleigh", "solver=exact", "relay-mapping=dft" })
        {
            List<double> shares = ModemGrid.Shares(ProfileFile.Load("esp32-modem").WithAll(settings), draws: 500);
            table.Row(settings, $"{100 * shares.Average():F2}%", $"{100 * shares.Min():F1}%");
        }
    }

    private static void WriteGrid(TextWriter output)
    {
        output.WriteLine();
        var table = MarkdownTable.Begin(
            output, "Share of a brute-force search", "Rician, mean", "worst", "Rayleigh, mean", "worst");
        (string, ProfileDraft)[] cases =
        [
            ("`esp32`, `esp32-s3`", ProfileFile.Load("esp32")),
            ("`esp32-exact`", ProfileFile.Load("esp32-exact")),
            ("`esp32` with a two-state tag (0.2, 0.7)", ProfileFile.Load("esp32").With("beta-states", "0.2,0.7")),
        ];
        foreach (var (name, draft) in cases)
        {
            table.Row(name, [.. MeanAndWorst(draft), .. MeanAndWorst(draft.With("fading", "rayleigh"))]);
        }

        static string[] MeanAndWorst(ProfileDraft draft)
        {
            List<double> shares = GridSearch.Shares(draft, draws: 3000);
            return [$"{100 * shares.Average():F2}%", $"{100 * shares.Min():F1}%"];
        }
    }

    private static void WriteRecovery(TextWriter output)
    {
        InjectedFault[] otherKinds = [.. FaultPlan.AllKinds.Where(kind => kind != InjectedFault.Absurd)];
        output.WriteLine();
        var table = MarkdownTable.Begin(
            output,
            "Blocks until every tag is served",
            "absurd estimates, median",
            "95th",
            "worst",
            "any other fault, worst");
        foreach (var (board, tags) in new[] { ("esp32-exact", 2), ("esp32-exact", 8), ("esp32", 2), ("esp32", 8) })
        {
            ProfileDraft draft = ProfileFile.Load(board).With("tags", tags);
            int[] absurd = TagRecovery.Waits(draft, [InjectedFault.Absurd], RecoveryFaults);
            int[] other = TagRecovery.Waits(draft, otherKinds, RecoveryFaults);
            int median = absurd[RecoveryFaults / 2];
            int percentile95 = absurd[RecoveryFaults * 95 / 100];
            table.Row($"`{board}`, {tags} tags", $"{median}", $"{percentile95}", $"{absurd[^1]}", $"{other[^1]}");
        }
    }

    private static void WriteSharing(TextWriter output)
    {
        ProfileDraft board = ProfileFile.Load("paper-30w").With("solver", "exact").With("estimate-error-db", 1);
        (string, ProfileDraft)[] cases =
        [
            ("4 tags", board.With("tags", 4)),
            ("8 tags", board.With("tags", 8)),
            ("4 tags, one of them dark", board.With("tags", 4).With("tag-positions", "0,0,-2,-2,-4,-4,-200,-200")),
        ];
        output.WriteLine();
        var table = MarkdownTable.Begin(
            output, "", "proportional fair, bits/block", "fairness", "round robin, bits/block", "fairness");
        foreach (var (name, draft) in cases)
        {
            table.Row(name, [.. BitsAndFairness(draft), .. BitsAndFairness(draft.With("scheduler", "round-robin"))]);
        }

        static string[] BitsAndFairness(ProfileDraft draft)
        {
            var tally = Simulation.Of(draft.Build(), Blocks, seed: 1).Run.Tally;
            return [$"{tally.BitsPerBlock:F0}", $"{tally.Fairness:F3}"];
        }
    }
}
