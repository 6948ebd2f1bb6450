using RelayBc.DeviceTests;

namespace RelayBc.Tests.Bench;

/// <summary>On a clock of their own, with a sleep that ends only on a tick of the timer.</summary>
[TestClass]
public class WaiterTests
{
    private const double WindowsTick = 0.0156;
    private const double LinuxTick = 0.0011;

    private double _now;
    private int _yields;

    [TestMethod]
    [DataRow(WindowsTick)]
    [DataRow(LinuxTick)]
    public void TheRadioKeepsItsPace(double tick)
    {
        Profile profile = ProfileFile.Load("esp32").Build();
        using var channel = new FadingChannel(profile, 1);
        var nobody = new MemoryLink(new ByteQueue(), _ => { });
        var bench = new BenchRun(profile, nobody, channel, 1, new Status(), WaiterWith(tick));
        bench.Step(0.01);
        double started = _now;
        for (int block = 0; block < 200; block++)
        {
            bench.Step(0.01);
        }

        Assert.AreEqual(2, _now - started, 0.005);
        Assert.AreEqual(tick == WindowsTick, _yields > 0, "it spins only where it must");
    }

    [TestMethod]
    public void AnAnswerIsSeenWithinAMillisecondThoughASleepIsLong()
    {
        Waiter waiter = WaiterWith(WindowsTick);
        waiter.Pause(0);
        double answersAt = _now + 0.002;
        var link = new LateLink(() => _now >= answersAt);
        Assert.AreEqual(3, new DeviceClient(link, TimeSpan.FromSeconds(1), waiter, default).ReadStatus().LateBlocks);
        Assert.AreEqual(answersAt, _now, 0.001);
    }

    [TestMethod]
    public void ALongWaitIsSleptThroughAndEndsOnTime()
    {
        WaiterWith(WindowsTick).WaitUntil(10, default);
        Assert.AreEqual(10, _now, 0.0002);
        Assert.IsLessThan(200, _yields);
    }

    private Waiter WaiterWith(double tick) => new(
        () => _now,
        () => _now = (Math.Floor(_now / tick + 1e-6) + 1) * tick,
        () => (_now, _yields) = (_now + 0.0001, _yields + 1));

    private sealed class LateLink(Func<bool> isDue) : IRadioLink
    {
        private readonly byte[] _answer = ProtocolTests.Bytes(ProtocolTests.StatusExample);

        public int Read(byte[] buffer, int offset, int count)
        {
            _answer.CopyTo(buffer, offset);
            return isDue() ? _answer.Length : 0;
        }

        public void Write(byte[] frame) => Assert.AreEqual((byte)FrameType.StatusRequest, frame[1]);
    }
}
