using System.Text.RegularExpressions;

namespace RelayBc.Tests.Simulator;

[TestClass]
public class ReachTests : Scratch
{
    private const string Simulate = "simulate --solver exact --blocks 50 --fading none";

    [TestMethod]
    [DataRow("solve")]
    [DataRow(Simulate)]
    public void ATagOutOfRangeIsToldByHowMuch(string command)
    {
        // It needs 661.7 W of the 30 W.
        Assert.Contains("out of range by 13.4 dB", Run($"{command} --hap-x 200").Error);
        Assert.DoesNotContain("out of range", Run($"{command} --hap-x 20").Error);
    }

    [TestMethod]
    [DataRow("paper-30w", 200)]
    [DataRow("esp32", 15)]
    public void EitherRemedyReachesTheTag(string board, int metres)
    {
        string line = $"{Simulate} --board {board} --hap-y 0 --log @log.csv";
        Match advice = Regex.Match(Run($"{line} --hap-x {metres}").Error, @"within (\S+) m of it, or (.*W)\.");
        foreach (string remedy in new[] { $"--hap-x {advice.Groups[1]}", $"--hap-x {metres} {advice.Groups[2]}" })
        {
            Outcome outcome = Run($"{line} {remedy}");
            Assert.AreEqual("", outcome.Error);
            Assert.IsTrue(Rows(Read("log.csv")).TakeLast(5).Any(row => row["bits_delivered"] != "0"));
        }
    }

    [TestMethod]
    [DataRow("--tags 2 --tag-positions 0,0,-200,0", "tag 1 is out of range")]
    [DataRow("--gain-sr -60dB", "a gain to the HAP of -45.8 dB")]
    [DataRow("--gain-sr -90dB", "a gain to the HAP of -45.8 dB.")]
    [DataRow("--receiver-x 100km", "its signal is out of range by")]
    [DataRow("--gain-sd 0 --gain-rd 0", "hears neither")]
    [DataRow("--bandwidth 1GHz --noise 1nW", "at most 16777215; make --block at least 3.38 times shorter")]
    public void OtherLimitsSayWhatToChange(string flags, string advice)
        => Assert.Contains(advice, Run($"{Simulate} {flags}").Error);

    [TestMethod]
    public void ATraceIsJudgedByItsOwnGains()
    {
        Write("trace.csv", "time_s,gain_sd_db,gain_sr_db,gain_rd_db\n0,-60,-60,-50\n0.1,-60,-60,-50\n");
        Assert.Contains("out of range by 11.2 dB", Run("simulate --trace @trace.csv").Error);
    }
}
