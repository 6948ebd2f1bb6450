using System.Text.RegularExpressions;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Profiles;

/// <summary>A measured curve as a device can hold it.</summary>
/// <param name="Table">Input and output watts in turn.</param>
/// <param name="Description">One line on how far it is below the measurement.</param>
internal sealed record FittedHarvester(double[] Table, string Description);

/// <summary>Reads a harvester's measured curve: input power against efficiency or output power.</summary>
internal static partial class HarvesterFile
{
    private const int MaxRows = 100_000;
    private const double MaxWatts = 100;

    private static readonly Column Input = new("input power", Pattern: InputHeading());
    private static readonly Column Efficiency = new("efficiency", Pattern: EfficiencyHeading());
    private static readonly Column Output = new("output power", Pattern: OutputHeading());

    public static FittedHarvester Read(string path, double circuitWatts)
    {
        CurvePoint[] measured = Measured(path);
        var fit = new HarvesterFit(measured, circuitWatts);
        return fit.MostWatts >= circuitWatts
            ? new FittedHarvester(fit.Table, $"{Path.GetFileName(path)}: {fit.Describe()}")
            : throw new InputException(
                path, $"the tag needs {circuitWatts:G4} W, and this harvester is sure of only {fit.MostWatts:G4} W");
    }

    /// <summary>The points by rising input. Of several at one input, the worst counts.</summary>
    public static CurvePoint[] Measured(string path)
    {
        using TableReader table = Open(path);
        List<(long Line, Quantity Input, Quantity Yield)> rows = [];
        while (table.Next())
        {
            rows.Add(rows.Count < MaxRows
                ? (table.Line, Required(table, 0), Required(table, 1))
                : throw new InputException(path, $"a curve may have at most {MaxRows} rows"));
        }

        // Only dBm goes below zero, and only a percentage above one.
        string inputUnit = UnitIn(table.Name(0)) ?? (rows.Exists(row => row.Input.Value < 0) ? "dBm" : "");
        string yieldUnit = UnitIn(table.Name(1)) ?? (rows.Exists(row => row.Yield.Value > 1) ? "%" : "");
        bool isOutput = table.Layout.Columns[1] == Output;
        CurvePoint[] points =
        [
            .. rows.Select(PointOf).OrderBy(point => point.Output)
                .DistinctBy(point => $"{point.Input:G7}").OrderBy(point => point.Input),
        ];
        return points.Length > 1 ? points : throw new InputException(path, "a curve needs two or more input powers");

        CurvePoint PointOf((long Line, Quantity Input, Quantity Yield) row)
        {
            string Place(int column) => $"{path}, row {row.Line}, column {table.Name(column)}";
            double input = Watts(row.Input, inputUnit, Place(0));
            double output = isOutput
                ? Watts(row.Yield, yieldUnit, Place(1))
                : input * Unit.Fraction.Parse(WithUnit(row.Yield, yieldUnit), Place(1), 0, 1);
            return output <= input
                ? new CurvePoint(input, output)
                : throw new InputException(Place(1), "a harvester cannot yield more than it receives");
        }
    }

    private static TableReader Open(string path)
    {
        InputException? first = null;
        Column[][] choices = [[Input, Efficiency], [Input, Output], [new("1"), new("2")]];
        foreach (Column[] columns in choices)
        {
            try
            {
                var table = new TableReader(path, columns);
                if (columns[0] == Input || table.Layout is { Width: 2, LinesAbove: 0 })
                {
                    return table;
                }

                table.Dispose();
            }
            catch (InputException e)
            {
                first ??= e;
            }
        }

        throw first!;
    }

    private static Quantity Required(TableReader table, int column) => table.Quantity(column)
        ?? throw new InputException(table.Place(column), $"'{table.Cell(column)}' is not a finite number");

    private static string? UnitIn(string heading) => heading.Contains('%') || PercentWord().IsMatch(heading) ? "%"
        : PowerUnit().Match(heading) is { Success: true } unit ? unit.Value.ToLowerInvariant() : null;

    private static string WithUnit(Quantity cell, string unit)
        => $"{cell.Value:R}{(cell.Words.Length > 0 ? cell.Words : unit)}";

    private static double Watts(Quantity cell, string unit, string place) => cell.Words.Length + unit.Length > 0
        ? Unit.Power.Parse(WithUnit(cell, unit), place, 0, MaxWatts)
        : throw new InputException(place, "the heading must give the unit, such as (dBm), (mW) or (uW)");

    [GeneratedRegex(
        @"^(?!.*(out|dc|eff|volt|imped|freq))(.*(input|incident|dbm)|\W*(p[ _]?(in|rf)|rf|power)(?![a-z]))",
        RegexOptions.IgnoreCase)]
    private static partial Regex InputHeading();

    [GeneratedRegex(@"effici|(?<![a-z])(eff|pce|eta|η|percent)(?![a-z])|^\W*%\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex EfficiencyHeading();

    [GeneratedRegex(@"^(?!.*volt)\W*(output|harvested|dc|p[ _]?(out|dc))", RegexOptions.IgnoreCase)]
    private static partial Regex OutputHeading();

    [GeneratedRegex(@"(?<!\p{L})(dB[mW]|[mµμunp]?W)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex PowerUnit();

    [GeneratedRegex("per ?cent|pct", RegexOptions.IgnoreCase)]
    private static partial Regex PercentWord();
}
