using System.Text.RegularExpressions;

namespace RelayBc.Inputs.Tables;

/// <summary>The ways in which a cell may give a clock time, or a date with a time.</summary>
internal static partial class TimeText
{
    public static bool IsTime(string cell) => cell.Any(char.IsAsciiDigit) && Pattern().IsMatch(cell);

    [GeneratedRegex(
        """
        ^\[? (?: (?<date>[0-9]{8}) T (?<h>[0-9]{2}) (?<m>[0-9]{2}) (?<s>[0-9]{2}(?:[.,][0-9]+)?)
               | (?<minutes>[0-9]{1,2}) : (?<s>[0-9]{1,2}[.,][0-9]+)
               | (?: (?<date>[^:]{5,30}?) (?:T|_|,?\s+) )? (?<h>[0-9]{1,3}) (?<mark>[:.]|(?(date)-|:)) (?<m>[0-5]?[0-9])
                 (?: \k<mark> (?<s>[0-9]{1,2}) (?: (?<fraction>[.,][0-9]+) | \k<mark> (?<ms>[0-9]{1,3}) )?
                   | (?(date) (?<=:[0-9]+) | (?!) ) ) )
        \s* (?<half>[AP]M)? \s* (?<zone>Z|UTC|GMT)?
        (?: (?<zone>[-+]) (?<zoneH>[0-9]{2}) (?: :? (?<zoneM>[0-9]{2}) )? )? \]? (?:\s*->.*)? $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    public static partial Regex Pattern();
}
