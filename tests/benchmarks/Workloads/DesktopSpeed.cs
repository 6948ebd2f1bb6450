using System.Diagnostics;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Runs;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>Wall-clock rates on one core. They vary from machine to machine, so nothing holds them.</summary>
internal static class DesktopSpeed
{
    public static void Write(TextWriter output)
    {
        ProfileDraft board = ProfileFile.Load("paper-30w");
        Link[] links = [.. Problems.Faded(board.With("fading", "rayleigh").With("correlation", 0), 4096)];
        var result = new Allocation();
        var table = MarkdownTable.Begin(output, "Desktop, one core", "solves a second", "`simulate` blocks a second");
        foreach (SolverKind kind in new[] { SolverKind.Exact, SolverKind.Sca })
        {
            ISolver solver = SolverFactory.Create(kind);
            Profile profile = board.With("solver", Choice.Name(kind)).Build();
            double solves = MedianRate(links.Length, () => Array.ForEach(links, link => solver.Solve(link, result)));
            double blocks = MedianRate(20_000, () => Simulation.Of(profile, 20_000, seed: 1));
            table.Row($"`{Choice.Name(kind)}`", $"{solves:N0}", $"{blocks:N0}");
        }

        // The farther tag needs the code, and so the Viterbi decoder.
        foreach (int metres in new[] { 4, 7 })
        {
            Profile profile = ProfileFile.Load("esp32-modem").With("hap-x", metres).Build();
            LinkRun Run() => Simulation.Of(profile, 2000, seed: 1).Run;
            bool decodes = Run().Tally.BitsDelivered > 0;
            string blocks = decodes ? $"{MedianRate(2000, () => Run()):N0}" : "skipped: nothing was decoded";
            table.Row($"`esp32-modem`, the tag at {metres} m", "", blocks);
        }
    }

    /// <summary>Repeats a batch for three seconds. The median leaves out the warm-up.</summary>
    private static double MedianRate(int batchSize, Action batch)
    {
        List<double> rates = [];
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < 3;)
        {
            long started = Stopwatch.GetTimestamp();
            batch();
            rates.Add(batchSize / Stopwatch.GetElapsedTime(started).TotalSeconds);
        }

        return rates.Order().ElementAt(rates.Count / 2);
    }
}
