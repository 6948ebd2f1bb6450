using RelayBc.Inputs;

namespace RelayBc.Simulator.Output;

/// <summary>Prints a table of any length as its rows come. The first rows set the columns' widths.</summary>
internal static class LongTable
{
    private const int RowsMeasured = 1000;

    public static void Print(Terminal terminal, string[] headings, IEnumerable<string[]> rows)
    {
        int[]? widths = null;
        foreach (string[][] chunk in rows.Chunk(RowsMeasured))
        {
            if (widths == null && chunk.Length < RowsMeasured)
            {
                terminal.Print(new TextTable(headings, chunk));
                return;
            }

            if (widths == null)
            {
                widths = [.. headings.Select((_, column) => chunk.Append(headings).Max(row => row[column].Length))];
                terminal.Out.WriteLine(Line(headings, widths));
                terminal.Out.WriteLine(new string('─', widths.Sum(width => width + 3) + 1));
            }

            terminal.Out.WriteLine(string.Join(Environment.NewLine, chunk.Select(row => Line(row, widths))));
        }
    }

    private static string Line(string[] cells, int[] widths)
    {
        var padded = cells.Zip(widths, (cell, width) => PrintableWriter.OneLine(cell, ' ').PadRight(width));
        return $"  {string.Join("   ", padded)}".TrimEnd();
    }
}
