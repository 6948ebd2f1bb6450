namespace RelayBc.Tests.Bench;

[TestClass]
[OSCondition(OperatingSystems.Linux, IgnoreMessage = "skipped: these need a Linux pseudo-terminal")]
public class SerialTests : Scratch
{
    [TestMethod]
    public void ABoardIsProvisionedThenPlayedThenAsked()
    {
        using var board = new PseudoTerminalBoard();
        Assert.Contains("sca", Succeed($"status --port {board.Port}"));
        Assert.Contains("read it back the same", Succeed($"provision --port {board.Port} --board esp32-exact"));
        byte[] expected = SettingsCodec.Encode(ProfileFile.Load("esp32-exact").Build().Settings);
        CollectionAssert.AreEqual(expected, new StoredSettings(board.Hardware).Bytes);

        string radio = $"radio --port {board.Port} --board esp32-exact --fading none --blocks 150 --log @log.csv";
        Outcome played = Run(radio);
        Assert.AreEqual(0, played.Code, played.Error);
        Assert.DoesNotContain("warning", played.Error);
        Assert.Contains("worst block", played.Error);
        Assert.IsGreaterThan(30, Rows(Read("log.csv")).Count(row => int.Parse(row["bits_delivered"]) > 400));
        Assert.MatchesRegex(@"solver +exact\s+blocks +[1-9]", Succeed($"status --port {board.Port}"));
    }

    [TestMethod]
    public void TheTransmitterIsSwitchedOffAndStaysOffThroughNewSettings()
    {
        using var board = new PseudoTerminalBoard();
        Assert.Contains("is off", Succeed($"transmit off --port {board.Port}"));
        Succeed($"provision --port {board.Port} --board esp32-exact");
        Assert.MatchesRegex("transmitter +off", Succeed($"status --port {board.Port}"));
        Succeed($"transmit on --port {board.Port}");
        Assert.MatchesRegex("transmitter +on", Succeed($"status --port {board.Port}"));
        Refused($"transmit maybe --port {board.Port}", "on, off");
    }

    [TestMethod]
    public void PlayingAnotherProfileThanTheBoardsWarns()
    {
        using var board = new PseudoTerminalBoard();
        Outcome played = Run($"radio --port {board.Port} --board esp32-exact --blocks 2");
        Assert.Contains("does not hold the settings", played.Error);
    }

    [TestMethod]
    public void ThePapersPowersAreNeverProvisioned()
        => Refused("provision --port @none --board paper-30w", "simulation only");

    [TestMethod]
    public void AMissingPortAndAFileAreNamed()
    {
        Refused("status --port @none", "there is no port");
        Write("file", "text");
        Refused("status --port @file", "not a serial port");
    }

    [TestMethod]
    public void ABusyPortIsNamed()
    {
        using var board = new PseudoTerminalBoard();
        using var other = new SerialLine(board.Port, 115200);
        Refused($"status --port {board.Port}", "busy");
    }

    [TestMethod]
    public void ABoardThatDoesNotAnswerIsNamed()
    {
        using var board = new PseudoTerminalBoard(flashed: false);
        Outcome outcome = Run($"status --port {board.Port} --timeout 100ms");
        Assert.AreEqual(1, outcome.Code);
        Assert.Contains("no answer", outcome.Error);
    }

    [TestMethod]
    public void AnUnpluggedPortIsNamedAndItsLogIsKept()
    {
        using var board = new PseudoTerminalBoard();
        Task<Outcome> playing = Task.Run(() => Run($"radio --port {board.Port} --blocks 3000 --log @log.csv"));
        SpinWait.SpinUntil(() => board.Status.Blocks > 5, 20_000);
        board.Dispose();
        Assert.AreEqual(1, playing.Result.Code);
        Assert.Contains("unplugged", playing.Result.Error);
        Assert.IsGreaterThanOrEqualTo(5, Rows(Read("log.csv.partial")).Count);
    }
}
