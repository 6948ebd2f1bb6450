using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Cases;

/// <summary>A user's allocation as it was written. It may break any limit, and M need not be whole.</summary>
internal readonly record struct ProposedAllocation(double M, double CarrierWatts, double RelayWatts, double Beta);

/// <summary>The columns that `score --cases` reads beside those of <see cref="CaseFile"/>.</summary>
internal static class AllocationFile
{
    private static readonly Column[] Columns = [new("m"), new("p0_w"), new("p1_w"), new("beta")];

    // What an optimiser that failed leaves in its output.
    private static readonly string[] NotFinite = ["nan", "inf", "infinity"];

    /// <summary>Checks every row first, so that a bad one leaves no partial output. The file is read twice.</summary>
    public static IEnumerable<ProposedAllocation> Stream(string path, CancellationToken cancel = default)
    {
        foreach (ProposedAllocation _ in Read(path))
        {
            cancel.ThrowIfCancellationRequested();
        }

        return Read(path);
    }

    private static IEnumerable<ProposedAllocation> Read(string path)
    {
        using var table = new TableReader(path, Columns);
        while (table.Next())
        {
            yield return new(Value(table, 0), Value(table, 1, "W"), Value(table, 2, "W"), Value(table, 3));
        }
    }

    private static double Value(TableReader table, int column, string unit = "")
        => NotFinite.Contains(table.Cell(column).TrimStart('+', '-'), StringComparer.OrdinalIgnoreCase)
            ? double.NaN
            : table.Number(column, double.MinValue, double.MaxValue, unit);
}
