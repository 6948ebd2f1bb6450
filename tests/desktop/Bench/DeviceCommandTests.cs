namespace RelayBc.Tests.Bench;

[TestClass]
[OSCondition(OperatingSystems.Linux, IgnoreMessage = "skipped: these need a Linux pseudo-terminal")]
public class DeviceCommandTests : Scratch
{
    [TestMethod]
    [DataRow("--lock-step")]
    [DataRow("--us-per-instruction=1")]
    public void ItIsProvisionedPlayedAndAskedAsABoardIs(string pace)
    {
        using var device = new RunningDevice("--port", "pty", pace);
        string port = $"--port {device.Port} --timeout 120s";
        Assert.MatchesRegex(@"state +running\s+solver +sca", Succeed($"status {port}"));
        Assert.Contains("read it back the same", Succeed($"provision {port} --board esp32-exact"));
        Outcome played = Run($"radio {port} --board esp32-exact --blocks 20");
        Assert.AreEqual(0, played.Code, played.Error);
        Assert.DoesNotContain("warning", played.Error);
        Assert.MatchesRegex(@"solver +exact\s+blocks +[1-9]", Succeed($"status {port}"));
        Assert.AreEqual(0, device.Stop());
    }

    [TestMethod]
    [DataRow("paper-30w", 1, 1)]
    [DataRow("esp32-qam", 3, 1)]
    [DataRow("esp32", 1, 3)]
    public void ItServesARadioThatOwnsThePseudoTerminal(string board, int tags, int version)
    {
        Profile profile = ProfileFile.Load(board).With("tags", tags).With("protocol", version).Build();
        using var line = new SerialLine("master", LinuxPort.CreatePseudoTerminal(out string slave));
        using var device = new RunningDevice("--port", slave, "--board", board, "--tags", $"{tags}", "--lock-step");
        var heard = new ByteQueue();
        var radio = new Radio(profile, new MemoryLink(heard, _ => { }), seed: 1);
        using var channel = new FadingChannel(profile, seed: 1);
        DeviceClient client = ClientOn(line);
        client.ReadPace();
        int delivered = 0;
        for (int block = 0; block < 500; block++)
        {
            delivered += radio.RunBlock(channel.Next()).BitsDelivered > 0 ? 1 : 0;
            line.Write(radio.ReportFrame);

            // Its argument tells this barrier's reply from that of a repeated one.
            client.Exchange(client.Request(FrameType.SettingsRead, block), frame =>
            {
                heard.Add(frame.AsSpan(0, Wire.ReplyLength));
                return frame[1] == (byte)FrameType.SettingsReply && Wire.Get16(frame, 2) == block;
            });
            radio.Listen();
        }

        Assert.IsGreaterThan(350, delivered);
        Assert.AreEqual((0, 500), (radio.LimitViolations, client.ReadStatus().Blocks));
    }

    [TestMethod]
    public void AFolderKeepsTheFlashThroughARestartAndThroughBadInput()
    {
        string[] flags = ["--port", "pty", "--lock-step", "--flash", PathOf("flash")];
        using (var first = new RunningDevice(flags))
        {
            Succeed($"provision --port {first.Port} --timeout 120s --board esp32-exact");
        }

        Refused("device --port @none --flash @flash --board esp32-qam", "there is no port");
        Refused("device --port pty --flash @flash --tags 2", "--tags", "--board");
        using var second = new RunningDevice(flags);
        Assert.MatchesRegex("solver +exact", Succeed($"status --port {second.Port} --timeout 120s"));
    }

    [TestMethod]
    public void ItRunsOnTheSerialDriverThatOtherSystemsUse()
    {
        using var master = new SerialLine("master", LinuxPort.CreatePseudoTerminal(out string slave));
        using var port = new PortablePort(slave, 921600);
        using var stop = new CancellationTokenSource();
        Task running = Task.Run(new LockStepDevice(port, new SimulatedBoard(), stop.Token).Run);
        byte[] settings = ClientOn(master).ReadSettings();
        stop.Cancel();
        running.Wait();
        CollectionAssert.AreEqual(BuiltInProfile.Bytes(), settings);
    }

    [TestMethod]
    public void BadInputIsNamed()
    {
        Write("file", "text");
        Refused("device --port pty --flash @file", "--flash", "cannot be the folder");
        Refused("device --port pty --lock-step --us-per-instruction 2", "--us-per-instruction");
        Refused("device --port pty --tags 9", "--tags");
        using var board = new PseudoTerminalBoard();
        using var other = new SerialLine(board.Port, 115200);
        Refused($"device --port {board.Port}", "busy");
    }

    [TestMethod]
    public void ItKeepsRunningWhileItsLinkIsMadeAnew()
    {
        using var first = new SerialLine("first", LinuxPort.CreatePseudoTerminal(out string slave));
        File.CreateSymbolicLink(PathOf("link"), slave);
        File.SetLastWriteTimeUtc(PathOf("link"), DateTime.UnixEpoch);
        using var device = new RunningDevice("--port", PathOf("link"), "--lock-step");
        ClientOn(first).Switch(TransmitSwitch.Off);
        first.Dispose();
        device.AwaitMessage("has gone");

        using var second = new SerialLine("second", LinuxPort.CreatePseudoTerminal(out slave));
        File.Delete(PathOf("link"));
        File.CreateSymbolicLink(PathOf("link"), slave);
        device.AwaitMessage("is back");
        Assert.AreEqual(TransmitSwitch.Off, ClientOn(second).Switch(TransmitSwitch.Ask));
    }

    [TestMethod]
    public void ItEndsWhenABarePseudoTerminalCloses()
    {
        using LinuxPort master = LinuxPort.CreatePseudoTerminal(out string slave);
        using var device = new RunningDevice("--port", slave, "--lock-step");
        master.Dispose();
        device.AwaitMessage("closed at its other end");
        Assert.AreEqual(1, device.ExitCode);
    }

    private static DeviceClient ClientOn(SerialLine line) => new(line, TimeSpan.FromMinutes(2), default);
}
