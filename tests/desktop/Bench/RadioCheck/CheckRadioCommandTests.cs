namespace RelayBc.Tests.Bench.RadioCheck;

[TestClass]
public class CheckRadioCommandTests : Scratch
{
    private const string NeedsLinux = "skipped: it needs a Linux pseudo-terminal";

    private static readonly DeviceSettings Esp32 = ProfileFile.Load("esp32").Build().Settings;

    [TestMethod]
    [DataRow("--board esp32", "--max-power")]
    [DataRow("--max-power 1W", "--board")]
    [DataRow("--board esp32 --max-power 0", "--max-power: 0 is out of range")]
    [DataRow("--board esp32 --max-power 3m", "--max-power: '3m' has the wrong unit")]
    [DataRow("--board esp32 --max-power 1W", "there is no port")]
    public void BadInputIsNamed(string flags, string message) => Refused($"check-radio --port @none {flags}", message);

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = NeedsLinux)]
    public void ACorrectRadioPassesInRealTimeAgainstTheProfilesOwnLimits()
    {
        var radio = new PageRadio(Esp32, version: 1);
        using var line = new PseudoTerminalRadio(radio);
        string output = Succeed($"check-radio --port {line.Port} --board esp32 --max-power 2W");
        Assert.MatchesRegex("pass +expiry", output);
        Assert.MatchesRegex("pass +power limit", output);
        Assert.IsFalse(radio.IsOnAir);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = NeedsLinux)]
    public void AFailureSaysWhatWasSeenAndWhatIsWanted()
    {
        using var line = new PseudoTerminalRadio(new PageRadio(Esp32, version: 1, Flaw.MuteWhileSilent));
        Outcome outcome = Run($"check-radio --port {line.Port} --board esp32 --max-power 1W --timeout 100ms");
        Assert.AreEqual(1, outcome.Code);
        Assert.MatchesRegex("FAIL +reports +no report came for 0.1 s.*wants a report in every block", outcome.Out);
        Assert.MatchesRegex("not tried +expiry", outcome.Out);
    }
}
