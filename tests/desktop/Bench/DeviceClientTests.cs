namespace RelayBc.Tests.Bench;

[TestClass]
public class DeviceClientTests
{
    private readonly ByteQueue _replies = new();
    private double _now;

    [TestMethod]
    public void BytesThatAreNeverAFrameAreBlamedOnTheBaudRate()
    {
        DeviceClient client = ClientThatSendsTo(_ => _replies.Add([0x00, 0xF8, 0xA5, 0x80]));
        string message = Assert.ThrowsExactly<InputException>(client.ReadStatus).Message;
        Assert.MatchesRegex("^--baud: .* 40 bytes arrived, but never a frame", message);
    }

    [TestMethod]
    public void FramesThatAreNoAnswerAreNotBlamedOnIt()
    {
        byte[] schedule = DeviceTests.ProtocolTests.Bytes(DeviceTests.ProtocolTests.ScheduleExample);
        DeviceClient client = ClientThatSendsTo(_ => _replies.Add(schedule));
        Assert.Contains("no answer", Assert.ThrowsExactly<DeviceException>(client.ReadStatus).Message);
    }

    [TestMethod]
    public void AnAnswerThatCameDuringAStallOfThePcIsTaken()
    {
        void Stall()
        {
            _now += 60;
            _replies.Add(DeviceTests.ProtocolTests.Bytes(DeviceTests.ProtocolTests.StatusExample));
        }

        var waiter = new Waiter(() => _now, Stall, Stall);
        var client = new DeviceClient(new MemoryLink(_replies, _ => { }), TimeSpan.FromSeconds(10), waiter, default);
        Assert.AreEqual(3, client.ReadStatus().LateBlocks);
    }

    [TestMethod]
    public void ACommitIsRepeatedOnlyOnceHalfOfTheTimeoutHasPassed()
    {
        List<double> sentAt = [];
        DeviceClient client = ClientThatSendsTo(_ => sentAt.Add(_now));
        Assert.ThrowsExactly<DeviceException>(() => client.WriteSettings([]));
        Assert.HasCount(2, sentAt);
        Assert.AreEqual(4.75, sentAt[1] - sentAt[0], 0.01);
    }

    [TestMethod]
    [DataRow(0x13, "keeps its old settings", false)]
    [DataRow(0x14, "its old settings or the new ones", true)]
    [DataRow(0x15, "has stored the new settings", true)]
    public void ALineThatClosesInProvisioningLeavesWholeSettings(int closesAfter, string told, bool isNew)
    {
        byte[] before = SettingsCodec.Encode(ProfileFile.Load("esp32-qam").Build().Settings);
        byte[] after = SettingsCodec.Encode(ProfileFile.Load("esp32-exact").Build().Settings);
        var (board, requests) = (new SimulatedBoard(), new ByteQueue());
        new SettingsStore(board).Save(before);
        var application = new Application(new MemoryLink(requests, frame => _replies.Add(frame)), board, board, board);
        application.Start();
        DeviceClient client = ClientThatSendsTo(frame =>
        {
            requests.Add(frame);
            application.PollUntilIdle();
            if (frame[1] == closesAfter && Wire.Get16(frame, SettingsTransfer.ArgumentAt) > 100)
            {
                throw new DeviceException("was it unplugged?");
            }
        });

        DeviceException failure = Assert.ThrowsExactly<DeviceException>(() =>
        {
            client.WriteSettings(after);
            client.ReadSettings();
        });
        Assert.MatchesRegex($"unplugged.*{told}", failure.Message);
        CollectionAssert.AreEqual(isNew ? after : before, new StoredSettings(board).Bytes);
    }

    private DeviceClient ClientThatSendsTo(Action<byte[]> board)
    {
        var waiter = new Waiter(() => _now, () => _now += 0.001, () => _now += 0.001);
        return new DeviceClient(new MemoryLink(_replies, board), TimeSpan.FromSeconds(9.5), waiter, default);
    }
}
