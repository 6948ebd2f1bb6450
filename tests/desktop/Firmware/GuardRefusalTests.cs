namespace RelayBc.Tests.Firmware;

/// <summary>What the guard lets through, and what the controller does with a plan that it refuses.</summary>
[TestClass]
public class GuardRefusalTests
{
    private readonly Status _status = new();
    private readonly Report _report = new()
    {
        Version = 2,
        ScheduleAge = 1,
        RoundTripLoss = 19580,
        CascadeLoss = 26890,
        RelayLoss = 15540,
    };

    [TestMethod]
    [DataRow(10, 10, 4, 0, 0.5, Violation.None)]
    [DataRow(10, 10, 2, 2, 0.5, Violation.None)]
    [DataRow(20, 0, 1, 0, 0, Violation.None)]
    [DataRow(10, 10, 1, 3, 0, Violation.None)]
    [DataRow(10, 10, 0.5, 3.01, 0, Violation.PeakPower)]
    [DataRow(1, 19, 4.01, 0, 0, Violation.PeakPower)]
    [DataRow(10, 10, -1, 0, 0, Violation.PeakPower)]
    [DataRow(10, 10, 2, -1, 0, Violation.PeakPower)]
    [DataRow(10, 10, 2, 2.01, 0, Violation.Energy)]
    [DataRow(10, 10, 0, 0, 0, Violation.TagEnergy)]
    [DataRow(10, 10, 2, 2, 0.51, Violation.TagEnergy)]
    [DataRow(10, 10, 2, 2, 1, Violation.TagEnergy)]
    [DataRow(10, 10, 2, 2, 1.01, Violation.Reflection)]
    [DataRow(10, 10, 2, 2, -0.01, Violation.Reflection)]
    [DataRow(0, 0, 0, 0, 0, Violation.None)]
    [DataRow(0, 20, 0, 0, 0, Violation.Split)]
    [DataRow(0, 0, 1, 0, 0, Violation.Split)]
    [DataRow(0, 0, 0, 1, 0, Violation.Split)]
    [DataRow(0, 0, 0, 0, 0.5, Violation.Split)]
    [DataRow(-1, 21, 1, 1, 0, Violation.Split)]
    [DataRow(21, -1, 1, 1, 0, Violation.Split)]
    [DataRow(10, 9, 1, 1, 0, Violation.Split)]
    [DataRow(10, 10, double.NaN, 1, 0, Violation.NotFinite)]
    [DataRow(10, 10, 1, double.PositiveInfinity, 0, Violation.NotFinite)]
    [DataRow(10, 10, 1, 1, double.NegativeInfinity, Violation.NotFinite)]
    public void EachLimitIsExact(int m, int n, double carrier, double relay, double beta, Violation expected)
    {
        var link = new Link(20, 0.01, 1e4, 1e-10, 2, 4) { MaxRelayWatts = 3, WakeWatts = 1 };
        var allocation = new Allocation();
        allocation.Set(m, n, carrier, relay, beta);
        Assert.AreEqual(expected, Guard.Check(link, allocation));
    }

    [TestMethod]
    [DataRow(1, 1, DisplayName = "over the average power")]
    [DataRow(0.7, 0.1, DisplayName = "a carrier between two levels")]
    [DataRow(1, 0.3, DisplayName = "a relay between two levels")]
    public void ABadPlanIsAnsweredWithSilenceAndCounted(double carrierWatts, double relayWatts)
    {
        DeviceSettings settings = SettingsCodec.Decode(BuiltInProfile.Bytes())!;
        (settings.PowerLevels, settings.PowerStepDb, settings.MinWatts) = ([0.1, 0.5, 1], 0, 0);
        var controller = new BlockController(
            settings, _report, new ScheduleWriter(new Crc16()), new StoppedClock(), _status);
        Assert.AreEqual(10, CarrierSubframesSent(controller, carrierWatts: 1, relayWatts: 0.5));
        Assert.AreEqual((0, Fault.None), (_status.GuardRefusals, _status.LastFault));

        Assert.AreEqual(0, CarrierSubframesSent(controller, carrierWatts, relayWatts));
        Assert.AreEqual(0, CarrierSubframesSent(controller, carrierWatts, relayWatts));
        Assert.AreEqual((2, Fault.GuardRefused), (_status.GuardRefusals, _status.LastFault));

        Assert.AreEqual(10, CarrierSubframesSent(controller, carrierWatts: 1, relayWatts: 0.5));
        Assert.AreEqual(2, _status.GuardRefusals);
    }

    [TestMethod]
    public void AScheduleCarriesTheLifetimeThatTheLinkAllows()
    {
        DeviceSettings settings = SettingsCodec.Decode(BuiltInProfile.Bytes())!;
        var controller = new BlockController(
            settings, _report, new ScheduleWriter(new Crc16()), new StoppedClock(), _status);
        Assert.AreEqual(64, Read(controller.Step(elapsedBlocks: 1)).Lifetime);
        controller.State.Lifetime = 3;
        Assert.AreEqual(3, Read(controller.AnswerAgain()).Lifetime);

        // Silence keeps the frame that was laid out at start-up.
        controller.State.Switch(isOn: false);
        Schedule silence = Read(controller.AnswerAgain());
        Assert.AreEqual((0, 64), (silence.Allocation.CarrierSubframes, silence.Lifetime));
    }

    private static Schedule Read(byte[] frame)
    {
        var schedule = new Schedule();
        Assert.IsTrue(ScheduleReader.Read(frame, new Crc16(), schedule));
        return schedule;
    }

    /// <summary>Plants a plan, as a faulty planner might, and has the next report answered.</summary>
    private int CarrierSubframesSent(BlockController controller, double carrierWatts, double relayWatts)
    {
        var plan = new Allocation();
        plan.Set(10, 10, carrierWatts, relayWatts, 0.5);
        controller.Tag.Plan.Replace(plan, rung: 0, madeAt: controller.Now + 1);
        controller.NoteNewPlan(controller.Tag);
        _report.Block++;
        int sent = Read(controller.Step(elapsedBlocks: 1)).Allocation.CarrierSubframes;
        controller.Review();
        return sent;
    }

    private sealed class StoppedClock : IClock
    {
        public long Microseconds() => 0;
    }
}
