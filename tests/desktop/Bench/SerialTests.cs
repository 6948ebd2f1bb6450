namespace RelayBc.Tests.Bench;

[TestClass]
[OSCondition(OperatingSystems.Linux, IgnoreMessage = "skipped: these need a Linux pseudo-terminal")]
public class SerialTests : Scratch
{
    [TestMethod]
    public void ABoardIsProvisionedThenPlayedThenAsked()
    {
        using var board = new PseudoTerminalBoard();
        Assert.Contains("sca", Succeed($"status {board.Flags}"));
        Assert.Contains("read it back the same", Succeed($"provision {board.Flags} --board esp32-exact"));
        byte[] expected = SettingsCodec.Encode(ProfileFile.Load("esp32-exact").Build().Settings);
        CollectionAssert.AreEqual(expected, new StoredSettings(board.Hardware).Bytes);

        string radio = $"radio {board.Flags} --board esp32-exact --fading none --blocks 150 --log @log.csv";
        Outcome played = Run(radio);
        Assert.AreEqual(0, played.Code, played.Error);
        Assert.DoesNotContain("warning", played.Error);
        Assert.Contains("worst block", played.Error);

        // What is delivered in real time depends on the machine's load. BenchRunTests holds that, on its own clock.
        Assert.HasCount(150, Rows(Read("log.csv")));
        Assert.MatchesRegex(@"solver +exact\s+blocks +[1-9]", Succeed($"status {board.Flags}"));
    }

    [TestMethod]
    public void TheTransmitterIsSwitchedOffAndStaysOffThroughNewSettings()
    {
        using var board = new PseudoTerminalBoard();
        Assert.Contains("is off", Succeed($"transmit off {board.Flags}"));
        Succeed($"provision {board.Flags} --board esp32-exact");
        Assert.MatchesRegex("transmitter +off", Succeed($"status {board.Flags}"));
        Succeed($"transmit on {board.Flags}");
        Assert.MatchesRegex("transmitter +on", Succeed($"status {board.Flags}"));
        Refused($"transmit maybe {board.Flags}", "on, off");
    }

    [TestMethod]
    public void PlayingAnotherProfileThanTheBoardsWarns()
    {
        using var board = new PseudoTerminalBoard();
        Outcome played = Run($"radio {board.Flags} --board esp32-exact --blocks 2");
        Assert.Contains("does not hold the settings", played.Error);
    }

    [TestMethod]
    public void RadioPlaysForAControllerThatSendsNoStatus()
    {
        using var board = new PseudoTerminalBoard(sendsOnlySchedules: true);
        Outcome played = Run($"radio {board.Flags} --fading none --blocks 150 --log @log.csv");
        Assert.AreEqual(0, played.Code, played.Error);
        Assert.Contains("sends no status", played.Error);
        Assert.IsTrue(Rows(Read("log.csv")).Exists(row => row["bits_delivered"] != "0"));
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
        Refused($"status {board.Flags}", "busy");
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
        Task<Outcome> playing = Task.Run(() => Run($"radio {board.Flags} --blocks 30000 --log @log.csv"));
        SpinWait.SpinUntil(() => board.Status.Blocks > 5 || playing.IsCompleted, TimeSpan.FromMinutes(2));
        board.Dispose();
        Assert.AreEqual(1, playing.Result.Code);
        Assert.Contains("unplugged", playing.Result.Error);
        Assert.IsGreaterThanOrEqualTo(5, Rows(Read("log.csv.partial")).Count);
    }
}
