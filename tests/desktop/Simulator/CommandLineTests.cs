namespace RelayBc.Tests.Simulator;

[TestClass]
public class CommandLineTests : Scratch
{
    [TestMethod]
    [DataRow("solve --max-powr 20W", "no flag --max-powr. Did you mean --max-power?")]
    [DataRow("solve --Hap_X=-3m", "no flag --Hap_X. Did you mean --hap-x?")]
    [DataRow("simulate -seed 3 --blocks 5", "no flag -seed. Did you mean --seed?")]
    [DataRow("simulate --estimate-error 1", "Did you mean --estimate-error-db?")]
    [DataRow("sweep --vray hap-x=1,2", "no flag --vray. Did you mean --vary?")]
    [DataRow("solve --zzzzzz 1", "no flag --zzzzzz. See --help.")]
    [DataRow("simulat --blocks 5", "no command simulat. Did you mean simulate?")]
    public void AMistypedNameIsNamedWithTheNearest(string line, string message) => Refused(line, message);

    [TestMethod]
    public void LongHelpHasEveryFlagOnceUnderHeadingsWithTheCommonOnesFirst()
    {
        string[] lines = Succeed("simulate --help").Split(Environment.NewLine);
        string HeadingOver(string flag) => lines
            .TakeWhile(line => !line.StartsWith($"  {flag} ", StringComparison.Ordinal))
            .Last(line => line is [not ' ', .., ':']);
        Assert.AreEqual("Common options:", lines.Where(line => line is [not ' ', .., ':']).ElementAt(2));
        Assert.AreEqual("Common options:", HeadingOver("--board"));
        Assert.AreEqual("Replaying a log:", HeadingOver("--time-column"));
        Assert.AreEqual("Positions and the channel:", HeadingOver("--alpha-sd"));
        CollectionAssert.AreEquivalent(
            new SimulateCommand(new Terminal(TextWriter.Null, TextWriter.Null)).Options.Select(o => o.Name).ToList(),
            lines.Where(line => line is [' ', ' ', '-', ..]).Select(line => line.Split(' ')[2]).ToList());
    }

    [TestMethod]
    [DataRow("link")]
    [DataRow("figures")]
    public void AReceiverIsRefusedWhereItWouldBeIgnored(string command)
        => Refused($"{command} --receiver joint", "no flag --receiver");

    [TestMethod]
    public void ControlCharactersDoNotReachTheTerminal()
    {
        const string Escapes = "\u001b[2J\u0007\u009b\u202e";
        string vectors = File.ReadAllText(Problems.VectorPath("edges"));
        Write("cases.csv", vectors.Replace("no-tag", $"no{Escapes}tag"));
        string[] lines =
        [
            "solve --cases @cases.csv",
            "solve --cases @cases.csv --format csv",
            "solve --cases @cases.csv --format json",
            $"solve --cases {Escapes}",
            $"solve --{Escapes}",
        ];
        foreach (Outcome outcome in lines.Select(line => Run(line)))
        {
            Assert.Contains("[2J", outcome.Out + outcome.Error);
            Assert.IsFalse((outcome.Out + outcome.Error).Any("\u001b\u0007\u009b\u202e".Contains));
        }
    }
}
