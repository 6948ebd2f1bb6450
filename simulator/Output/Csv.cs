using System.Globalization;

namespace RelayBc.Simulator;

/// <summary>Writes rows: numbers in round-trip precision, and text that a spreadsheet will not run as a formula.</summary>
internal static class Csv
{
    public static void WriteRow(this TextWriter writer, params IEnumerable<object> cells) => writer.WriteLine(string.Join(',', cells.Select(Format)));

    private static string Format(object cell)
    {
        if (cell is not string text)
        {
            return Convert.ToString(cell, CultureInfo.InvariantCulture)!;
        }

        if (text.Length > 0 && "=+-@\t\r".Contains(text[0]) && Unit.Split(text) is not (_, ""))
        {
            text = "'" + text;
        }

        return text.Any(",;\t\"\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
