using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using RelayBc.Tests.Bench;

namespace RelayBc.Tests.Docs;

/// <summary>
/// Runs a page's commands in the working folder, as a reader would. Every port that a page names is replaced by a
/// pseudo-terminal, and a run whose output is not shown is cut short.
/// </summary>
internal sealed class PageShell : IDisposable
{
    private static readonly (string Flag, string Value)[] Caps =
        [("--blocks", "20"), ("--symbols", "200"), ("--errors", "1")];

    private readonly Stack<Action> _stopJobs = [];
    private RunningDevice? _board;

    // The pseudo-terminal that the last background job printed.
    private string? _announcedPort;

    public static bool CanRun(ShownStep step) => step.Words[0] is "relaybc" or "cc" or ['.', '/', ..];

    public static ParseResult Parse(string[] arguments)
        => Cli.Commands(new Terminal(TextWriter.Null, TextWriter.Null)).Parse(arguments);

    /// <summary>Runs steps in order, and then stops the jobs that they left running.</summary>
    public void Run(IEnumerable<ShownStep> steps)
    {
        try
        {
            steps.ToList().ForEach(Run);
        }
        finally
        {
            while (_stopJobs.TryPop(out Action? stop))
            {
                stop();
            }
        }
    }

    public void Dispose() => _board?.Dispose();

    private static void RequirePseudoTerminals()
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Inconclusive("skipped: it needs a Linux pseudo-terminal");
        }
    }

    private static string[] CutShort(string[] arguments)
    {
        List<string> cut = [.. arguments];
        var options = Parse(arguments).CommandResult.Command.Options;
        foreach (var (flag, value) in Caps.Where(cap => options.Any(option => option.Name == cap.Flag)))
        {
            if (cut.IndexOf(flag) is >= 0 and var at)
            {
                cut.RemoveRange(at, 2);
            }

            cut.AddRange(flag, value);
        }

        return cut.Contains("--watch") && !cut.Contains("--looks") ? [.. cut, "--looks", "1"] : [.. cut];
    }

    /// <summary>A step that shows its output is judged by that, since it may show an error.</summary>
    private static void RunRelaybc(ShownStep step, string[] arguments)
    {
        var screen = new StringWriter();
        using TextWriter output = step.RedirectedTo == null ? screen : File.CreateText(step.RedirectedTo);
        bool showsOutput = step.Lines.Length > 0;
        int code = Cli.Run(showsOutput ? arguments : CutShort(arguments), new Terminal(output, screen));
        if (screen.ToString().Contains("cannot start python3"))
        {
            Assert.Inconclusive("skipped: there is no python3");
        }

        Assert.IsTrue(showsOutput || code == 0, $"`{step.Command}` exited with {code}:\n{screen}");
        step.AssertShows(screen.ToString());
    }

    private static Process Start(string program, string[] arguments)
    {
        try
        {
            string path = program == "cc" ? program : Path.GetFullPath(program);
            return Process.Start(new ProcessStartInfo(path, arguments) { RedirectStandardOutput = true })!;
        }
        catch (Win32Exception) when (program == "cc")
        {
            throw new AssertInconclusiveException("skipped: there is no C compiler named cc");
        }
    }

    private void Run(ShownStep step)
    {
        string[] words = step.Words;
        string[] arguments = [.. words.Skip(1).Select((word, before) => StandIn(word, words[before], words[1]))];
        if (words is ["relaybc", "device", ..])
        {
            RequirePseudoTerminals();
            var device = new RunningDevice(arguments[1..]);
            _stopJobs.Push(device.Dispose);
            _announcedPort = device.Port;
        }
        else if (words[0] == "relaybc")
        {
            RunRelaybc(step, arguments);
        }
        else
        {
            RunProgram(step, arguments);
        }
    }

    private void RunProgram(ShownStep step, string[] arguments)
    {
        // The example radio, which these compile and run, is for Linux.
        RequirePseudoTerminals();
        Process process = Start(step.Words[0], arguments);
        _stopJobs.Push(process.Dispose);
        if (step.InBackground)
        {
            _stopJobs.Push(process.Kill);
            _announcedPort = process.StandardOutput.ReadLine();
            return;
        }

        step.AssertShows(process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        Assert.AreEqual(0, process.ExitCode, step.Command);
    }

    /// <summary>Replaces the name of a port, so that no test opens a real one. Any other word stays.</summary>
    private string StandIn(string word, string wordBefore, string command)
    {
        bool isPort = wordBefore == "--port" || word.StartsWith("/dev/", StringComparison.Ordinal);
        if (!isPort || word == "pty" || BuiltInDevice.IsNamedBy(word))
        {
            return word;
        }

        RequirePseudoTerminals();
        if (word.StartsWith("/dev/pts/", StringComparison.Ordinal))
        {
            return _announcedPort ?? throw new AssertFailedException($"no earlier command makes {word}");
        }

        if (command == "device")
        {
            _stopJobs.Push(LinuxPort.CreatePseudoTerminal(out string silentLine).Dispose);
            return silentLine;
        }

        _board ??= new RunningDevice("--port", "pty", "--lock-step");
        return _board.Port;
    }
}
