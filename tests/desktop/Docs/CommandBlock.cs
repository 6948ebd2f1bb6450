using System.Text.RegularExpressions;

namespace RelayBc.Tests.Docs;

/// <summary>A block of commands in the manual, fenced or indented.</summary>
internal sealed partial record CommandBlock(ShownStep[] Steps)
{
    /// <summary>A comment that excuses the commands after it in its block. The reason follows.</summary>
    public const string Excuse = "# Not run by the tests: ";

    /// <summary>A fence in any other language, or in none, counts as commands.</summary>
    private static readonly string[] DataLanguages =
        ["text", "csv", "json", "toml", "mermaid", "csharp", "c", "python"];

    public static CommandBlock[] AllIn(string text) => [.. Block().Matches(text).Select(Of).OfType<CommandBlock>()];

    /// <summary>The commands that a text's sentences and tables mention, whole or in part.</summary>
    public static ShownStep[] MentionedIn(string text)
        => [.. Mention().Matches(Block().Replace(text, "")).Select(match => ShownStep.Of(match.Groups[1].Value, ""))];

    private static CommandBlock? Of(Match block)
    {
        string language = block.Groups["language"].Value;
        string body = Continuation().Replace(block.Groups["body"].Value, " ");

        // An indented block is an equation or a list's paragraph, unless it names a program.
        bool isData = block.Groups["language"].Success ? DataLanguages.Contains(language) : !Program().IsMatch(body);
        return isData ? null : new CommandBlock([.. StepsIn(body, hasPrompts: language == "console")]);
    }

    private static IEnumerable<ShownStep> StepsIn(string body, bool hasPrompts)
    {
        string? reason = null;
        foreach (string part in hasPrompts ? Prompt().Split(body) : body.Split('\n'))
        {
            string[] lines = part.Trim().Split('\n', 2);
            if (lines[0].StartsWith(Excuse, StringComparison.Ordinal))
            {
                reason = lines[0][Excuse.Length..];
            }
            else if (lines[0] is not ("" or ['#', ..]))
            {
                string command = lines[0].Split(" #")[0].Trim();
                yield return ShownStep.Of(command, lines.ElementAtOrDefault(1) ?? "") with { ReasonNotRun = reason };
            }
        }
    }

    [GeneratedRegex(@"(?m)^ *```(?<language>\w*)\n(?<body>(?s:.*?))^ *```|(?<=\n\n)(?<body>(^ {4,}[^ `].*\n)+)")]
    private static partial Regex Block();

    [GeneratedRegex(@"(?m)^ +(\$ |\./|(relaybc|dotnet|nanoff|nuget|bash|cc|python3) )")]
    private static partial Regex Program();

    [GeneratedRegex(@"`((relaybc|dotnet)\s[^`]*)`")]
    private static partial Regex Mention();

    [GeneratedRegex(@" \\\n +")]
    private static partial Regex Continuation();

    [GeneratedRegex(@"(?m)^ *\$ ")]
    private static partial Regex Prompt();
}
