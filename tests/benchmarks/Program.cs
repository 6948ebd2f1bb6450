using RelayBc.Benchmarks.Il;
using RelayBc.Benchmarks.Workloads;
using RelayBc.World.Chip;

const int SoakBlocks = 100_000_000;
const string Usage = """
    usage: benchmarks [counts | speed | delivery | pace [plot.png] | soak | exact-search]
    With no word it runs counts and speed.
    """;
if (args is not ([] or ["counts" or "speed" or "delivery" or "soak" or "exact-search"] or ["pace"] or ["pace", _]))
{
    Console.Error.WriteLine(Usage);
    return 2;
}

List<string> failures = [];
if (args is [] or ["counts"])
{
    failures.AddRange(DeviceBuild.DifferencesFromDesktop()
        .Select(method => $"{method} compiles differently for the device, so its count would be wrong"));
    failures.AddRange((List<string>)new Rewritten(Counter.Instrument).Run(InstructionReport.Write, Console.Out)!);
}

if (args is [] or ["speed"])
{
    DesktopSpeed.Write(Console.Out);
}

if (args is ["delivery"])
{
    DeliveryReport.Write(Console.Out);
}

if (args is ["pace", ..])
{
    PaceReport.Write(Console.Out, args.ElementAtOrDefault(1));
}

if (args is ["exact-search"])
{
    failures.AddRange(ExactSearch.Write(Console.Out));
}

if (args is ["soak"])
{
    int blocksEach = SoakBlocks / Soak.Cases.Length + 1;
    failures.AddRange(Soak.Cases.SelectMany(soak => Soak.Run(soak, blocksEach, Console.Out)));
}

failures.ForEach(failure => Console.Error.WriteLine($"FAILED: {failure}"));
return failures.Count > 0 ? 1 : 0;
