using System.Text.RegularExpressions;

namespace RelayBc.Inputs.Tables;

/// <summary>A column that is wanted from a table: by its heading, by a position from 1, or by a pattern.</summary>
internal sealed record Column(string Name, bool IsText = false, Regex? Pattern = null)
{
    /// <summary>The index that the name stands for, if it is a position.</summary>
    public int? Index => Name.All(char.IsAsciiDigit) && int.TryParse(Name, out int place) && place > 0
        ? place - 1
        : null;

    public static string Plain(string heading)
        => heading.Trim().Trim('\uFEFF').ToLowerInvariant().Replace(' ', '_').Replace('-', '_').Replace('\u00A0', '_');

    public bool Matches(string heading) => Pattern?.IsMatch(heading) ?? Plain(heading) == Plain(Name);

    /// <summary>Its index under these headings, or −1. A heading that is a number wins over a position.</summary>
    public int IndexIn(string[] headings)
    {
        int named = Array.FindIndex(headings, Matches);
        return named >= 0 ? named : Index ?? -1;
    }
}
