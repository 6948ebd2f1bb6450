using RelayBc.Simulator.Output;
using RelayBc.World.Charts;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>
/// What the built-in profile delivers at each chip speed: the first table of docs/performance.md, and its plot.
/// </summary>
internal static class PaceReport
{
    private const int Seeds = 5;
    private const int PlotWidth = 820;
    private const int PlotHeight = 500;

    private static readonly double[] Speeds = [0.5, 1, 2, 3, 4, 6, 8, 10, 14, 20];
    private static readonly string[] Solvers = ["sca", "exact"];

    public static void Write(TextWriter output, string? plotPath)
    {
        Row[] bySpeed = [.. Speeds.Select(speed => Measure($"{speed}", $"us-per-instruction={speed}"))];
        Row delayed = Measure("2, with 20 ms of latency", "link-latency=20ms");
        WriteTable(output, [.. bySpeed, delayed]);
        if (plotPath != null)
        {
            File.WriteAllBytes(plotPath, ChartImage.Png([Chart(bySpeed)], PlotWidth, PlotHeight));
        }
    }

    private static void WriteTable(TextWriter output, Row[] rows)
    {
        var table = MarkdownTable.Begin(
            output,
            "µs an instruction",
            ["Rician, `sca`", "`exact`", "static, `sca`", "`exact`", "brown-outs", "schedule age", "load"]);
        foreach (var (name, fading, still) in rows)
        {
            var shares = fading.Concat(still).Select(run => $"{100 * run.Share:F1}%");
            Delivery sca = fading[0];
            table.Row(name, [.. shares, $"{100 * sca.BrownOuts:F2}%", $"{sca.Age:F1}", $"{100 * sca.Load:F0}%"]);
        }
    }

    private static LineChart Chart(Row[] bySpeed)
    {
        List<Series> curves = [];
        foreach (var (i, solver) in Solvers.Index())
        {
            double[] fading = [.. bySpeed.Select(row => 100 * row.Fading[i].Share)];
            double[] still = [.. bySpeed.Select(row => 100 * row.Still[i].Share)];
            curves.Add(new Series($"{solver}, Rician fading", Speeds, fading, Colour: i));
            curves.Add(new Series($"{solver}, static", Speeds, still, Stroke.Dashed, Colour: i));
        }

        return new LineChart(
            "A slower chip delivers less, and never goes silent",
            "chip speed (µs for each instruction; an ESP32 is estimated at 2)",
            "bits delivered (% of the best possible)",
            [.. curves]);
    }

    private static Row Measure(string name, string settings)
        => new(name, Fading: Run(settings), Still: Run($"{settings} fading=none"));

    private static Delivery[] Run(string settings)
        => [.. Solvers.Select(solver => Delivery.Of(Delivery.Esp32.WithAll(settings).With("solver", solver), Seeds))];

    /// <summary>One chip, with a delivery for each of <see cref="Solvers"/> on each channel.</summary>
    private sealed record Row(string Name, Delivery[] Fading, Delivery[] Still);
}
