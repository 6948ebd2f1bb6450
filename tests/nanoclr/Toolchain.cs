using System.ComponentModel;
using System.Diagnostics;

namespace RelayBc.NanoClr;

internal sealed class ToolException(string message) : Exception(message);

/// <summary>A compiled assembly, and the .pe files that run it: its references first, and its own last.</summary>
internal sealed record Built(string Assembly, string[] PeFiles);

/// <summary>Drives the nanoFramework tools that the user has installed, with the SDK's C# compiler.</summary>
internal sealed class Toolchain(string metadataProcessor, string packages)
{
    private static readonly TimeSpan ToolTimeout = TimeSpan.FromMinutes(10);

    public static string Folder => Directory.CreateDirectory(Path.Combine(NanoProject.Root, "artifacts")).FullName;

    /// <summary>What runs a tool, if it cannot run by itself. Off Windows, .NET Framework's .exe needs Mono.</summary>
    public static string? HostOf(string tool, bool onWindows) => Path.GetExtension(tool).ToLowerInvariant() switch
    {
        ".dll" => "dotnet",
        ".exe" when !onWindows => "mono",
        _ => null,
    };

    /// <summary>Runs a program, and returns what it printed.</summary>
    public static string Run(string tool, IEnumerable<string> arguments)
    {
        string? host = HostOf(tool, OperatingSystem.IsWindows());
        var start = new ProcessStartInfo(host ?? tool, host == null ? arguments : arguments.Prepend(tool))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(ToolTimeout))
            {
                process.Kill(entireProcessTree: true);
                throw new ToolException($"{tool} did not finish in {ToolTimeout.TotalMinutes} minutes");
            }

            string text = (output.Result + errors.Result).ReplaceLineEndings("\n");
            if (process.ExitCode != 0)
            {
                throw new ToolException($"{tool} exited with {process.ExitCode}:\n{text}");
            }

            return text;
        }
        catch (Win32Exception e)
        {
            throw new ToolException($"cannot run {start.FileName}: {e.Message}");
        }
    }

    public Built Build(NanoProject project)
    {
        string packagesFolder = Path.GetFullPath(packages);
        string[] references = [.. project.References.Select(reference => Path.GetFullPath(reference, packagesFolder))];
        string[] referencePes = [.. references.Select(reference => Path.ChangeExtension(reference, "pe"))];
        if (references.Concat(referencePes).FirstOrDefault(file => !File.Exists(file)) is { } missing)
        {
            throw new ToolException($"{missing} is missing; restore the packages.config files into {packages}");
        }

        string assembly = Path.Combine(Folder, project.Name + (project.IsProgram ? ".exe" : ".dll"));
        string pe = Path.ChangeExtension(assembly, "pe");
        File.Delete(pe);
        Compile(project, references, assembly);
        var hints = references.SelectMany(LoadHint);
        string messages = Run(metadataProcessor, [.. hints, "-parse", assembly, "-compile", pe, "false"]);

        // The metadata processor can fail and still exit with 0.
        return File.Exists(pe) && !messages.Contains("Exception", StringComparison.Ordinal)
            ? new Built(assembly, [.. referencePes, pe])
            : throw new ToolException($"the metadata processor failed:\n{messages}");
    }

    private static void Compile(NanoProject project, string[] references, string assembly)
    {
        string target = project.IsProgram ? "exe" : "library";
        string[] arguments =
        [
            "-nologo", "-noconfig", "-nostdlib+", "-langversion:9", "-nullable:enable", "-warnaserror+",
            "-optimize+", "-deterministic", "-runtimemetadataversion:v4.0.30319",
            $"-target:{target}",
            $"-out:{assembly}",
            .. references.Select(reference => $"-r:{reference}"),
            .. project.Sources,
        ];
        Run(NanoProject.BuildFact("Compiler"), arguments);
    }

    private static string[] LoadHint(string reference)
        => ["-loadhints", Path.GetFileNameWithoutExtension(reference), reference];
}
