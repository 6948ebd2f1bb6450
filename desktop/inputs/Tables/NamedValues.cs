using System.Text.RegularExpressions;

namespace RelayBc.Inputs.Tables;

/// <summary>Reads a row in which each value follows its name: rssi=-73, RSSI: -73 dBm, or a line of JSON.</summary>
internal static partial class NamedValues
{
    /// <summary>The names in a row. Column 1 is the time that may start it without a name.</summary>
    public static string[] Names(string row)
        => ["1", .. Pair().Matches(row).Select(pair => pair.Groups["name"].Value).DistinctBy(Column.Plain)];

    public static string[] Split(string row, string[] names)
    {
        var values = Pair().Matches(row).ToLookup(
            pair => pair.Groups["name"].Value, pair => pair.Groups["value"].Value, StringComparer.OrdinalIgnoreCase);
        return [LeadingTime().Match(row).Groups[1].Value, .. names.Skip(1).Select(n => values[n].FirstOrDefault(""))];
    }

    // The value is only looked at, since in "radio: rssi=-73" it holds the next name.
    [GeneratedRegex(
        """
        (?<=^|[\s,;|{(\["']) (?<name>\p{L}[\w.-]*) (?:\s*[(\[]\w+[)\]])? ["']?
        (?= (?:\s*[=:]\s* | [\s,;]+(?=[-−]?\d))
            (?: "(?<value>[^"]*)" | '(?<value>[^']*)'
              | (?<value> \d+[-/.]\d+[-/.]\d+\ \d+:[\d:.]+
                        | [^\s,;|{}()\[\]"]+ (?:,\d+(?![\w.]))?
                          (?:\ (?:[mµun]?[sW]|[AP]M)\b(?!\s*[-=:\d]))? ) ) )
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pair();

    [GeneratedRegex(@"^(?:\w \(|\W*)(\d(?:[-/.:T_+]?\d| \d+:\d)*(?:Z| [AP]M)?)")]
    private static partial Regex LeadingTime();
}
