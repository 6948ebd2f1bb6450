using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace RelayBc.Tests.Simulator;

[TestClass]
public class HtmlReportTests : Scratch
{
    private const string Eventful = "simulate --board esp32-exact --solver exact --faults all --estimate-error-db 1";

    [TestMethod]
    public void ALongRunMakesASmallPageThatNeedsNothingElse()
    {
        Succeed($"{Eventful} --blocks 100000 --report @run.html");
        string page = Read("run.html");
        string[] sources = Captures(page, "(?:src|srcset|href)=\"(.{0,14})");
        Assert.HasCount(2 * TimePanels.For(tags: 1).Length, sources);
        Assert.AreEqual("data:image/png", sources.Distinct().Single());
        Assert.IsLessThan(1_500_000, page.Length);
    }

    [TestMethod]
    public void ThePageLeadsWithTheResultAndAPlot()
    {
        Succeed($"{Eventful} --blocks 100 --report @run.html");
        string top = Read("run.html").Split("<h2>")[0];
        Assert.MatchesRegex(@"(?s)[\d.]+ kbit/s delivered, [\d.]+% of the best possible.*<img alt=""Bits", top);
    }

    [TestMethod]
    public void AskingForTheReportChangesNoResult()
    {
        const string Line = $"{Eventful} --tags 2 --blocks 3000 --format json";
        Assert.AreEqual(Succeed($"{Line} --log @plain.csv"), Succeed($"{Line} --log @watched.csv --report @run.html"));
        Assert.AreEqual(Read("plain.csv"), Read("watched.csv"));
    }

    [TestMethod]
    public void TheLostBitsOnThePageAddUpToBestLessDelivered()
    {
        string output = Succeed($"{Eventful} --blocks 3000 --format json --report @run.html");
        JsonElement json = JsonDocument.Parse(output).RootElement;
        double best = 3000 * json.GetProperty("best_bits_per_block").GetDouble();
        double delivered = json.GetProperty("runs")[0].GetProperty("bits_delivered").GetDouble();
        string page = Read("run.html");
        double Bits(string row) => double.Parse(Captures(page, $"<tr><td>{row}</td><td>(.*?)<").Single());

        // Each is rounded to a whole bit.
        string[] causes = ["brown-out", "too fast a rate", "probes", "silence", "caution"];
        Assert.AreEqual(best - delivered, causes.Sum(Bits), 2.5);
        Assert.AreEqual(best - delivered, Bits("all"), 0.5);
    }

    [TestMethod]
    public void EveryColumnOfTheSummaryAndEveryPlotIsExplained()
    {
        Succeed($"{Eventful} --tags 2 --blocks 400 --report @run.html");
        string page = Read("run.html");
        string summary = page[..page.IndexOf("<details>", StringComparison.Ordinal)];
        string[] columns = Captures(summary, "<th>([^<]+)</th>");
        Assert.Contains("fairness (Jain)", columns);
        Assert.AreEqual("bits", string.Join(',', columns.Except(Captures(summary, "<dt>(.*?)</dt>"))));
        Assert.HasCount(Captures(page, "(<img) ").Length, Captures(page, @"<figcaption>([A-Z].+\.)</figcaption>"));
    }

    [TestMethod]
    public void EveryKindOfFaultIsExplained()
    {
        Succeed($"{Eventful} --fault-gap 10 --blocks 3000 --report @run.html");
        string[] terms = Captures(Read("run.html"), "<dt>(.*?)</dt>");
        CollectionAssert.IsSubsetOf(Array.ConvertAll(FaultPlan.AllKinds, Choice.Name), terms);
    }

    [TestMethod]
    public void ThePageGivesItsCommandAndWhereEachSettingCameFrom()
    {
        Succeed("simulate --board esp32 --blocks 1 --hap-x=3 --report @run.html");
        string page = Read("run.html");
        string command = string.Join(' ', Captures(page, "<code>(.*?)</code>"));
        Assert.StartsWith("relaybc simulate --board esp32 --blocks 1 --hap-x 3 --report ", command);
        Assert.Contains("<td>power.max</td><td>1 W</td><td>profile</td>", page);
        Assert.Contains("<td>tag.beta_states</td><td>0.05, 0.1, ", page);
        Assert.Contains("<td>scenario.hap_x</td><td>3 m</td><td>flag</td>", page);
        Assert.Contains("<td>scenario.feedback_every</td><td>1</td><td>default</td>", page);
    }

    [TestMethod]
    public void ALinkThatIsOutOfRangeSaysSo()
    {
        Succeed("simulate --hap-x 200 --blocks 20 --report @run.html");
        Assert.Contains("out of range", Captures(Read("run.html"), "<p>Warning: (.*)</p>").Single());
    }

    [TestMethod]
    public void AUsersTextStaysText()
    {
        const string Description = "</td><script>alert(1)</script>";
        string name = OperatingSystem.IsWindows() ? "a&b's" : "<marquee>a&b's";
        Write($"{name}.toml", ProfileFile.BuiltInText("esp32")!.Replace("ESP32, 1 W", Description));
        Write($"{name}.csv", "time_s,gain_sd_db,gain_sr_db,gain_rd_db\n0,-60,-39,-51\n0.2,-61,-38,-50\n");
        Succeed($"simulate --board @{name}.toml --trace @{name}.csv --report @{name}.html");
        string page = Read($"{name}.html");
        Assert.DoesNotMatchRegex("<script|<marquee|a&b", page);
        Assert.Contains(Description, WebUtility.HtmlDecode(page));
        Assert.Contains($"the trace {name}.csv", WebUtility.HtmlDecode(page));
    }

    [TestMethod]
    public void ArgumentsAreQuotedForAShell()
    {
        string[] words = ["--log", "my run.csv", "it's", "$HOME"];
        string line = string.Join(' ', words.Select(ShellWord.Quote));
        Assert.AreEqual(@"--log 'my run.csv' 'it'\''s' '$HOME'", line);
    }

    private static string[] Captures(string page, string pattern)
        => [.. Regex.Matches(page, pattern).Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];
}
