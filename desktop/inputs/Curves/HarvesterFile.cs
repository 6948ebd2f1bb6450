using System.Text.RegularExpressions;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Curves;

/// <summary>A measured curve as a device can hold it.</summary>
/// <param name="Table">Input and output watts in turn.</param>
/// <param name="Description">One line on how far it is below the measurement.</param>
/// <param name="Warnings">What was assumed about the file.</param>
internal sealed record FittedHarvester(double[] Table, string Description, List<string> Warnings);

/// <summary>Reads a harvester's measured curve: input power against efficiency or output power.</summary>
internal sealed partial class HarvesterFile
{
    private const int MaxRows = 100_000;
    private const double MaxWatts = 100;

    // A point that was read off a plot may miss the axis by this share of the largest value.
    private const double DigitisingError = 0.05;

    private readonly string _path;
    private readonly List<Row> _rows = [];
    private readonly List<string> _warnings = [];

    public HarvesterFile(string path, CurveChoice? choice = null)
    {
        (_path, choice) = (path, choice ?? new CurveChoice([]));
        using TableReader table = CurveTable.Open(path, choice);
        var filter = new RowFilter(choice.Where, table);
        while (table.Next())
        {
            // Of curves that stand side by side, the shorter ones have empty cells.
            if (filter.KeepsRow() && (choice.Column == null || table.Cell(1).Length > 0))
            {
                _rows.Add(_rows.Count < MaxRows
                    ? new Row(table.Line, Required(table, 0), Required(table, 1), table.Cells)
                    : throw new InputException(path, $"a curve may have at most {MaxRows} rows"));
            }
        }

        if (_rows.Count == 0 && choice.Where.Length > 0)
        {
            throw new InputException(path, $"no row matches harvester.where; {filter.Seen}");
        }

        CheckForOneCurve(table);
        Points = [.. InWatts(table).OrderBy(p => p.Output).DistinctBy(p => $"{p.Input:G7}").OrderBy(p => p.Input)];
        if (Points.Length < 2)
        {
            throw new InputException(path, "a curve needs two or more input powers");
        }

        if (Points.Length < _rows.Count)
        {
            _warnings.Add($"{_rows.Count} rows have {Points.Length} input powers, and the worst at each counts; "
                + "if they are of several curves, choose one with --harvester-where COLUMN=VALUE.");
        }
    }

    /// <summary>The points by rising input. Of several at one input, the worst counts.</summary>
    public CurvePoint[] Points { get; }

    public static FittedHarvester Read(string path, double circuitWatts, CurveChoice? choice = null)
    {
        var file = new HarvesterFile(path, choice);
        var fit = new HarvesterFit(file.Points, circuitWatts);
        return fit.MostWatts >= circuitWatts
            ? new FittedHarvester(fit.Table, $"{Path.GetFileName(path)}: {fit.Describe()}", file._warnings)
            : throw new InputException(
                path, $"the tag needs {circuitWatts:G4} W, and this harvester is sure of only {fit.MostWatts:G4} W");
    }

    /// <summary>A column tells curves apart if each of its values has a sweep, and the sweeps overlap.</summary>
    private void CheckForOneCurve(TableReader table)
    {
        foreach (int index in Enumerable.Range(0, table.Layout.Width).Except(table.Layout.Indices))
        {
            var sweeps = _rows.GroupBy(row => row.Cells.ElementAtOrDefault(index) ?? "", row => row.Input.Value)
                .Select(sweep => (sweep.Key, Least: sweep.Min(), Most: sweep.Max())).ToArray();
            var inTurn = sweeps.OrderBy(sweep => sweep.Least).ToArray();
            if (sweeps.All(s => s.Most > s.Least) && inTurn.Zip(inTurn.Skip(1)).Any(s => s.Second.Least < s.First.Most))
            {
                string name = table.NameAt(index);
                string doubt = "the rows are several curves, by "
                    + Condition.Choice("curve", "--harvester-where", name, [.. sweeps.Select(sweep => sweep.Key)])
                    + " (harvester.where in a profile)";
                _warnings.Add(SettingHeading().IsMatch(name) ? throw new InputException(_path, doubt) : $"{doubt}.");
            }
        }
    }

