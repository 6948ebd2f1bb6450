using System.Text.Json;

namespace RelayBc.Tests.Simulator;

[TestClass]
[OSCondition(OperatingSystems.Linux | OperatingSystems.OSX, IgnoreMessage = "skipped: its programs are sh scripts")]
public class ControllerProgramTests : Scratch
{
    private const string Fixed = """echo '{"m": 10, "p0_w": 20, "p1_w": 20, "beta": 0.5, "bits": 100}'""";

    [TestMethod]
    public void ItIsScoredBesideTheFirmwareWhichItLeavesAlone()
    {
        string[] flags = ["--format", "json", "--log", PathOf("log.csv"), "--report", PathOf("run.html")];
        Outcome outcome = Simulate($"while read line; do {Fixed}; done", flags);
        JsonElement runs = JsonDocument.Parse(outcome.Out).RootElement.GetProperty("runs");
        Assert.AreEqual(900, runs[0].GetProperty("bits_delivered").GetInt32());
        Assert.AreEqual("100", Rows(Read("log.csv"))[1]["bits_delivered"]);
        Assert.Contains("your controller", Read("run.html"));

        string alone = Succeed("simulate --solver exact --fading none --blocks 10 --format json");
        Assert.AreEqual($"{JsonDocument.Parse(alone).RootElement.GetProperty("runs")[0]}", $"{runs[1]}");
    }

    [TestMethod]
    public void ItIsToldTheMeasuredGains()
    {
        string script = $"while read line; do echo \"$line\" >&2; {Fixed}; done";
        string[] lines = Simulate(script, "--gain-sd", "1e-6", "--gain-sr", "1e-4").Error.Split('\n');
        JsonElement first = JsonDocument.Parse(lines[0]).RootElement;
        JsonElement third = JsonDocument.Parse(lines[2]).RootElement;
        Assert.AreEqual(JsonValueKind.Null, first.GetProperty("gain_sr").ValueKind);
        Assert.AreEqual(30, first.GetProperty("profile").GetProperty("max_w").GetDouble());
        Assert.AreEqual(1e-4, third.GetProperty("gain_sr").GetDouble(), 1e-7);
        Assert.AreEqual(1e-6, third.GetProperty("gain_sd").GetDouble(), 1e-9);
        Assert.AreEqual("delivered", third.GetProperty("outcome").GetString());
    }

    [TestMethod]
    [DataRow("exit 3", "the program ended with exit code 3")]
    [DataRow("echo hello", "the answer is not one line with a JSON object")]
    [DataRow("echo '[1]'", "the answer is not one line with a JSON object")]
    [DataRow("""echo '{"m": 3}'""", "the answer has no p0_w")]
    [DataRow("""echo '{"m": 0.5}'""", "m is not a whole number")]
    [DataRow("""echo '{"m": "3"}'""", "m is not a finite number")]
    [DataRow("""echo '{"m": 0, "bit": 1}'""", "the answer has a field other than")]
    [DataRow("tr '\\0' x < /dev/zero", "the answer is over 65536 characters long")]
    public void AFailureNamesItsBlockAndLeavesNoFile(string failure, string cause)
    {
        Outcome outcome = Simulate($"read a; {Fixed}; read a; {Fixed}; read a; {failure}", "--log", PathOf("log.csv"));
        Assert.AreEqual((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains($"--controller, block 2: {cause}", outcome.Error);
        Assert.IsFalse(File.Exists(PathOf("log.csv")));
    }

    [TestMethod]
    public void AProgramThatHangsIsStopped() => Assert.Contains(
        "block 0: the program gave no answer in 0.1 s", Simulate("sleep 600", "--controller-timeout", "100ms").Error);

    [TestMethod]
    public void ABrokenLimitIsNamed() => Assert.Contains(
        "9 of your controller's schedules broke a limit, and were not sent. The first answered block 0, and broke "
        + "power.max.",
        Simulate($"while read line; do {Fixed}; done", "--max-power", "19W").Error);

    [TestMethod]
    public void NoShellReadsTheCommand() => Refused("simulate --controller true;true", "cannot start true;true");

    private Outcome Simulate(string script, params string[] flags)
    {
        Write("my controller.sh", script);
        var (output, error) = (new StringWriter(), new StringWriter());
        string[] words =
        [
            .. "simulate --solver exact --fading none --blocks 10 --controller".Split(' '),
            $"sh \"{PathOf("my controller.sh")}\"",
            .. flags,
        ];
        return new Outcome(Cli.Run(words, new Terminal(output, error)), output.ToString(), error.ToString());
    }
}
