using System.CommandLine;

namespace RelayBc.Tests.Docs;

/// <summary>Every command of the manual is run here or by .ci/run, or its page says why it is not.</summary>
[TestClass]
public class CommandTests : Scratch
{
    /// <summary>The parts of the checkout that the manual's commands name.</summary>
    private static readonly string[] CopiedFolders =
        ["boards", "examples", "firmware/Boot", "tests/compatibility", "tests/inputs", "tests/vectors"];

    private readonly string _originalFolder = Environment.CurrentDirectory;

    public static IEnumerable<string> Pages => Manual.Pages;

    [TestInitialize]
    public void EnterFolder() => Environment.CurrentDirectory = Folder;

    [TestCleanup]
    public void LeaveFolder() => Environment.CurrentDirectory = _originalFolder;

    [TestMethod]
    [DynamicData(nameof(Pages))]
    public void ThePagesCommandsWork(string page) => Check(Manual.Text(page));

    [TestMethod]
    public void TheFirstCommandPrintsWhatTheReadmeShows()
    {
        string readme = Manual.Text("README.md");
        string command = CommandBlock.AllIn(readme)[0].Steps[0].Command;
        using var shell = new PageShell();
        shell.Run([ShownStep.Of(command, Manual.Blocks(readme, "text")[0])]);
    }

    [TestMethod]
    [DataRow("```sh\nnanoff --update\n```\n", "neither run nor excused")]
    [DataRow("```\nmake\n```\n", "neither run nor excused")]
    [DataRow("1. Flash:\n\n   ```sh\n   nanoff --update\n   ```\n", "neither run nor excused")]
    [DataRow("Type:\n\n    relaybc solve --board absent.toml\n", "exited with 2")]
    [DataRow("```console\n$ relaybc boards\nno such line\n```\n", "did not print")]
    [DataRow("```sh\n# Not run by the tests: it is slow.\nrelaybc solve --bored esp32\n```\n", "--bored")]
    [DataRow("Try `relaybc status --stare`.", "--stare")]
    [DataRow("Try `relaybc solve --board absent.toml`.", "exited with 2")]
    [DataRow("Try `dotnet run --project tests/benchmarks -- nothing`.", "nothing")]
    public void AFaultyPageFails(string text, string complaint)
        => Assert.Contains(complaint, Assert.Throws<AssertFailedException>(() => Check(text)).Message);

    [TestMethod]
    public void AnExcuseHoldsFromItsLineToTheEndOfItsBlock()
    {
        var blocks = CommandBlock.AllIn($"```sh\na\n{CommandBlock.Excuse}why\nb \\\n  c\n```\n```sh\nd\n```");
        var steps = blocks.SelectMany(block => block.Steps).Select(step => $"{step.Command}:{step.ReasonNotRun}");
        Assert.AreEqual("a: b c:why d:", string.Join(' ', steps));
    }

    private static bool IsRunByCi(ShownStep step)
        => step.Command == "bash .ci/run" || Manual.Text(".ci/run").Split('\n').Contains(step.Command);

    /// <summary>Whether a mention is a command with flags that a reader could type as it stands.</summary>
    private static bool IsComplete(ShownStep mention)
        => mention.Words is ["relaybc", _, _, ..]
            && !mention.Words.Any(IsPlaceholder)
            && PageShell.Parse(mention.Words[1..]).Errors.Count == 0;

    private static bool IsPlaceholder(string word) => word is "…" or ['<', ..] || word.All(char.IsAsciiLetterUpper);

    /// <summary>Holds a command's verb and flags to its program's, without running it.</summary>
    private static void AssertKnownWords(ShownStep step)
    {
        if (step.Words is ["relaybc", .. var arguments])
        {
            ParseResult parsed = PageShell.Parse(arguments);
            string[] unknown = [.. parsed.UnmatchedTokens.Where(word => !IsPlaceholder(word))];
            Assert.IsEmpty(unknown, $"`{step.Command}` has unknown words: {string.Join(' ', unknown)}");
        }
        else if (step.Words is ["dotnet", "run", ..] words && words.Contains("--"))
        {
            string program = Manual.Text($"{words[words.IndexOf("--project") + 1]}/Program.cs");
            var verbAndFlags = words[(words.IndexOf("--") + 1)..]
                .Where((word, at) => at == 0 || word is ['-', '-', ..]);
            Assert.IsNull(verbAndFlags.FirstOrDefault(word => !program.Contains($"\"{word}\"")), step.Command);
        }
    }

    private void Check(string text)
    {
        CommandBlock[] blocks = CommandBlock.AllIn(text);
        ShownStep[] mentions = CommandBlock.MentionedIn(text);
        ShownStep[] steps = [.. blocks.SelectMany(block => block.Steps)];
        Array.ForEach([.. steps, .. mentions], AssertKnownWords);
        string[] neglected =
        [
            .. steps.Where(step => step.ReasonNotRun == null && !PageShell.CanRun(step) && !IsRunByCi(step))
                .Select(step => step.Command),
        ];
        Assert.IsEmpty(
            neglected,
            $"neither run nor excused by a line \"{CommandBlock.Excuse}why\":\n{string.Join('\n', neglected)}");

        Run([.. blocks, new CommandBlock([.. mentions.Where(IsComplete)])]);
    }

    /// <summary>A block that needs a missing tool is skipped, and the others still run.</summary>
    private void Run(CommandBlock[] blocks)
    {
        CopyCheckout();
        using var shell = new PageShell();
        List<string> skips = [];
        foreach (CommandBlock block in blocks)
        {
            try
            {
                shell.Run(block.Steps.Where(step => step.ReasonNotRun == null && PageShell.CanRun(step)));
            }
            catch (AssertInconclusiveException skip)
            {
                skips.Add(skip.Message);
            }
        }

        if (skips.Count > 0)
        {
            Assert.Inconclusive(string.Join('\n', skips.Distinct()));
        }
    }

    private void CopyCheckout()
    {
        var files = CopiedFolders.SelectMany(
            folder => Directory.GetFiles(Path.Combine(NanoProject.Root, folder), "*", SearchOption.AllDirectories));
        foreach (string file in files)
        {
            string copy = PathOf(Path.GetRelativePath(NanoProject.Root, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        // Several pages take it that the reader has made this profile, as docs/boards.md shows.
        Write("my-board.toml", Succeed("boards esp32"));
    }
}
