using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace RelayBc.Inputs.Tables;

internal enum Quoting
{
    Closed,
    Open,

    /// <summary>Text follows a closing mark, so that mark more likely opens a field of a later row.</summary>
    Broken,
}

/// <summary>Splits one row into trimmed cells. A space stands for any run of white space.</summary>
internal sealed partial class Separator(char mark)
{
    public static readonly Separator[] All = [.. ",;\t| ".Select(mark => new Separator(mark))];

    private readonly CsvConfiguration _quoted = new(CultureInfo.InvariantCulture)
    {
        Delimiter = $"{mark}",
        BadDataFound = null,
        TrimOptions = TrimOptions.Trim,
        BufferSize = 256,
        ProcessFieldBufferSize = 64,
    };

    public char Mark => mark;

    /// <summary>Splits a row that has this many headings, or 0 if it has none.</summary>
    public string[] Split(string row, int headings = 0)
    {
        if (mark == ' ')
        {
            string[] words = Cells(Word(), row);
            return headings > 0 && words.Length > headings ? Cells(Phrase(), row) : words;
        }

        if (!row.Contains('"'))
        {
            return row.Split(mark, StringSplitOptions.TrimEntries);
        }

        // A parser for each row, so that a quote which is never closed cannot take later rows with it.
        using var parser = new CsvParser(new StringReader(row), _quoted);
        return parser.Read() ? Array.ConvertAll(parser.Record!, cell => cell.Trim()) : [];
    }

    public Quoting QuotingOf(string row)
    {
        Quoting quoting = Quoting.Closed;
        for (int at = row.IndexOf('"'); at >= 0; at = row.IndexOf('"', at + 1))
        {
            // A mark in the middle of a cell, as in 5" whip, opens nothing.
            if (!IsEdge(row, at, -1))
            {
                continue;
            }

            at = row.IndexOf('"', at + 1);
            while (at >= 0 && at + 1 < row.Length && row[at + 1] == '"')
            {
                at = row.IndexOf('"', at + 2);
            }

            if (at < 0)
            {
                return Quoting.Open;
            }

            quoting = IsEdge(row, at, 1) ? quoting : Quoting.Broken;
        }

        return quoting;
    }

    private static string[] Cells(Regex cell, string row) => [.. cell.Matches(row).Select(m => m.Value.Trim('"'))];

    /// <summary>Whether the cell ends next to this character, in the direction given.</summary>
    private bool IsEdge(string row, int at, int direction)
    {
        do
        {
            at += direction;
        }
        while (at >= 0 && at < row.Length && row[at] == ' ' && mark != ' ');
        return at < 0 || at == row.Length || row[at] == mark || row[at] == '\t';
    }

    [GeneratedRegex("""
        "[^"]*"|\S+
        """)]
    private static partial Regex Word();

    // A cell with spaces of its own: a date and its time, a number and its unit, or a number and closing words.
    [GeneratedRegex("""
        "[^"]*"|\d+[-/.]\d+[-/.]\d+ \d+(:|\.\d+\.)\S+|\S*\d(\s+\p{L}+)+\s*$|\S*\d (?i:dBm?|[mun]?s)(?!\S)|\S+
        """)]
    private static partial Regex Phrase();
}
