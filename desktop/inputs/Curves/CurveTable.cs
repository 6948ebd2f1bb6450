using System.Text.RegularExpressions;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Curves;

/// <summary>Which curve of a file is meant: the rows that meet the conditions, and the column of their yield.</summary>
internal sealed record CurveChoice(Condition[] Where, string? Column = null);

/// <summary>Finds the two columns of a harvester's curve: the input power, and then the yield.</summary>
internal static partial class CurveTable
{
    private static readonly Column Input = new("input power", Pattern: InputHeading());
    private static readonly Column Efficiency = new("efficiency", Pattern: EfficiencyHeading());
    private static readonly Column Output = new("output power", Pattern: OutputHeading());
    private static readonly Column Unnamed = new("curve", Pattern: UnnamedCurveHeading());

    public static bool IsOutputPower(string heading) => Output.Matches(heading) && !Efficiency.Matches(heading);

    public static TableReader Open(string path, CurveChoice choice)
    {
        Column[][] pairs = choice.Column is { } chosen
            ? [[Input, new(chosen)]]
            : [[Input, Efficiency], [Input, Output], [Input, Unnamed], [new("1"), new("2")]];
        InputException? first = null;
        foreach (Column[] pair in pairs)
        {
            TableReader table;
            try
            {
                table = new TableReader(path, [.. pair, .. choice.Where.Select(c => new Column(c.Column, true))]);
            }
            catch (InputException e)
            {
                first ??= e;
                continue;
            }

            TableLayout layout = table.Layout;
            string[] yields = Array.FindAll(layout.Headings, heading => pair[1].Pattern?.IsMatch(heading) == true);
            if (yields.Length <= 1 && (pair[0] == Input || (layout.Width == 2 && layout.Headings.All(Unnamed.Matches))))
            {
                // Curves that stand side by side may each have an input column of their own, to their left.
                int left = Array.FindLastIndex([.. layout.Headings.Take(layout.Indices[1])], Input.Matches);
                layout.Indices[0] = left >= 0 ? left : layout.Indices[0];
                return table;
            }

            table.Dispose();
            if (yields.Length > 1)
            {
                throw new InputException(
                    path,
                    $"the columns {string.Join(", ", yields)} are several curves; choose one by heading or position, "
                    + $"as in --harvester-column {layout.Indices[1] + 1} (harvester.column in a profile)");
            }
        }

        throw first!;
    }

    [GeneratedRegex(
        @"^(?!.*(out|dc|eff|volt|imped|freq))(.*(input|incident|dbm)|\W*(p[ _]?(in|rf)|rf|power|x)(?![a-z]))",
        RegexOptions.IgnoreCase)]
    private static partial Regex InputHeading();

    [GeneratedRegex(@"effici|(?<![a-z])(eff|pce|eta|η|percent)(?![a-z])|^\W*%\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex EfficiencyHeading();

    [GeneratedRegex(@"^(?!.*volt)\W*(output|harvested|dc|p[ _]?(out|dc))", RegexOptions.IgnoreCase)]
    private static partial Regex OutputHeading();

    // What a plot digitiser or a spreadsheet calls a curve, or an entry of the plot's legend such as 915 MHz.
    [GeneratedRegex(
        @"^\W*(y|curve|series|data ?set|col(umn)?|value|line|trace)[\W\d_]*$|^\W*\d[\d.,]* ?[a-zΩ°]",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnnamedCurveHeading();
}
