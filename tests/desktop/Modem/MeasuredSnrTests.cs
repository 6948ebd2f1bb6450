using System.Text.RegularExpressions;
using RelayBc.Modem.Air;
using RelayBc.Modem.Measuring;
using CodeRate = RelayBc.Modem.Blocks.CodeRate;
using MeasuredSnr = RelayBc.Core.Coding.MeasuredSnr;

namespace RelayBc.Tests.Modem;

[TestClass]
public sealed partial class MeasuredSnrTests : Scratch
{
    private const int Rates = 7;

    [TestMethod]
    public void TheModemLosesATenthOfItsBlocksAtTheFirstTable()
        => AssertLosses(MeasuredSnr.AtTenPercent(), 0.1, blocksPerCell: 400);

    [TestMethod]
    public void TheModemLosesAHundredthOfItsBlocksAtTheSecondTable()
        => AssertLosses(MeasuredSnr.AtOnePercent(), 0.01, blocksPerCell: 700);

    [TestMethod]
    public void TheCommandWritesTheFirmwaresFileAndPrintsEachRow()
    {
        string printed = Succeed("mcs-table --errors 1 --source @table.cs");
        string shipped = File.ReadAllText(Path.Combine(NanoProject.Root, "shared-core/Coding/MeasuredSnr.cs"));
        static string Shape(string source) => Number().Replace(source.ReplaceLineEndings("\n"), "#");
        Assert.AreEqual(Shape(shipped), Shape(Read("table.cs")));
        Assert.IsTrue(SnrTable.Rows.All(row => printed.Contains(row.Name)));
    }

    /// <summary>A cell's count finds a large error in it, and the total finds a small drift of them all.</summary>
    private static void AssertLosses(short[] table, double errorRate, int blocksPerCell)
    {
        Assert.HasCount(SnrTable.Rows.Count * Rates, table);
        var link = new ModemLink(2);
        int total = 0;
        foreach (var (cell, units) in table.Index())
        {
            SnrRow row = SnrTable.Rows[cell / Rates];
            var format = row.Format((CodeRate)(cell % Rates));
            BlockChannel channel = row.Channel(units / MeasuredSnr.UnitsPerDb);
            int lost = Enumerable.Range(0, blocksPerCell).Count(_ => !link.Send(format, channel).Delivered);
            Bits.AssertRate(errorRate, lost, blocksPerCell, $"{format}");
            total += lost;
        }

        Bits.AssertRate(errorRate, total, blocksPerCell * table.Length);
    }

    [GeneratedRegex(@"-?\d+")]
    private static partial Regex Number();
}
