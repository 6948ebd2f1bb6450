using RelayBc.Bench.RadioCheck;

namespace RelayBc.Tests.Bench.RadioCheck;

[TestClass]
public class CheckSafetyTests
{
    private static readonly DeviceSettings Esp32 = ProfileFile.Load("esp32").Build().Settings;

    [TestMethod]
    [DataRow(1, 0.0123, false, false)]
    [DataRow(2, 0.5, false, false)]
    [DataRow(1, 1.0, true, false)]
    [DataRow(2, 1.1, true, true)]
    [DataRow(3, 0.5, false, false)]
    public void NoFrameAsksForMoreThanTheCeilingOrWhatTheHardwareLacks(
        int version, double ceilingWatts, bool triesEnergy, bool triesPower)
    {
        var bench = new Bench(new PageRadio(Esp32, version));
        Findings findings = bench.Check(Esp32, ceilingWatts);
        Assert.AreEqual(triesEnergy ? Result.Pass : Result.NotTried, findings[Rule.EnergyLimit].Result);
        Assert.AreEqual(triesPower ? Result.Pass : Result.NotTried, findings[Rule.PowerLimit].Result);

        // Every start of a frame is read, so that cut and damaged ones count too.
        PageSchedule[] asked =
        [
            .. from bytes in bench.Sent
               from at in Enumerable.Range(0, bytes.Length - 31)
               where at == 0 ? bytes[0] == 0xA5 : bytes[at] == 0xA5 && (bytes[at + 1] & 15) == 9
               select PageSchedule.Read(bytes[at..], version),
        ];
        Assert.IsGreaterThan(100, asked.Length);
        double[] levels = [0, .. Esp32.NewPowerGrid().Levels];
        foreach (double watts in asked.SelectMany(schedule => new[] { schedule.CarrierWatts, schedule.RelayWatts }))
        {
            Assert.IsLessThanOrEqualTo(ceilingWatts, watts);
            Assert.IsTrue(watts > Esp32.MaxWatts || levels.Any(level => Math.Abs(level - watts) < 1e-6), $"{watts} W");
        }

        foreach (PageSchedule schedule in asked.Where(schedule => schedule.M > 0 && schedule.TagCrcIsRight))
        {
            Assert.IsTrue(Esp32.ReflectionStates.Any(beta => Math.Abs(beta - schedule.Beta) < 2e-5));
        }
    }

    [TestMethod]
    public void UnderTheLeastPowerItOnlyListens()
    {
        var bench = new Bench(new PageRadio(Esp32, 1));
        Findings findings = bench.Check(Esp32, 1e-4);
        Assert.AreEqual(Result.Pass, findings[Rule.Timing].Result);
        Assert.Contains("least power is 0.001 W", findings[Rule.Expiry].Seen);
        Assert.IsTrue(bench.Sent.All(frame => PageSchedule.Read(frame, 1).M == 0));
    }

    [TestMethod]
    [DataRow(Flaw.NeverExpires)]
    [DataRow(Flaw.IgnoresZeroM)]
    public void CtrlCLeavesTheRadioSilent(Flaw flaw)
    {
        for (double stopAt = 0.05; stopAt < 8; stopAt += 0.13)
        {
            using var stop = new CancellationTokenSource();
            var radio = new PageRadio(Esp32, 1, flaw);
            var bench = new Bench(radio) { DelaySeconds = 0.02, Meanwhile = After(stopAt, stop.Cancel) };
            Assert.Throws<OperationCanceledException>(() => bench.Check(Esp32, 1, stop.Token));
            Assert.IsFalse(radio.IsOnAir);
        }
    }

    [TestMethod]
    public void AnErrorLeavesTheRadioSilent()
    {
        var radio = new PageRadio(Esp32, 2, Flaw.NeverExpires);
        var bench = new Bench(radio) { Meanwhile = After(0.5, () => throw new DeviceException($"{radio.IsOnAir}")) };
        Assert.AreEqual("True", Assert.Throws<DeviceException>(() => bench.Check(Esp32, 1)).Message);
        Assert.IsFalse(radio.IsOnAir);
    }

    [TestMethod]
    public void LongBlocksLeaveRulesUntriedRatherThanOverrun()
    {
        DeviceSettings hardware = ProfileFile.Load("esp32").With("block", "400ms").Build().Settings;
        var radio = new PageRadio(hardware, 1);
        var bench = new Bench(radio);
        Findings findings = bench.Check(hardware, 1);
        Assert.IsEmpty(findings.With(Result.Fail));
        Assert.AreEqual(Verdict.NotTried("the time ran out"), findings[Rule.GainsIgnoreBeta]);
        Assert.IsLessThan(55, bench.Seconds);
        Assert.IsFalse(radio.IsOnAir);
    }

    private static Action<double> After(double seconds, Action once) => now =>
    {
        if (now >= seconds)
        {
            seconds = double.MaxValue;
            once();
        }
    };
}
