using System.Globalization;

namespace RelayBc.Inputs.Tables;

/// <summary>One `--where`.</summary>
internal sealed record Condition(string Column, string Value)
{
    public static Condition Parse(string text, string place) => text.Split('=', 2, StringSplitOptions.TrimEntries) is
        [{ Length: > 0 } column, var value]
        ? new Condition(column, value)
        : throw new InputException(place, $"'{text}' must be COLUMN=VALUE, such as Antenna=2 or 3=north");

    /// <summary>Lists a column's values, and shows the flag that chooses the first.</summary>
    public static string Choice(string thing, string flag, string column, IReadOnlyCollection<string> values)
        => $"the values of column {column} ({string.Join(", ", values.Take(8))}{(values.Count > 8 ? ", ..." : "")}); "
            + $"choose one {thing}, as in {flag} {Csv.ShellWord($"{column}={values.First()}")}";

    /// <summary>Letter case does not matter, and nor does a spreadsheet's 2.0 for 2.</summary>
    public bool IsMetBy(string cell) => cell.Equals(Value, StringComparison.OrdinalIgnoreCase)
        || (cell.AsSpan().ContainsAny('.', ',') && AsNumber(cell) is { } number && number == AsNumber(Value));

    private static decimal? AsNumber(string text)
        => decimal.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out decimal number) ? number : null;
}

/// <summary>
/// Keeps the rows that meet every condition, whose columns are the table's last. Several values for one column are
/// alternatives.
/// </summary>
internal sealed class RowFilter(Condition[] conditions, TableReader table)
{
    private const int MaxValuesShown = 12;

    private readonly (int Index, Condition[] Choices, HashSet<string> Seen)[] _columns =
    [
        .. table.Layout.Indices[^conditions.Length..].Zip(conditions)
            .GroupBy(pair => pair.First, pair => pair.Second)
            .Select(same => (same.Key, same.ToArray(), new HashSet<string>())),
    ];

    /// <summary>The values that were seen in the columns asked about.</summary>
    public string Seen => string.Join(
        "; ", _columns.Select(asked => $"column {table.NameAt(asked.Index)} has {string.Join(", ", asked.Seen)}"));

    public bool KeepsRow()
    {
        bool keeps = true;
        foreach (var (index, choices, seen) in _columns)
        {
            string cell = table.CellAt(index);
            keeps &= Array.Exists(choices, choice => choice.IsMetBy(cell));
            if (seen.Count < MaxValuesShown && table.Flaw == null)
            {
                seen.Add(cell);
            }
        }

        return keeps;
    }
}
