namespace RelayBc.Tests.Bench;

[TestClass]
public class TransmitCommandTests : Scratch
{
    // Each command starts this device afresh, as a reset would.
    private string Port => $"--port builtin:{PathOf("flash")} --timeout 120s";

    [TestMethod]
    public void OnlyAKeptOffOutlastsAResetAndProvisioning()
    {
        Assert.MatchesRegex("off until .* reset.*--keep", Succeed($"transmit off {Port}"));
        Assert.MatchesRegex("transmitter +on", Succeed($"status {Port}"));

        Assert.Contains("kept off", Succeed($"transmit off --keep {Port}"));
        Assert.Contains("kept off", Run($"provision {Port} --board esp32-exact").Error);
        Assert.MatchesRegex("transmitter +off", Succeed($"status {Port}"));

        Succeed($"transmit on {Port}");
        Assert.MatchesRegex("transmitter +on", Succeed($"status {Port}"));
    }

    [TestMethod]
    public void AFlashThatFailsIsNamed()
    {
        Directory.CreateDirectory(PathOf("flash/relaybc0.bin"));
        AssertFails($"transmit off --keep {Port}", "a reset may switch it on: .* flash");
        AssertFails($"transmit on {Port}", "stays silent: .*cannot be read");

        Directory.Delete(PathOf("flash/relaybc0.bin"));
        Succeed($"transmit off --keep {Port}");
        File.Delete(PathOf("flash/relaybc0.bin"));
        Directory.CreateDirectory(PathOf("flash/relaybc0.bin"));
        AssertFails($"transmit on {Port}", "stays silent: it was kept off");
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = "skipped: it needs a Linux pseudo-terminal")]
    public void OlderFirmwareIsSwitchedOffAndNamed()
    {
        using var board = new PseudoTerminalBoard();
        board.Status.FirmwareVersion = 0x010100;
        AssertFails($"transmit off --keep {board.Flags}", "is off, but .* Flash 1.2 or later");
        Assert.MatchesRegex("transmitter +off", Succeed($"status {board.Flags}"));
    }

    private void AssertFails(string line, string message)
    {
        Outcome outcome = Run(line);
        Assert.AreEqual((1, ""), (outcome.Code, outcome.Out));
        Assert.MatchesRegex(message, outcome.Error);
    }
}
