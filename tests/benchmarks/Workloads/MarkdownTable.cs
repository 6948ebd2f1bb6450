using RelayBc.World.Chip;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>A table for the docs, written row by row: a name, then figures aligned to the right.</summary>
internal sealed class MarkdownTable
{
    private readonly TextWriter _output;

    private MarkdownTable(TextWriter output) => _output = output;

    /// <summary>Writes the headings: the title over the names, then one for each column of figures.</summary>
    public static MarkdownTable Begin(TextWriter output, string title, params string[] headings)
    {
        var table = new MarkdownTable(output);
        table.Row(title, headings);
        output.WriteLine("|---|" + string.Concat(headings.Select(_ => "--:|")));
        return table;
    }

    public void Row(string name, params IEnumerable<string> figures)
        => _output.WriteLine("|" + string.Concat(figures.Prepend(name).Select(Cell)));

    private static string Cell(string text) => text.Length == 0 ? " |" : $" {text} |";
}
