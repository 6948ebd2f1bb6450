using System.Text.RegularExpressions;

namespace RelayBc.Inputs.Tables;

/// <summary>Finds a table among a file's first lines: under a title or a boot log, or with no header at all.</summary>
internal sealed partial class HeaderSearch(string path, string[] lines, Column[] columns)
{
    public const int MaxLinesAbove = 99;

    /// <summary>Enough to hold the header, and rows to test it on.</summary>
    public const int LinesWanted = 300;

    /// <summary>The ways to read a line as a header. A leading # may be a comment mark, or head a column.</summary>
    public static IEnumerable<(Separator Separator, string[] Headings)> Readings(string line)
        => from text in new[] { CommentMark().Replace(line, ""), line }.Distinct()
           from separator in Separator.All
           select (separator, separator.Split(text));

    public TableLayout Find(Func<string[], string>? advice)
    {
        if (lines.All(string.IsNullOrWhiteSpace) && lines.Length < LinesWanted)
        {
            throw new InputException(path, "the file is empty");
        }

        TableLayout? layout = columns.All(column => column.Index != null) ? ByPosition() : ByName();
        return layout ?? throw (lines.Any(line => line.Contains('\0'))
            ? new(path, TextFile.NotText)
            : NotFound(advice?.Invoke(lines)));
    }

    [GeneratedRegex(@"^\s*(#+|//+|%+|;+|--|\*+|!+)\s*")]
    private static partial Regex CommentMark();

    private Column[] Missing(string[] headings) => [.. columns.Distinct().Where(c => c.IndexIn(headings) < 0)];

    private TableLayout Under(string[] headings, Separator separator, int linesAbove)
        => new(separator, headings, linesAbove, columns, [.. columns.Select(column => column.IndexIn(headings))]);

    /// <summary>A comment may name the columns too, so the header is the line that the rows fit best.</summary>
    private TableLayout? ByName()
    {
        int leastHeadings = Math.Min(2, columns.Distinct().Count());
        TableLayout? best = null;
        for (int line = 0; line < Math.Min(lines.Length, MaxLinesAbove + 1) && best?.IsRow(lines[line]) != true; line++)
        {
            TableLayout? here = Readings(lines[line])
                .Where(header => header.Headings.Length >= leastHeadings && Missing(header.Headings).Length == 0)
                .Select(header => WithTheRowsSeparator(Under(header.Headings, header.Separator, line + 1)))
                .MaxBy(layout => layout.Evidence);
            best = here?.Evidence >= (best?.Evidence ?? 0) ? here : best;
        }

        return (best?.Evidence > 0 ? null : ByNamesInRows()) ?? (best == null ? null : Checked(best));
    }

    /// <summary>A header that was typed over a program's rows may have another separator than they.</summary>
    private TableLayout WithTheRowsSeparator(TableLayout layout)
    {
        layout = layout.MeasuredOn(lines);

        // Decimal commas can make rows of tabs or semicolons seem to fit a header of commas.
        string? row = lines.Skip(layout.LinesAbove).FirstOrDefault(layout.IsRow);
        bool fits = row != null && !layout.Split(row).Any(cell => cell.AsSpan().ContainsAny('\t', ';'));
        return fits ? layout : Separator.All.OrderBy(separator => separator.Mark is ',' or ' ')
            .Select(separator => (layout with { Separator = separator }).MeasuredOn(lines))
            .Where(other => other.Width == layout.Headings.Length && other.Evidence >= layout.Evidence)
            .FirstOrDefault(layout);
    }

    private TableLayout? ByNamesInRows() => lines
        .Select((line, i) => Under(NamedValues.Names(line), Separator.All[^1], i) with { NamesItsValues = true })
        .FirstOrDefault(layout => !layout.Indices.Contains(-1) && layout.IsRow(lines[layout.LinesAbove]))
        ?.MeasuredOn(lines);

    private TableLayout Checked(TableLayout layout)
    {
        string place = $"{path}, line {layout.LinesAbove}";
        if (!layout.ValuesIn(layout.Headings).Contains(false))
        {
            throw new InputException(
                place, "this is a row of data, not a header; give each column as a position, counted from 1");
        }

        return columns.FirstOrDefault(column => column.Pattern == null && layout.Headings.Count(column.Matches) > 1)
            is { } twice
            ? throw new InputException(place, $"the column {twice.Name} appears twice")
            : layout;
    }

    private TableLayout? ByPosition()
    {
        int[] indices = [.. columns.Select(column => column.Index!.Value)];
        TableLayout[] layouts =
        [
            .. Separator.All.Select(separator => new TableLayout(separator, [], 0, columns, indices).MeasuredOn(lines)),
        ];

        // Commas and spaces occur inside cells too, so a few damaged rows must not make them the separator.
        int most = layouts.Max(layout => layout.Evidence);
        TableLayout layout = layouts.OrderBy(layout => layout.Separator.Mark is ',' or ' ')
            .First(layout => 4 * layout.Evidence >= most);
        int first = Array.FindIndex(lines, layout.IsRow);
        if (first < 0)
        {
            return null;
        }

        // A row with only some of its values is a damaged row, and no header.
        while (first > 0 && layout.ValuesIn(layout.Split(lines[first - 1])).Contains(true))
        {
            first--;
        }

        int above = Array.FindLastIndex(lines[..first], line => !string.IsNullOrWhiteSpace(line));
        string[] headings = above < 0 ? [] : layout.Split(CommentMark().Replace(lines[above], ""));
        return layout with { LinesAbove = first, Headings = headings.Length == layout.Width ? headings : [] };
    }

    private InputException NotFound(string? advice)
    {
        if (columns.All(column => column.Index != null))
        {
            string positions = string.Join(" and ", columns.Where(column => !column.IsText).Select(c => c.Name));
            return new(
                path, $"none of the first {lines.Length} lines has a number or a time in columns {positions}{advice}");
        }

        var (line, headings) = Enumerable.Range(0, Math.Min(lines.Length, MaxLinesAbove + 1))
            .SelectMany(line => Readings(lines[line]).Select(header => (Line: line, header.Separator, header.Headings)))
            .OrderBy(header => header.Headings.Length > 1 ? Missing(header.Headings).Length : columns.Length)
            .ThenByDescending(header => header.Separator.Mark == ' ' ? 1 : header.Headings.Length)
            .Select(header => (header.Line, header.Headings))
            .First();
        Column[] missing = Missing(headings) is [_, ..] some ? some : columns;
        if (lines.Skip(MaxLinesAbove + 1).SelectMany(Readings).Any(header => Missing(header.Headings).Length == 0)
            || (lines.Length == LinesWanted && advice?.Contains("; try") != true))
        {
            advice += $"; at most {MaxLinesAbove} lines may stand above the header, so delete any more than that";
        }

        return new(
            $"{path}, row {line + 1}",
            $"the header has no column {string.Join(", ", missing.Select(column => column.Name))}{advice}; "
            + $"this row has: {string.Join(", ", headings)}");
    }
}
