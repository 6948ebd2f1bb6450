using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Cases;

/// <summary>One problem to solve, under the user's name for it.</summary>
internal sealed record Case(string Id, Link Link);

/// <summary>The input of `solve --cases`.</summary>
internal static class CaseFile
{
    private const int FirstGain = 9;

    private static readonly Column[] Columns =
    [
        new("id", IsText: true), new("subframes"), new("block_s"), new("bandwidth_hz"), new("noise_w"),
        new("efficiency"), new("circuit_w"), new("average_w"), new("max_w"),
        new("gain_sd"), new("gain_sr"), new("gain_rd"),
    ];

    public static List<Case> Read(string path) => [.. Stream(path, _ => { })];

    /// <summary>
    /// Checks every row first, so that a bad one leaves no partial output, and then gives them one at a time.
    /// Only a pipe, which cannot be read again, is held in memory.
    /// </summary>
    public static IEnumerable<Case> Stream(string path, Action<string> warn, CancellationToken cancel = default)
    {
        using var table = new TableReader(path, Columns);
        List<Case> held = [];
        var amplified = new FaultyRows();
        while (table.Next())
        {
            cancel.ThrowIfCancellationRequested();
            Case problem = CaseIn(table);
            if (!table.CanReadAgain)
            {
                held.Add(problem);
            }

            int[] above = [.. Enumerable.Range(FirstGain, 3).Where(column => Gain(table, column) > 1)];
            if (above.Length > 0)
            {
                amplified.Add(table.Line, string.Join(", ", above.Select(table.Name)));
            }
        }

        if (table.Rows == 0)
        {
            throw new InputException(path, "there are no rows under the header");
        }

        if (amplified.Count > 0)
        {
            warn($"{path} has gains above 1, on {amplified}. They are taken as linear power gains; "
                + "if they are path losses in dB, write 10^(-loss/10), such as 1e-6 for 60 dB.");
        }

        return table.CanReadAgain ? ReadAgain(path) : held;
    }

    private static IEnumerable<Case> ReadAgain(string path)
    {
        using var table = new TableReader(path, Columns);
        while (table.Next())
        {
            yield return CaseIn(table);
        }
    }

    private static Case CaseIn(TableReader table)
    {
        double subframes = table.Number(1, 1, Link.MaxSubframes);
        if (!double.IsInteger(subframes))
        {
            throw new InputException(table.Place(1), $"{subframes} is not a whole number");
        }

        var link = new Link(
            (int)subframes,
            blockSeconds: table.Number(2, 1e-9, 1e6, "s"),
            bandwidthHz: table.Number(3, 1e-3, 1e12, "Hz"),
            noiseWatts: table.Number(4, 1e-24, 1e3, "W"),
            averageWatts: table.Number(7, 0, 1e6, "W"),
            maxWatts: table.Number(8, 0, 1e6, "W"));
        double tagInputWatts = table.Number(6, 0, 1e6, "W") / table.Number(5, 1e-12, 1);
        link.SetChannel(Gain(table, FirstGain), Gain(table, FirstGain + 1), Gain(table, FirstGain + 2), tagInputWatts);
        return new Case(table.Text(0), link);
    }

    private static double Gain(TableReader table, int column) => table.Quantity(column)?.Value < 0
        ? throw new InputException(
            table.Place(column), $"{table.Cell(column)} is out of range; gains are linear, such as 1e-6 for -60 dB")
        : table.Number(column, 0, 1e3);
}
