using RelayBc.Benchmarks.Il;
using RelayBc.Benchmarks.Workloads;
using RelayBc.World.Chip;

const int SoakBlocks = 100_000_000;
const string Usage = """
    usage: benchmarks [counts | speed | delivery | modem | pace [plot.png] | soak [blocks] | exact-search]
           benchmarks flaws [board]
           benchmarks worlds [board] [protocol] [count]
    With no word it runs counts and speed.
    """;
int? Number(int at, int usual) => int.TryParse(args.ElementAtOrDefault(at) ?? $"{usual}", out int n) ? n : null;
string board = args.ElementAtOrDefault(1) ?? "esp32";
(int? protocol, int? worlds) = (Number(2, usual: 2), Number(3, MixedWorlds.DefaultCount));
bool understood = args switch
{
    [] or ["counts" or "speed" or "delivery" or "modem" or "exact-search"] => true,
    ["soak", ..] => args.Length <= 2 && Number(1, SoakBlocks) > 0,
    ["pace" or "flaws", ..] => args.Length <= 2,
    ["worlds", ..] => args.Length <= 4 && protocol > 0 && worlds > 0,
    _ => false,
};
if (!understood)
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

if (args is ["modem"])
{
    failures.AddRange(ModemReport.Write(Console.Out));
}

if (args is ["flaws", ..])
{
    failures.AddRange(FlawsReport.Write(Console.Out, board));
}

if (args is ["worlds", ..])
{
    failures.AddRange(MixedWorlds.Write(Console.Out, board, protocol!.Value, worlds!.Value));
}

if (args is ["exact-search"])
{
    failures.AddRange(ExactSearch.Write(Console.Out));
}

if (args is ["soak", ..])
{
    int blocksEach = Number(1, SoakBlocks)!.Value / Soak.Cases.Length + 1;
    failures.AddRange(Soak.Cases.SelectMany(soak => Soak.Run(soak, blocksEach, Console.Out)));
}

failures.ForEach(failure => Console.Error.WriteLine($"FAILED: {failure}"));
return failures.Count > 0 ? 1 : 0;
