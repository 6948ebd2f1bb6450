using System.Text.RegularExpressions;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>
/// Notices a log that interleaves several links. A column tells links apart if, whenever its value changes, the
/// reading is far from the row before but near the last row with that value. Pairs of columns are tried too.
/// </summary>
internal sealed partial class LinkMixture
{
    private const int MaxValues = 256;
    private const int MaxColumns = 256;
    private const int MaxColumnsInPairs = 16;
    private const double LeastJumpDb = 3;

    private readonly TableReader _table;
    private readonly List<Label> _labels;
    private readonly List<Split> _splits;
    private Gains? _previous;

    public LinkMixture(TableReader table, int valueColumns)
    {
        _table = table;
        IsOwnLog = table.Layout.Headings is ["block", "m", "n", "p0_w", ..];
        _labels =
        [
            .. Enumerable.Range(0, Math.Min(table.Layout.Width, MaxColumns))
                .Except(table.Layout.Indices[..(1 + valueColumns)])
                .Select(index => new Label(index, table.NameAt(index)))
                .Where(label => IsOwnLog ? label.Name == "tag" : !FollowsTheSignal().IsMatch(label.Name)),
        ];
        _splits =
        [
            .. from first in _labels
               from second in _labels
               where first == second || (first.Index < second.Index && _labels.Count <= MaxColumnsInPairs)
               select new Split(first, second),
        ];
    }

    /// <summary>Whether this is a `--log`, whose other columns follow from the channel and do not cause it.</summary>
    public bool IsOwnLog { get; }

    /// <summary>Takes the table's present row, and its levels in dB.</summary>
    public void Add(Gains levels)
    {
        foreach (Label label in _labels)
        {
            label.Take(label.Index < _table.Cells.Length ? _table.Cells[label.Index] : "");
        }

        foreach (Split split in _splits)
        {
            split.Add(levels, _previous);
        }

        _splits.RemoveAll(split => split.HasTooManyValues);
        _previous = levels;
    }

    /// <summary>The columns that explain the jumps, and how to choose among their values; or null.</summary>
    public string? Explanation()
    {
        Split? best = _splits.Where(split => split.Explains)
            .MaxBy(split => (split.First == split.Second, NamesALink().IsMatch(split.First.Name), split.Strength));
        return best == null ? null
            : $"the readings jump by {best.JumpDb:F1} dB between {Choices([best.First, best.Second])}";
    }

    /// <summary>A column whose heading alone suggests several links; or null.</summary>
    public string? Suspicion() => _labels.Find(label => label.Codes.Count > 1 && NamesALink().IsMatch(label.Name)) is
    { } label
        ? $"the rows may be of several links, by {Choices([label])}"
        : null;

    private static string Choices(Label[] labels)
    {
        const int Shown = 8;
        IEnumerable<string> columns = labels.Distinct().Select(label =>
            $"column {label.Name} ({string.Join(", ", label.Codes.Keys.Take(Shown))}"
            + $"{(label.Codes.Count > Shown ? ", ..." : "")})");
        IEnumerable<string> flags = labels.Distinct()
            .Select(label => $"{label.Name}={label.Codes.Keys.First()}")
            .Select(condition => condition.Any(" ()".Contains) ? $"--where \"{condition}\"" : $"--where {condition}");
        return $"the values of {string.Join(" and ", columns)}; choose one link, as in {string.Join(' ', flags)}";
    }

    [GeneratedRegex("rss|snr|lqi|quality|strength", RegexOptions.IgnoreCase)]
    private static partial Regex FollowsTheSignal();

    [GeneratedRegex(
        @"^(ant(enna)?|tag|epc|mac|bssid|sensor|beacon|node|reader|gateway|anchor|device)[\W_]?(id|port|addr\w*)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex NamesALink();

    /// <summary>A column, with its values numbered as they appear.</summary>
    private sealed class Label(int index, string name)
    {
        public int Index => index;

        public string Name => name;

        public Dictionary<string, int> Codes { get; } = new(StringComparer.OrdinalIgnoreCase);

        public int Code { get; private set; }

        public void Take(string cell)
        {
            if (Codes.Count <= MaxValues)
            {
                Codes.TryAdd(cell, Codes.Count);
                Code = Codes[cell];
            }
        }
    }

    /// <summary>The rows, as divided by two columns or by one taken twice.</summary>
    private sealed record Split(Label First, Label Second)
    {
        private readonly Dictionary<(int, int), Gains> _lastLevels = [];
        private (int, int) _group;
        private long _returns;
        private double _fromRowBefore;
        private double _fromOwnLast;

        public bool HasTooManyValues => Math.Max(First.Codes.Count, Second.Codes.Count) > MaxValues
            || _lastLevels.Count > MaxValues;

        public double JumpDb => Math.Sqrt(_fromRowBefore / _returns);

        public double Strength => _fromRowBefore / _fromOwnLast;

        // A few rows can agree by chance, so they must agree more strongly.
        public bool Explains => _returns > 1 && JumpDb > LeastJumpDb && Strength > 2 + 24.0 / _returns;

        public void Add(Gains levels, Gains? previous)
        {
            (int, int) group = (First.Code, Second.Code);
            if (previous is { } before && group != _group)
            {
                _lastLevels[_group] = before;
                if (_lastLevels.TryGetValue(group, out Gains own))
                {
                    _returns++;
                    _fromRowBefore += SquaredDistance(levels, before);
                    _fromOwnLast += SquaredDistance(levels, own);
                }
            }

            _group = group;
        }

        private static double SquaredDistance(Gains a, Gains b)
            => (a.Sd - b.Sd) * (a.Sd - b.Sd) + (a.Sr - b.Sr) * (a.Sr - b.Sr) + (a.Rd - b.Rd) * (a.Rd - b.Rd);
    }
}
