using System.CommandLine;
using RelayBc.DeviceTests;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.NanoClr;

var nanoClr = new Option<string>("--nanoclr") { Description = "nanoCLR's POSIX virtual device.", Required = true };
var processor = new Option<string>("--metadata-processor")
{
    Description = "The metadata processor's console program, or its .dll.",
    Required = true,
};
var packages = new Option<string>("--packages")
{
    Description = "The folder that the packages.config files were restored into.",
    Required = true,
};
var root = new RootCommand("Builds the .nfproj projects into artifacts/ with installed nanoFramework tools.")
{
    NewCommand("test", "Run the device tests on nanoCLR, through the test launcher.", Test, nanoClr),
    NewCommand("image", "Build the image that nanoff deploys.", (tools, _) => Image(tools)),
    NewCommand("time", "Time the solvers on nanoCLR, and measure the heap after boot.", Time, nanoClr),
};
ParseResult parsed = root.Parse(args);
try
{
    return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false }) == 0 ? 0 : 2;
}
catch (ToolException e)
{
    Console.Error.WriteLine($"FAILED: {e.Message}");
    return 1;
}

Command NewCommand(string name, string help, Action<Toolchain, ParseResult> run, params Option[] more)
{
    var command = new Command(name, help) { processor, packages };
    Array.ForEach(more, command.Add);
    command.SetAction(result =>
    {
        var tools = new Toolchain(result.GetRequiredValue(processor), result.GetRequiredValue(packages));
        run(tools, result);
    });
    return command;
}

void Test(Toolchain tools, ParseResult result)
{
    string clr = result.GetRequiredValue(nanoClr);
    BenchBoard[] onDesktop =
    [
        BenchBoard.Soaked(SolverKind.Exact, 1),
        BenchBoard.Soaked(SolverKind.Sca, 1),
        BenchBoard.Soaked(SolverKind.Exact, 4),
        BenchBoard.SoakedWithModem(),
    ];
    int passed = RunTests(clr, tools.Build(NanoProject.Tests), onDesktop.Select(board => board.DigestLine()))
        + RunTests(clr, tools.Build(NanoProject.BoardTests), []);
    Console.WriteLine($"nanoCLR: {passed} passed, 0 failed");
}

static int RunTests(string clr, Built built, IEnumerable<string> expectedLines)
{
    string output = Toolchain.Run(clr, built.PeFiles);
    Console.Write(output[Math.Max(0, output.IndexOf("Ready.", StringComparison.Ordinal))..]);
    string[] tests = LauncherOutput.TestsIn(built.Assembly);
    List<string> problems = LauncherOutput.Problems(output, tests, expectedLines);
    return problems.Count == 0 ? tests.Length : throw new ToolException(string.Join("\n", problems));
}

static void Image(Toolchain tools)
{
    byte[][] parts = [.. tools.Build(NanoProject.Application).PeFiles.Select(File.ReadAllBytes)];
    byte[] image = [.. parts.SelectMany(pe => pe.Concat(new byte[-pe.Length & 3]))];
    string path = Path.Combine(Toolchain.Folder, "RelayBc.bin");
    File.WriteAllBytes(path, image);
    Console.WriteLine($"{path}: {image.Length} bytes, of which {parts[^1].Length} are RelayBc.pe");
}

void Time(Toolchain tools, ParseResult result)
{
    string output = Toolchain.Run(result.GetRequiredValue(nanoClr), tools.Build(TimingProject()).PeFiles);
    var afterReady = output.Split('\n').SkipWhile(line => line != "Ready.").Skip(1);
    string[] lines = [.. afterReady.TakeWhile(line => line != "Done.")];
    if (lines is not [.., "end"])
    {
        throw new ToolException($"the program stopped early:\n{output}");
    }

    Console.WriteLine(string.Join('\n', lines[..^1]));
}

static NanoProject TimingProject()
{
    NanoProject tests = NanoProject.Tests;
    string[] sources =
    [
        .. tests.Sources.Where(source => !source.EndsWith("Tests.cs", StringComparison.Ordinal)),
        .. Directory.GetFiles(Path.Combine(NanoProject.Root, "tests/nanoclr/Timing"), "*.cs"),
    ];
    string[] references =
    [
        .. tests.References.Where(reference => !reference.Contains("TestFramework", StringComparison.Ordinal)),
        "nanoFramework.Runtime.Native.1.7.11/lib/nanoFramework.Runtime.Native.dll",
    ];
    return new NanoProject("Timing", IsProgram: true, sources, references);
}
