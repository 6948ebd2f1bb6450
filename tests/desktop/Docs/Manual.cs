namespace RelayBc.Tests.Docs;

/// <summary>Reads the pages of the manual, so that tests can hold them to the product.</summary>
internal static class Manual
{
    public static IEnumerable<string> Pages =>
    [
        "README.md",
        "CONTRIBUTING.md",
        .. Directory.GetFiles(Path.Combine(NanoProject.Root, "docs"), "*.md")
            .Select(page => $"docs/{Path.GetFileName(page)}")
            .Order(StringComparer.Ordinal),
    ];

    public static string Text(string page)
        => File.ReadAllText(Path.Combine(NanoProject.Root, page)).ReplaceLineEndings("\n");

    /// <summary>The cells of each table row that starts with a name in backticks.</summary>
    public static string[][] Rows(string page) =>
    [
        .. Text(page).Split('\n')
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line => line[1..^1].Split('|', StringSplitOptions.TrimEntries)),
    ];

    /// <summary>The text under a second-level heading.</summary>
    public static string Section(string page, string heading)
        => Text(page).Split("\n## ").Single(section => section.StartsWith(heading, StringComparison.Ordinal));

    /// <summary>The insides of a text's fenced blocks in one language.</summary>
    public static string[] Blocks(string text, string language)
        => [.. text.Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0])];

    /// <summary>The parts of a text that stand in backticks.</summary>
    public static string[] Quoted(string text) => [.. text.Split('`').Where((_, index) => index % 2 == 1)];
}
