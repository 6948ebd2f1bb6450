using System.Globalization;

namespace RelayBc.Inputs.Tables;

/// <summary>
/// Writes rows: numbers in round-trip precision, and text that a spreadsheet will not run as a formula.
/// </summary>
internal static class Csv
{
    private const string FormulaStarts = "=+-@\t\r";
    private const string QuotedCharacters = ",;\t\"\r\n";

    public static void WriteRow(this TextWriter writer, params IEnumerable<object> cells)
        => writer.WriteLine(string.Join(',', cells.Select(Format)));

    /// <summary>A user's text as one word of a command that is shown to them, with nothing that a shell runs.</summary>
    public static string ShellWord(string text)
    {
        if (text.All(c => char.IsLetterOrDigit(c) || "_-.=:/".Contains(c)))
        {
            return text;
        }

        return text.Any("$`\"\\!".Contains) ? $"'{text.Replace("'", @"'\''")}'" : $"\"{text}\"";
    }

    private static string Format(object cell)
    {
        if (cell is not string text)
        {
            return Convert.ToString(cell, CultureInfo.InvariantCulture)!;
        }

        if (text.Length > 0 && FormulaStarts.Contains(text[0]) && !IsBareNumber(text))
        {
            text = "'" + text;
        }

        return text.Any(QuotedCharacters.Contains) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    private static bool IsBareNumber(string text) => Unit.Split(text) is (_, "");
}
