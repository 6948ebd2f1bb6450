using System.ComponentModel;
using System.Diagnostics;
using RelayBc.Tests.Bench;

namespace RelayBc.Tests.Docs;

/// <summary>
/// Runs the commands of the README and of the walk-throughs, and looks for the output that they show.
/// </summary>
[TestClass]
public class WalkthroughTests : Scratch
{
    private const string NeedsLinux = "skipped: it needs a Linux pseudo-terminal";

    [TestMethod]
    public void TheFirstCommandPrintsWhatTheReadmeShows()
    {
        string readme = Manual.Text("README.md");
        string command = Manual.Blocks(readme, "sh")[0].Split('\n')[0];
        string output = Succeed(command.Replace("dotnet run --project simulator -- ", ""));
        ShownStep.Of(command, Manual.Blocks(readme, "text")[0]).AssertShows(output, ShownStep.NearNumbers);
    }

    [TestMethod]
    public void ReplayMyLog()
    {
        ShownStep[] steps = StepsOf("Replay my log");
        Assert.HasCount(2, steps);
        Array.ForEach(steps, step => step.AssertShows(Relaybc(step.Command), ShownStep.NearNumbers));
        Assert.Contains("</html>", Read("replay.html"));
    }

    [TestMethod]
    public void CompareMyOwnAlgorithm()
    {
        ShownStep[] steps = StepsOf("Compare my own algorithm");
        Assert.HasCount(2, steps);
        steps[0].AssertShows(Relaybc(steps[0].Command), tolerance: 0);

        string[] quoted = steps[1].Command.Split('"');
        string program = string.Join(' ', quoted[1].Split(' ').Select(word => $"\"{InFull(word)}\""));
        var screen = new StringWriter();
        Cli.Run([.. quoted[0].Trim().Split(' ').Skip(1), program], new Terminal(screen, screen));
        if (screen.ToString().Contains("cannot start python3"))
        {
            Assert.Inconclusive("skipped: there is no python3");
        }

        steps[1].AssertShows(screen.ToString(), ShownStep.NearNumbers);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = NeedsLinux)]
    public void BuildARadioAndCheckIt()
    {
        ShownStep[] steps = StepsOf("Build a radio");
        Assert.HasCount(6, steps);
        Compile(steps[0].Command);
        using (var device = new RunningDevice(steps[1].Command.Split(' ')[2..^1]))
        {
            using Process bench = Start(steps[2].Command.Replace("/dev/pts/3", device.Port));
            steps[2].AssertShows(bench.StandardOutput.ReadToEnd(), ShownStep.NearNumbers);
        }

        Compile(steps[3].Command);
        using Process live = Start(steps[4].Command.TrimEnd(' ', '&'));
        try
        {
            string check = steps[5].Command.Replace("/dev/pts/4", live.StandardOutput.ReadLine());
            steps[5].AssertShows(Relaybc(check), ShownStep.AnyNumbers);
        }
        finally
        {
            live.Kill();
        }
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = NeedsLinux)]
    public void FlashABoardAndSeeItHealthy()
    {
        ShownStep[] steps = StepsOf("Flash a board");
        Assert.HasCount(3, steps);
        using var board = new RunningDevice("--port", "pty", "--lock-step");
        foreach (ShownStep step in steps)
        {
            step.AssertShows(Relaybc(step.Command.Replace("/dev/ttyUSB1", board.Port)), ShownStep.AnyNumbers);
        }
    }

    private static ShownStep[] StepsOf(string heading)
        => ShownStep.AllIn(Manual.Section("docs/walkthroughs.md", heading));

    /// <summary>Returns the results and the messages together, as a terminal shows them.</summary>
    private string Relaybc(string command)
    {
        var screen = new StringWriter();
        Cli.Run([.. command.Split(' ').Skip(1).Select(InFull)], new Terminal(screen, screen));
        return screen.ToString().Replace(NanoProject.Root + Path.DirectorySeparatorChar, "");
    }

    private void Compile(string command)
    {
        try
        {
            using Process compiler = Start(command);
            compiler.WaitForExit();
            Assert.AreEqual(0, compiler.ExitCode, command);
        }
        catch (Win32Exception)
        {
            Assert.Inconclusive("skipped: there is no C compiler named cc");
        }
    }

    /// <summary>Starts a program in the test's folder.</summary>
    private Process Start(string command)
    {
        string[] words = [.. command.Split(' ').Select(InFull)];
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
        };
        return Process.Start(start)!;
    }

    /// <summary>Inputs come from the checkout, and outputs go to the test's folder.</summary>
    private string InFull(string word) => word.Split('/')[0] switch
    {
        "." or "replay.html" => PathOf(word),
        "examples" or "tests" => Path.Combine(NanoProject.Root, word),
        _ => word,
    };
}
