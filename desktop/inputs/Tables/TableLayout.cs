namespace RelayBc.Inputs.Tables;

/// <summary>How a table is laid out.</summary>
/// <param name="Separator">What splits its rows.</param>
/// <param name="Headings">Empty if it has no header.</param>
/// <param name="LinesAbove">The lines before its first row.</param>
/// <param name="Columns">The columns that are wanted.</param>
/// <param name="Indices">Where each of those is.</param>
internal sealed record TableLayout(
    Separator Separator, string[] Headings, int LinesAbove, Column[] Columns, int[] Indices)
{
    /// <summary>The usual number of cells in a row.</summary>
    public int Width { get; private init; }

    /// <summary>Whether rows of other widths are too common to be damage, as with a column of optional notes.</summary>
    public bool IsRagged { get; private init; }

    /// <summary>How well the first lines bear this layout out.</summary>
    public int Evidence { get; private init; }

    /// <summary>Whether each value follows its name, in place of a header.</summary>
    public bool NamesItsValues { get; init; }

    public string[] Split(string row)
        => NamesItsValues ? NamedValues.Split(row, Headings) : Separator.Split(row, Headings.Length);

    /// <summary>For each wanted column of numbers or times, whether these cells have one there.</summary>
    public IEnumerable<bool> ValuesIn(string[] cells) => Indices
        .Where((_, column) => !Columns[column].IsText)
        .Select(index => index < cells.Length && Numbers.IsValue(cells[index]));

    public bool IsRow(string line) => !ValuesIn(Split(line)).Contains(false);

    public TableLayout MeasuredOn(IEnumerable<string> firstLines)
    {
        int[] widths = [.. firstLines.Skip(LinesAbove).Where(IsRow).Select(line => Split(line).Length)];
        int usual = widths.CountBy(width => width).OrderBy(pair => (pair.Value, pair.Key)).LastOrDefault().Key;
        int others = widths.Count(width => width != usual);
        return this with
        {
            Width = usual,
            IsRagged = others > 1 && 4 * others >= widths.Length,
            Evidence = widths.Length + widths.Count(width => width == Headings.Length),
        };
    }
}