    private IEnumerable<CurvePoint> InWatts(TableReader table)
    {
        // Only dBm goes below zero, and only a percentage above one.
        double largest = _rows.Select(row => row.Yield.Value).DefaultIfEmpty().Max();
        bool isOutput = CurveTable.IsOutputPower(table.Name(1));
        string inputUnit = UnitIn(table.Name(0)) ?? (_rows.Exists(row => row.Input.Value < 0) ? "dBm" : "");
        string yieldUnit = UnitIn(table.Name(1)) ?? (largest > 1 ? "%" : "");
        if (_rows.Exists(row => IsBare(row.Input, 0) || IsBare(row.Yield, 1)) && !isOutput)
        {
            _warnings.Add($"column {table.Name(0)} is taken as the input in {inputUnit}, and column {table.Name(1)} as "
                + $"the efficiency {(yieldUnit == "%" ? "in percent" : "as a fraction")}; headings may give units.");
        }

        foreach (Row row in _rows)
        {
            string Place(int column) => $"{_path}, row {row.Line}, column {table.Name(column)}";
            Quantity given = row.Yield;
            if (!isOutput && given.Value < 0 && -given.Value <= DigitisingError * largest)
            {
                _warnings.Add($"{Place(1)}: {given.Digits} is taken as 0.");
                given = given with { Value = 0 };
            }

            double input = Watts(row.Input, inputUnit, Place(0));
            double output = isOutput
                ? Watts(given, yieldUnit, Place(1))
                : input * Unit.Fraction.Parse(WithUnit(given, yieldUnit), Place(1), 0, 1);
            yield return output <= input
                ? new CurvePoint(input, output)
                : throw new InputException(Place(1), "a harvester cannot yield more than it receives");
        }

        bool IsBare(Quantity cell, int column) => cell.Words.Length == 0 && UnitIn(table.Name(column)) == null;
    }

    private static Quantity Required(TableReader table, int column) => table.Quantity(column)
        ?? throw new InputException(table.Place(column), $"'{table.Cell(column)}' is not a finite number");

    private static string? UnitIn(string heading)
    {
        if (heading.Contains('%') || PercentWord().IsMatch(heading))
        {
            return "%";
        }

        Match unit = PowerUnit().Match(heading);
        return unit.Success ? unit.Value.ToLowerInvariant().Replace("db", "dB") : null;
    }

    private static string WithUnit(Quantity cell, string unit)
        => $"{cell.Value:R}{(cell.Words.Length > 0 ? cell.Words : unit)}";

    private static double Watts(Quantity cell, string unit, string place) => cell.Words.Length + unit.Length > 0
        ? Unit.Power.Parse(WithUnit(cell, unit), place, 0, MaxWatts)
        : throw new InputException(place, "the heading must give the unit, such as (dBm), (mW) or (uW)");

    // What is set for a whole sweep. Repeats of one sweep, under a heading such as "run", are one curve.
    [GeneratedRegex(
        @"freq|hz|band|load|ohm|Ω|resist|temp|°|volt|\bv(out|dc|bat)?\b|\br_?l\b|curve|series|harvester|rectifier"
        + "|diode|device|model|design|stage|waveform",
        RegexOptions.IgnoreCase)]
    private static partial Regex SettingHeading();

    [GeneratedRegex(@"(?<!\p{L})(dB[mW]|[mµμunp]?W)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex PowerUnit();

    [GeneratedRegex("per ?cent|pct", RegexOptions.IgnoreCase)]
    private static partial Regex PercentWord();

    private sealed record Row(long Line, Quantity Input, Quantity Yield, string[] Cells);
}
