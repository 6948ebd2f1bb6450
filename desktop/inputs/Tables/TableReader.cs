namespace RelayBc.Inputs.Tables;

/// <summary>Streams the wanted columns of a table, as people and their instruments save it.</summary>
internal sealed class TableReader : IDisposable
{
    private const int MaxLinesInRow = 100;

    private readonly TextFile _file;
    private readonly Lines _lines;
    private readonly Numbers _numbers;
    private readonly string _path;
    private readonly bool _isLog;

    /// <param name="path">The file.</param>
    /// <param name="columns">The columns that the other members count by.</param>
    /// <param name="logAdvice">
    /// For a log, what to say of first lines that lack the columns. A log's damaged rows come with a
    /// <see cref="Flaw"/>; another table's are refused.
    /// </param>
    public TableReader(string path, Column[] columns, Func<string[], string>? logAdvice = null)
    {
        (_path, _isLog) = (path, logAdvice != null);
        _file = new TextFile(path, allowsNul: _isLog);
        _lines = new Lines(_file);
        try
        {
            string[] first = [.. Enumerable.Range(0, HeaderSearch.LinesWanted).Select(_lines.Peek).OfType<string>()];
            Layout = new HeaderSearch(path, first, columns).Find(logAdvice);
        }
        catch
        {
            _file.Dispose();
            throw;
        }

        _lines.Skip(Layout.LinesAbove);
        _numbers = new Numbers(Layout.Separator.Mark);
    }

    public TableLayout Layout { get; }

    public bool CanReadAgain => _file.CanReadAgain;

    /// <summary>The line on which this row starts.</summary>
    public long Line { get; private set; }

    /// <summary>The rows so far, damaged or not.</summary>
    public long Rows { get; private set; }

    /// <summary>Every cell of this row, wanted or not.</summary>
    public string[] Cells { get; private set; } = [];

    /// <summary>What is wrong with the shape of this row, if anything.</summary>
    public string? Flaw { get; private set; }

    /// <summary>Whether this is the last row, and its line has no end.</summary>
    public bool StopsInRow => _lines.StopsInLine;

    public string Row => $"{_path}, row {Line}";

    /// <summary>Moves to the next row that is not blank.</summary>
    public bool Next()
    {
        while (_lines.Peek(0) is { } text)
        {
            Line = _lines.Number + 1;
            string? whole = TakeRow(text);
            Cells = Layout.Split(whole ?? text);
            int filled = 1 + Array.FindLastIndex(Cells, cell => cell.Length > 0);
            Flaw = whole == null ? "a quotation mark is never closed" : FlawInWidth(filled);
            if (filled > 0 || whole == null || (Layout.NamesItsValues && !string.IsNullOrWhiteSpace(text)))
            {
                Rows++;
                return Flaw == null || _isLog ? true : throw new InputException(Row, Flaw);
            }
        }

        return false;
    }

    /// <summary>The heading at an index, or else its position.</summary>
    public string NameAt(int index)
        => Layout.Headings.ElementAtOrDefault(index) is { Length: > 0 } heading ? heading : $"{index + 1}";

    public string Name(int column) => NameAt(Layout.Indices[column]);

    public string Place(int column) => $"{Row}, column {Name(column)}";

    public string CellAt(int index) => index < Cells.Length ? Cells[index] : "";

    public string Cell(int column) => CellAt(Layout.Indices[column]);

    /// <summary>Whether nothing follows a cell, so that it may have lost its last characters.</summary>
    public bool EndsRow(int column) => Layout.Indices[column] == Cells.Length - 1;

    public string Text(int column) => Cell(column).Contains('\uFFFD')
        ? throw new InputException(Place(column), "the text is in a legacy code page; save the file as UTF-8")
        : Cell(column);

    public Quantity? Quantity(int column)
    {
        Quantity? quantity = Numbers.Parse(Cell(column));
        _numbers.CheckMark(quantity?.Digits ?? "", this, column);
        return quantity;
    }

    /// <summary>A number that must be there, with nothing after it but the unit given.</summary>
    public double Number(int column, double least, double most, string unit = "")
    {
        string text = Text(column);
        if (Quantity(column) is not var (value, _, words)
            || (words.Length > 0 && !words.Equals(unit, StringComparison.OrdinalIgnoreCase)))
        {
            string cause = text.Length == 0 ? "the value is missing" : $"'{text}' is not a finite number";
            throw new InputException(Place(column), cause);
        }

        return value >= least && value <= most ? value : throw new InputException(
            Place(column), $"{text} is out of range; it must be from {least:G10} to {most:G10}");
    }

    public void Dispose() => _file.Dispose();

    /// <summary>A quoted cell may run over several lines. If it never closes, only one is taken, for null.</summary>
    private string? TakeRow(string text)
    {
        int taken = 1;
        Quoting quoting = Layout.Separator.QuotingOf(text);
        while (quoting == Quoting.Open && taken < MaxLinesInRow && text.Length < TextFile.MaxLineLength
            && _lines.Peek(taken) is { } next && !(_isLog && Layout.IsRow(next)))
        {
            text += "\n" + next;
            taken++;
            quoting = Layout.Separator.QuotingOf(text);
        }

        bool whole = quoting == Quoting.Closed || (quoting == Quoting.Broken && taken == 1);
        _lines.Skip(whole ? taken : 1);
        return whole ? text : null;
    }

    private string? FlawInWidth(int filled)
    {
        int headings = Layout.Headings.Length;
        if (headings > 0 && filled > headings)
        {
            return $"{filled} values under {headings} headings; "
                + "with decimal commas, separate the values with semicolons";
        }

        bool odd = Cells.Length < Layout.Width || (headings == 0 && filled > Layout.Width);
        return _isLog && odd && !Layout.IsRagged ? $"{Cells.Length} of the usual {Layout.Width} values" : null;
    }
}
