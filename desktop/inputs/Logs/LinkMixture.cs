using System.Text.RegularExpressions;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>
/// Notices a log that interleaves several links. A column explains the jumps if, whenever its value changes, the
/// reading is far from the row before but near the last row with that value.
/// </summary>
internal sealed partial class LinkMixture
{
    private const int MaxValues = 256;
    private const int MaxColumns = 256;
    private const double LeastJumpDb = 3;

    private readonly TableReader _table;
    private readonly List<Label> _labels;
    private readonly bool _isOwnLog;
    private Gains _previous;

    public LinkMixture(TableReader table, int valueColumns)
    {
        _table = table;

        // The other columns of a `--log` follow from the channel, and do not cause it.
        _isOwnLog = table.Layout.Headings is ["block", "m", "n", "p0_w", ..];
        _labels =
        [
            .. Enumerable.Range(0, Math.Min(table.Layout.Width, MaxColumns))
                .Except(table.Layout.Indices[..(1 + valueColumns)])
                .Select(index => new Label(index, table.NameAt(index)))
                .Where(label => _isOwnLog ? label.Name == "tag" : !RssiScale.SignalHeading().IsMatch(label.Name)),
        ];
    }

    /// <summary>Takes the table's present row, and its levels in dB.</summary>
    public void Add(Gains levels)
    {
        foreach (Label label in _labels)
        {
            label.Add(_table.CellAt(label.Index), levels, _previous);
        }

        _previous = levels;
    }

    /// <summary>What suggests several links, if anything. It is certain only if the column names an identity.</summary>
    public (string Text, bool IsCertain)? Doubt()
    {
        Label? label = _labels.Where(label => label.Explains || (label.IsIdentity && label.LastLevels.Count > 1))
            .MaxBy(label => (label.IsIdentity, label.Explains, label.Strength));
        if (label == null)
        {
            return null;
        }

        string sign = label.Explains
            ? $"the readings jump by {label.JumpDb:F1} dB between"
            : "the rows may be of several links, by";
        string choice = Condition.Choice("link", "--where", label.Name, label.LastLevels.Keys);
        return ($"{sign} {choice}", label.Explains && label.IsIdentity && !_isOwnLog);
    }

    [GeneratedRegex(
        """
        ^((src|source|tx|rx|peer|tag|dev(ice)?)[\W_]?)?
        (ant(enna)?|tag|epc|tid|u?uid|eui|mac|b?ssid|addr(ess)?|sensor|beacon|node|reader|gateway|anchor|device)
        [\W_]*(id|port|addr\w*|name|no|num(ber)?|index|mac|hex|96)?\W*$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex IdentityHeading();

    /// <summary>A column, and how the levels move when its value changes.</summary>
    private sealed record Label(int Index, string Name)
    {
        private string? _value;
        private long _returns;
        private double _fromRowBefore;
        private double _fromOwnLast;

        public bool IsIdentity { get; } = IdentityHeading().IsMatch(Name);

        public Dictionary<string, Gains> LastLevels { get; } = new(StringComparer.OrdinalIgnoreCase);

        public double JumpDb => Math.Sqrt(_fromRowBefore / _returns);

        public double Strength => _fromRowBefore / _fromOwnLast;

        // A few rows can agree by chance, so they must agree more strongly.
        public bool Explains
            => LastLevels.Count <= MaxValues && _returns > 1 && JumpDb > LeastJumpDb && Strength > 2 + 24.0 / _returns;

        public void Add(string value, Gains levels, Gains before)
        {
            if (LastLevels.Count > MaxValues)
            {
                return;
            }

            if (!LastLevels.Comparer.Equals(value, _value) && LastLevels.TryGetValue(value, out Gains own))
            {
                _returns++;
                _fromRowBefore += SquaredDistance(levels, before);
                _fromOwnLast += SquaredDistance(levels, own);
            }

            (_value, LastLevels[value]) = (value, levels);
        }

        private static double SquaredDistance(Gains a, Gains b)
            => (a.Sd - b.Sd) * (a.Sd - b.Sd) + (a.Sr - b.Sr) * (a.Sr - b.Sr) + (a.Rd - b.Rd) * (a.Rd - b.Rd);
    }
}
