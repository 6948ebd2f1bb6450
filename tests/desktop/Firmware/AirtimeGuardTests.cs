namespace RelayBc.Tests.Firmware;

/// <summary>The bursts that the air rules make, to the block and the microsecond. A block is 10 ms.</summary>
[TestClass]
public class AirtimeGuardTests
{
    private const long Block = 10_000;

    private readonly SetClock _clock = new() { Now = 7_000_000 };

    [TestMethod]
    [DataRow(0.4, 0, 1, 1, 40, 1)]
    [DataRow(0.29, 0.07, 1, 1, 29, 7)]
    [DataRow(0.295, 0.071, 1, 1, 29, 8)]
    [DataRow(0.4, 0.001, 1, 3, 40, 1)]
    [DataRow(0.3, 0, 1, 0.5, 30, 1)]
    [DataRow(0, 0, 0.1, 1, 10, 90)]
    [DataRow(0, 0, 0.29, 1, 29, 71)]
    [DataRow(0, 2, 0.1, 1, 10, 200)]
    [DataRow(0.1, 0, 0.1, 1, 10, 90)]
    [DataRow(0.09, 0, 0.1, 1, 5, 45)]
    [DataRow(0.2, 0, 0.25, 3, 18, 57)]
    [DataRow(0.04, 0, 0.1, 1, 3, 31)]
    [DataRow(0.5, 0, 0.005, 1, 0, 100)]
    public void TheRulesBecomeABurstAndARest(double maxOn, double minOff, double duty, double window, int on, int off)
    {
        var rules = new AirRules
        {
            MaxOnSeconds = maxOn,
            MinOffSeconds = minOff,
            DutyCycle = duty,
            DutyWindowSeconds = window,
        };
        Assert.IsTrue(rules.AreSet);
        Assert.AreEqual((on, off), (rules.BurstBlocks(0.01), rules.RestBlocks(0.01)));
    }

    [TestMethod]
    [DataRow(64, 100)]
    [DataRow(4, 94)]
    public void ItStartsWithARestAfterWhatMayStillBeOnAir(int lifetimeBlocks, int restBlocks)
    {
        var guard = new AirtimeGuard(TenPercent(lifetimeBlocks), _clock);
        Assert.AreEqual(0.9, guard.RestSeconds, 1e-9);
        Assert.AreEqual(restBlocks * 0.01, guard.SecondsToNextBurst, 1e-9);
        _clock.Now += restBlocks * Block - 1;
        Assert.AreEqual(0, guard.BlocksLeft(now: 500));
        _clock.Now++;
        Assert.AreEqual(10, guard.BlocksLeft(now: 500));
    }

    [TestMethod]
    [DataRow(3, 30_000, 7)]
    [DataRow(3, 34_000, 7)]
    [DataRow(3, 36_000, 6)]
    [DataRow(8, 30_000, 2)]
    [DataRow(1, 80_000, 2)]
    [DataRow(10, 30_000, 0)]
    [DataRow(1, 100_000, 0)]
    [DataRow(1, 500_000, 0)]
    [DataRow(99, 5_000_000, 0)]
    [DataRow(500, 999_999, 0)]
    [DataRow(100, 1_000_000, 10)]
    public void ABurstEndsByTheCounterOrTheClockAndARestByBoth(int blocksLater, int microsecondsLater, int left)
    {
        var guard = new AirtimeGuard(TenPercent(lifetimeBlocks: 64), _clock);
        _clock.Now += 100 * Block;
        Assert.AreEqual(10, guard.BlocksLeft(now: 500));
        _clock.Now += microsecondsLater;
        Assert.AreEqual(left, guard.BlocksLeft(now: 500 + blocksLater));
    }

    [TestMethod]
    public void NoLifetimeReachesPastItsBurst()
    {
        LinkStateMachine link = NewLink(TenPercent(lifetimeBlocks: 4));
        Assert.AreEqual(LinkMode.Resting, link.Mode);
        _clock.Now += 92 * Block;
        var lifetimes = new List<int>();
        for (int block = 0; block < 14; block++, _clock.Now += Block)
        {
            link.Update(block, scheduleAge: 1);
            lifetimes.Add(link.Lifetime);
            Assert.AreEqual(link.Lifetime == 0 ? LinkMode.Resting : LinkMode.Serving, link.Mode);
            Assert.IsFalse(link.IsSteady);
        }

        Assert.AreEqual("00444444432100", string.Concat(lifetimes));
    }

    [TestMethod]
    public void ABeaconKeepsTheAirRulesToo()
    {
        LinkStateMachine link = NewLink(TenPercent(lifetimeBlocks: 64));
        link.NoteReview(hasTimedOut: true, isTagDark: false, now: 0);
        link.Update(now: 1, scheduleAge: 1);
        Assert.AreEqual((LinkMode.Resting, 0), (link.Mode, link.Lifetime));
        _clock.Now += 100 * Block;
        link.Update(now: 1000, scheduleAge: 20);
        Assert.AreEqual((LinkMode.BackedOff, 10), (link.Mode, link.Lifetime));
    }

    [TestMethod]
    [DataRow(1.0, 3)]
    [DataRow(3.0, 5)]
    public void ABeaconMayBeShorterThanItsBurst(double scheduleAge, int lifetime)
    {
        LinkStateMachine link = NewLink(TenPercent(lifetimeBlocks: 64));
        link.NoteReview(hasTimedOut: true, isTagDark: false, now: 0);
        _clock.Now += 100 * Block;
        link.Update(now: 1000, scheduleAge);
        Assert.AreEqual(lifetime, link.Lifetime);
    }

    [TestMethod]
    public void TheSwitchOverridesABurstAndDoesNotRenewIt()
    {
        LinkStateMachine link = NewLink(TenPercent(lifetimeBlocks: 64), missedPilots: 1000);
        _clock.Now += 100 * Block;
        link.Update(now: 100, scheduleAge: 1);
        Assert.AreEqual((LinkMode.Searching, 10), (link.Mode, link.Lifetime));
        link.Switch(isOn: false);
        link.Update(now: 101, scheduleAge: 1);
        Assert.AreEqual((LinkMode.Off, 0), (link.Mode, link.Lifetime));
        link.Switch(isOn: true);
        link.Update(now: 106, scheduleAge: 1);
        Assert.AreEqual((LinkMode.Searching, 4), (link.Mode, link.Lifetime));
    }

    [TestMethod]
    public void WithoutRulesTheLinkNeverRests()
    {
        DeviceSettings settings = SettingsCodec.Decode(BuiltInProfile.Bytes())!;
        LinkStateMachine link = NewLink(settings);
        Assert.AreEqual(LinkMode.Searching, link.Mode);
        link.Update(now: 1, scheduleAge: 1);
        Assert.AreEqual((LinkMode.Serving, settings.LifetimeBlocks, true), (link.Mode, link.Lifetime, link.IsSteady));
    }

    private static DeviceSettings TenPercent(int lifetimeBlocks)
    {
        DeviceSettings settings = SettingsCodec.Decode(BuiltInProfile.Bytes())!;
        settings.Air.DutyCycle = 0.1;
        settings.LifetimeBlocks = lifetimeBlocks;
        return settings;
    }

    private LinkStateMachine NewLink(DeviceSettings settings, int missedPilots = 0)
    {
        var controller = new BlockController(
            settings, new Report(), new ScheduleWriter(new Crc16()), _clock, new Status());
        controller.Tag.Estimates.MissedPilots = missedPilots;
        return controller.State;
    }

    private sealed class SetClock : IClock
    {
        public long Now { get; set; }

        public long Microseconds() => Now;
    }
}
