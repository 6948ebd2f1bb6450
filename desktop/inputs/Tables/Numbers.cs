using System.Globalization;
using System.Text.RegularExpressions;

namespace RelayBc.Inputs.Tables;

/// <summary>A finite number as a cell gives it, and the unit or words that follow it.</summary>
internal readonly record struct Quantity(double Value, string Digits, string Words);

/// <summary>Reads one table's numbers, with either decimal mark, and notices when a mark is in doubt.</summary>
internal sealed partial class Numbers(char separator)
{
    private const string DigitsPattern = @"[-+−]?[0-9.,]+(?:[eE][-+]?[0-9]+)?";

    // Only a unit may touch the number: other letters are what is left of an exponent, or of the next row.
    private const string WordsPattern = @"\s+[\p{L}(\[].*|\s*%|(?i:dBm?|[mµμunp]?[sW])(?:\s.*)?";

    private readonly HashSet<char> _marks = [];
    private (string Text, string Place)? _doubtful;

    public static Quantity? Parse(string cell)
    {
        if (ParseDigits(cell) is { } plain)
        {
            return new Quantity(plain, cell, "");
        }

        Match match = WithWords().Match(cell);
        return match.Success && ParseDigits(match.Groups[1].Value) is { } value
            ? new Quantity(value, match.Groups[1].Value, match.Groups[2].Value.Trim())
            : null;
    }

    /// <summary>Whether a cell is a number or a time, as no heading is.</summary>
    public static bool IsValue(string cell) => Parse(cell) != null || TimeText.IsTime(cell);

    /// <summary>
    /// 1,234 and 1.234 are taken as decimals only while the file uses one mark, and that is a point or fits its
    /// separator.
    /// </summary>
    public void CheckMark(string digits, TableReader table, int column)
    {
        int at = digits.AsSpan().IndexOfAny(',', '.');
        if (at < 0)
        {
            return;
        }

        bool unexpectedComma = _marks.Add(digits[at]) && digits[at] == ',' && separator != ';';
        bool doubtful = digits.Length - at == 4 && Thousands().IsMatch(digits);
        _doubtful ??= doubtful ? (digits, table.Place(column)) : null;
        if (_doubtful is var (number, place) && (_marks.Count > 1 || (doubtful && unexpectedComma)))
        {
            throw new InputException(
                place,
                $"the mark in '{number}' may be a decimal mark or a thousands separator; "
                + "use decimal points throughout, and no thousands separators");
        }
    }

    private static double? ParseDigits(string text)
    {
        text = text.Replace(',', '.').Replace('−', '-');
        bool parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return parsed && double.IsFinite(value) ? value : null;
    }

    [GeneratedRegex($"^({DigitsPattern})({WordsPattern})$")]
    private static partial Regex WithWords();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[,.][0-9]{3}$")]
    private static partial Regex Thousands();
}
