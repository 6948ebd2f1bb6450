using System.Text.RegularExpressions;

namespace RelayBc.Tests.Inputs;

/// <summary>What the reader guesses about a log may warn or advise, but every row is replayed.</summary>
[TestClass]
public class LogGuessTests : Scratch
{
    private const string Replay = "simulate --solver exact --trace @in --log @out --gain-sr -40dB";
    private const string Rssi = "--rssi-path one-way --rssi-column";

    [TestMethod]
    [DataRow("Antenna Port", 2)]
    [DataRow("src_mac", 2)]
    [DataRow("EPC", 2)]
    [DataRow("channel", 0)]
    [DataRow("tag_orientation", 0)]
    public void OnlyAnIdentityMakesAMixtureARefusal(string heading, int code)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 20).Select(i => $"{i},{i % 2},{-50 - 20 * (i % 2)}\n");
        Write("in", $"time_s,{heading},rssi\n{string.Concat(rows)}");
        Outcome outcome = Run($"{Replay} --blocks 2 {Rssi} rssi");
        Assert.AreEqual(code, outcome.Code);
        Assert.Contains($"jump by 20.0 dB between the values of column {heading} (0, 1)", outcome.Error);
    }

    [TestMethod]
    [DataRow("time_s,rssi\n0,-61\n0,-59\n0.02,-62\n0.02,-58", "rssi")]
    [DataRow("time_s,Path Loss (dB)\n0,61\n0.01,59\n0.02,62\n0.03,58", "2")]
    [DataRow("time_s,x\n0,61\n0.01,59\n0.02,62\n0.03,58", "x --rssi-unit loss")]
    [DataRow("time_s,path_loss\n0,-61\n0.01,-59\n0.02,-62\n0.03,-58", "path_loss")]
    [DataRow("-61\n-59\n-62\n-58", "1 --interval 10ms")]
    [DataRow("rssi\n-61,0\n-59,0\n-62,0\n-58,0", "rssi --interval 10ms")]
    [DataRow("RSSI: -61\nRSSI: -59\nRSSI: -62\nRSSI: -58", "rssi --interval 10ms")]
    [DataRow("1:02:03.00 -> RSSI: -61\n1:02:03.01 -> RSSI: -59\n1:02:03.02 -> RSSI: -62\n1:02:03.03 -> RSSI: -58",
        "rssi --time-column 1")]
    public void EachRowGetsItsOwnBlock(string text, string flags)
    {
        Write("in", text);
        Succeed($"{Replay} {Rssi} {flags}");
        Assert.AreEqual("-41 -39 -42 -38", TagGains());
    }

    [TestMethod]
    public void ABatchOutOfOrderAtTheStartIsNoRestart()
    {
        Write("in", "time_s,rssi\n0.02,-62\n0.03,-58\n0,-61\n0.01,-59\n0.1,-60");
        Succeed($"{Replay} {Rssi} rssi");
        Assert.StartsWith("-41 -39 -42 -38", TagGains());
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(3)]
    public void AFewRowsThatComeSecondsLateAreKept(int late)
    {
        IEnumerable<int> arrived = Enumerable.Range(0, 200).OrderBy(i => i >= 100 && i < 100 + late ? 140 : i);
        Write("in", "time_s,rssi\n" + string.Concat(arrived.Select(i => $"{i * 0.05:F2},-60\n")));
        Assert.Contains("200 rows used, 0 skipped; span 9.95 s", Run($"{Replay} --blocks 2 {Rssi} rssi").Error);
    }

    [TestMethod]
    public void ARowThatComesSecondsEarlyIsKept()
    {
        IEnumerable<int> arrived = [.. Enumerable.Range(0, 100), 140, .. Enumerable.Range(100, 40)];
        Write("in", "time_s,rssi\n" + string.Concat(arrived.Select(i => $"{i * 0.05:F2},-60\n")));
        Assert.Contains("141 rows used", Run($"{Replay} --blocks 2 {Rssi} rssi").Error);
    }

    [TestMethod]
    public void AMissingReadingKeepsItsInterval()
    {
        Write("in", "rssi\n-61\n127\n-59\n");
        Succeed($"{Replay} {Rssi} rssi --interval 10ms");
        Assert.AreEqual("-41 -41 -39", TagGains());
    }

    [TestMethod]
    public void InATraceOfGainsTheLastRowAtATimeHolds()
    {
        Write("in", "time_s,gain_sd_db,gain_sr_db,gain_rd_db\n0,-6,-1,-5\n0.01,-6,-1,-5\n0.01,-6,-2,-5\n0.02,-6,-2,-5");
        Assert.Contains("the last holds", Run(Replay).Error);
        Assert.AreEqual("-1 -2 -2", TagGains());
    }

    [TestMethod]
    [DataRow("-61 -6 -60", "", "kept 1 row that may be damaged: line 2")]
    [DataRow("42 38 40", "", "--rssi-unit loss")]
    [DataRow("-61 -62", " --rssi-unit 0.01dB", "look like --rssi-unit dB")]
    public void ADoubtIsAWarning(string readings, string flags, string warning)
    {
        Write("in", readings.Replace(' ', '\n'));
        Outcome outcome = Run($"{Replay} {Rssi} 1 --interval 10ms{flags}");
        Assert.AreEqual(0, outcome.Code);
        Assert.Contains(warning, outcome.Error);
    }

    [TestMethod]
    [DataRow("no-header.csv", "22 rows used")]
    [DataRow("commented-header.csv", "span 0.565 s")]
    [DataRow("clock-times.txt", "span 1.534 s")]
    [DataRow("serial-capture.log", "span 0.258 s")]
    [DataRow("hundredths.csv", "spread 1.586")]
    [DataRow("linear-gains.csv", "spread 5.436")]
    [DataRow("mixed-separators.csv", "span 0.603 s")]
    [DataRow("dotted-clock.csv", "span 14 s")]
    [DataRow("key-value.log", "span 0.753 s")]
    [DataRow("no-time.csv", "span 0.29 s")]
    public void TheFlagsThatARefusalNamesReadTheFile(string file, string result)
    {
        CopyInput(file);
        string command = $"simulate --solver exact --blocks 2 --trace @{file}";
        string flags = Regex.Match(Run(command).Error, "; try (.*? --rssi-path one-way)").Groups[1].Value;
        Assert.Contains(result, Run($"{command} {Regex.Replace(flags, @" \(.*?\)", "")}").Error);
    }

    [TestMethod]
    public void AdviceDoesNotTakeAnAddressForATime()
    {
        Write("in", "reader,millis,rssi\n10.0.0.1,0,-60\n10.0.0.1,20,-61");
        Refused(Replay, "try --time-column millis --time-unit ms --rssi-column rssi");
    }

    [TestMethod]
    [DataRow("Antenna=2", "Antenna=2")]
    [DataRow("f (MHz)=915", "\"f (MHz)=915\"")]
    [DataRow("tag=$(it's)", @"'tag=$(it'\''s)'")]
    public void AdviceQuotesTheUsersText(string text, string word) => Assert.AreEqual(word, Csv.ShellWord(text));

    private string TagGains() => string.Join(' ', Rows(Read("out")).Select(row => row["gain_sr_db"]));
}
