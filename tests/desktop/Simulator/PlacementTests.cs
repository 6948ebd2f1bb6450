using System.Text.Json;
using System.Text.RegularExpressions;

namespace RelayBc.Tests.Simulator;

/// <summary>What `solve` and `sweep` tell someone who has a HAP to place.</summary>
[TestClass]
public class PlacementTests : Scratch
{
    private const string Sweep = "sweep --board esp32-exact --blocks 200 --out @out";

    [TestMethod]
    public void TheBudgetHasEachHopsMargin()
    {
        // The tag takes in 2 mW of the 20 W, needs 0.4 mW, and so reflects 1.6 mW. The noise is 1 nW.
        JsonElement budget = Hardware("--max-power 20W --gain-sr 1e-4 --gain-sd 1e-6 --gain-rd 1e-5")
            .GetProperty("link_budget");
        double[] ratios = [5, 160, 1.6, 2e5];
        for (int hop = 0; hop < ratios.Length; hop++)
        {
            Assert.AreEqual(Unit.ToDb(ratios[hop]), budget[hop].GetProperty("margin_db").GetDouble(), 0.02);
        }
    }

    [TestMethod]
    [DataRow("--board esp32-qam --hap-x 7m", "the hop from the tag to the HAP is")]
    [DataRow("--board esp32-qam --receiver-x 20km", "the hop from the HAP to the receiver is")]
    [DataRow("--board esp32 --hap-x 15m", "the tag's supply is 5.7 dB short")]
    [DataRow("--board esp32 --duty-cycle 1% --wake-time 1ms", "air.duty_cycle")]
    public void SolveSaysWhyTheHardwareCanSendNothing(string flags, string why)
    {
        Assert.Contains($"The hardware can send nothing: {why}", Succeed($"solve {flags}"));
        Assert.AreEqual(0, Hardware(flags).GetProperty("bits_per_block").GetDouble());
    }

    [TestMethod]
    public void TheHardwaresBitsAreThoseOfItsRatesAndItsTimeOnAir()
    {
        const string Board = "--board esp32-qam --duty-cycle 10%";
        double bits = Hardware(Board).GetProperty("bits_per_block").GetDouble();
        string table = Succeed($"simulate {Board} --fading none --blocks 10");
        Assert.AreEqual(Hardware("--board esp32-qam").GetProperty("bits_per_block").GetDouble() / 10, bits, 1e-9);
        Assert.MatchesRegex($"time allowed on air +{bits:F1} ", table);
    }

    [TestMethod]
    public void HardwareWithNoStepsComesWithinABitOfTheBound()
        => Assert.AreEqual(566.86, Hardware("--solver exact").GetProperty("bits_per_block").GetDouble(), 1.0);

    [TestMethod]
    public void SolveFollowsTheReceiverOrRefusesIt()
    {
        double Bits(string receiver)
            => Hardware($"--board esp32-qam --receiver {receiver}").GetProperty("bits_per_block").GetDouble();
        Assert.IsLessThan(Bits("joint"), Bits("linear"));
        Refused("solve --receiver joint", "--tag-rates");
        Refused("solve --board esp32-qam --receiver joint --format csv", "--receiver");
    }

    [TestMethod]
    public void OneWakePowerIsPrinted()
    {
        Outcome outcome = Run("solve --board esp32 --hap-x 15m");
        var powers = Regex.Matches(outcome.Out + outcome.Error, @"(\S+) W to wake").Select(m => m.Groups[1].Value);
        CollectionAssert.AreEqual(new[] { "3.678", "3.678" }, powers.ToArray());
    }

    [TestMethod]
    public void SweepNamesTheBestSpotForTheWorstServedTag()
    {
        string result = Succeed($"{Sweep} --tag-positions 0,0,13,0 --vary hap-x=0m,6.5m");
        Assert.MatchesRegex("Most delivered: .* at hap-x = 0m", result);
        Assert.MatchesRegex("worst-served tag: .* at hap-x = 6.5m", result);
        var row = Rows(Read("out.csv"))[1];
        double[] tags = [double.Parse(row["tag0_bits"]), double.Parse(row["tag1_bits"])];
        Assert.AreEqual(double.Parse(row["delivered_bits"]), tags.Sum(), 1e-9);
        Assert.AreEqual(tags.Min(), double.Parse(row["worst_tag_bits"]));
    }

    [TestMethod]
    public void SweepSaysWhenItDropsTheFading()
    {
        Assert.Contains("Add --fading rician", Succeed($"{Sweep} --vary hap-x=4"));
        Assert.DoesNotContain("--fading", Succeed($"{Sweep} --vary hap-x=4 --fading rician"));
    }

    [TestMethod]
    public void AMapMarksTheStationsThatStayPutInTheUnitsOfItsAxes()
    {
        SweepAxis[] axes = [SweepAxis.Parse("hap-y=0cm,100cm"), SweepAxis.Parse("hap-x=1,2")];
        ProfileDraft draft = ProfileFile.Load("esp32").With("tag-positions", "0,0,3,1").With("tags", 2);
        Mark[] marks = SweepMarks.Of(axes, [axes[0].Apply(draft, 0).Build(), axes[0].Apply(draft, 1).Build()]);
        Mark[] expected = [new("receiver", 0, 25), new("tag 0", 0, 0), new("tag 1", 100, 3)];
        CollectionAssert.AreEqual(expected, marks);
    }

    private JsonElement Hardware(string flags)
        => JsonDocument.Parse(Succeed($"solve --format json {flags}")).RootElement[0].GetProperty("hardware");
}
