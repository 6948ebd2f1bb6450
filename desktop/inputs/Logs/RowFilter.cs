using System.Globalization;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>One `--where`.</summary>
internal sealed record Condition(string Column, string Value)
{
    public static Condition Parse(string text) => text.Split('=', 2, StringSplitOptions.TrimEntries) is
        [{ Length: > 0 } column, var value]
        ? new Condition(column, value)
        : throw new InputException("--where", $"'{text}' must be COLUMN=VALUE, such as Antenna=2 or 3=north");

    /// <summary>Letter case does not matter, and nor does a spreadsheet's 2.0 for 2.</summary>
    public bool IsMetBy(string cell) => cell.Equals(Value, StringComparison.OrdinalIgnoreCase)
        || (cell.AsSpan().ContainsAny('.', ',') && AsNumber(cell) is { } number && number == AsNumber(Value));

    private static decimal? AsNumber(string text)
        => decimal.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out decimal number) ? number : null;
}

/// <summary>Keeps the rows that meet every `--where`. Several values for one column are alternatives.</summary>
internal sealed class RowFilter(TraceFormat format, TableReader table)
{
    private const int MaxValuesShown = 12;

    private readonly (int Column, Condition[] Choices, HashSet<string> Seen)[] _columns =
    [
        .. format.Where
            .Select((condition, i) => (Condition: condition, Column: 1 + format.ValueColumns.Length + i))
            .GroupBy(wanted => table.Layout.Indices[wanted.Column])
            .Select(same => (same.First().Column, same.Select(w => w.Condition).ToArray(), new HashSet<string>())),
    ];

    /// <summary>The values that were seen in the columns asked about.</summary>
    public string Seen => string.Join(
        "; ", _columns.Select(asked => $"column {table.Name(asked.Column)} has {string.Join(", ", asked.Seen)}"));

    public bool KeepsRow()
    {
        bool keeps = true;
        foreach (var (column, choices, seen) in _columns)
        {
            string cell = table.Cell(column);
            keeps &= Array.Exists(choices, choice => choice.IsMetBy(cell));
            if (seen.Count < MaxValuesShown && table.Flaw == null)
            {
                seen.Add(cell);
            }
        }

        return keeps;
    }
}
