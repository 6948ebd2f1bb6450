using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace RelayBc.Simulator;

/// <summary>Streams named columns from a table as people save it: any common separator, either decimal mark, a title, blank rows.</summary>
internal sealed partial class TableReader : IDisposable
{
    private const int MaxLinesBeforeHeader = 100;

    private static readonly string[] Separators = [",", ";", "\t", "|"];

    private readonly TextFile _file;
    private readonly string _path;
    private readonly string[] _columns;
    private readonly int[] _positions;
    private readonly int _width;
    private readonly int _headerLine;
    private readonly CsvParser _parser;

    // The marks seen in numbers so far, and the first number that might have had a thousands separator.
    private readonly HashSet<char> _marks = [];
    private (string Text, string Place)? _doubtful;
    private long _line;

    public TableReader(string path, string[] columns)
    {
        _path = path;
        _columns = columns;
        _file = new TextFile(path);
        try
        {
            (_headerLine, string separator, string[] header) = FindHeader();
            _positions = [.. columns.Select(column => Array.IndexOf(header, Plain(column)))];
            _width = header.Length;
            _parser = NewParser(_file, separator);
            if (columns.FirstOrDefault(column => header.Count(name => name == Plain(column)) > 1) is { } twice)
            {
                throw new InputException($"{path}, line {_headerLine}", $"the column {twice} appears twice");
            }
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public bool CanReadAgain => _file.CanReadAgain;

    public string Row => $"{_path}, row {_line}";

    /// <summary>Moves to the next row that is not blank.</summary>
    public bool Next()
    {
        while (true)
        {
            _line = _headerLine + _parser.RawRow + 1L;
            try
            {
                if (!_parser.Read())
                {
                    return false;
                }
            }
            catch (MaxFieldSizeException)
            {
                throw new InputException(Row, "a quotation mark is never closed");
            }

            int filled = _parser.Count;
            while (filled > 0 && string.IsNullOrWhiteSpace(_parser[filled - 1]))
            {
                filled--;
            }

            if (filled > _width)
            {
                throw new InputException(Row, $"{filled} values under {_width} headings; with decimal commas, separate the values with semicolons");
            }

            // An open quote in a column that nobody reads would otherwise swallow the rest of the file.
            if (_headerLine + _parser.RawRow > _line && _parser.RawRecord.Count(c => c == '"') % 2 == 1)
            {
                throw new InputException(Row, "a quotation mark is never closed");
            }

            if (filled > 0)
            {
                return true;
            }
        }
    }

    public string Place(int column) => $"{Row}, column {_columns[column]}";

    public string Text(int column)
    {
        string text = _positions[column] < _parser.Count ? _parser[_positions[column]].Trim() : "";
        return text.Contains('\uFFFD') ? throw new InputException(Place(column), "the text is in a legacy code page; save the file as UTF-8") : text;
    }

    public double Number(int column, double least, double most)
    {
        string text = Text(column);
        CheckMark(text, column);
        if (!double.TryParse(text.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
        {
            throw new InputException(Place(column), text.Length == 0 ? "the value is missing" : $"'{text}' is not a finite number");
        }

        return value >= least && value <= most ? value : throw new InputException(Place(column), $"{text} is out of range; it must be from {least:G10} to {most:G10}");
    }

    public void Dispose() => _parser.Dispose();

    private static string Plain(string heading) => heading.Trim().Trim('\uFEFF').ToLowerInvariant().Replace(' ', '_').Replace('-', '_');

    private static CsvParser NewParser(TextReader text, string separator) => new(text, new CsvConfiguration(CultureInfo.InvariantCulture)
    {
        Delimiter = separator,
        BadDataFound = null,
        IgnoreBlankLines = false,
        MaxFieldSize = TextFile.MaxLineLength,
        TrimOptions = TrimOptions.Trim,
    });

    /// <summary>1,234 and 1.234 are taken as decimals only while the file uses one mark, and that is a point or fits its separator.</summary>
    private void CheckMark(string text, int column)
    {
        int at = text.AsSpan().IndexOfAny(',', '.');
        if (at < 0)
        {
            return;
        }

        bool unexpectedComma = _marks.Add(text[at]) && text[at] == ',' && _parser.Delimiter != ";";
        bool doubtful = text.Length - at == 4 && Thousands().IsMatch(text);
        _doubtful ??= doubtful ? (text, Place(column)) : null;
        if (_doubtful is var (number, place) && (_marks.Count > 1 || (doubtful && unexpectedComma)))
        {
            throw new InputException(place, $"the mark in '{number}' may be a decimal mark or a thousands separator; use decimal points throughout, and no thousands separators");
        }
    }

    /// <summary>The header is the first line that holds every wanted column, under any separator.</summary>
    private (int Line, string Separator, string[] Header) FindHeader()
    {
        (int Line, string[] Missing) closest = (1, _columns);
        int line = 0;
        while (line < MaxLinesBeforeHeader && _file.ReadLine() is { } text)
        {
            line++;
            foreach (string separator in Separators)
            {
                using CsvParser parser = NewParser(new StringReader(text), separator);
                string[] header = parser.Read() ? [.. parser.Record!.Select(Plain)] : [];
                string[] missing = [.. _columns.Where(column => !header.Contains(Plain(column)))];
                if (missing.Length == 0)
                {
                    return (line, separator, header);
                }

                closest = missing.Length < closest.Missing.Length ? (line, missing) : closest;
            }
        }

        throw line == 0
            ? new InputException(_path, "the file is empty")
            : new InputException($"{_path}, row {closest.Line}", $"the header has no column {string.Join(", ", closest.Missing)}");
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[,.][0-9]{3}$")]
    private static partial Regex Thousands();
}
