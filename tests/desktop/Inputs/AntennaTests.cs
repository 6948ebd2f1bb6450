namespace RelayBc.Tests.Inputs;

[TestClass]
public class AntennaTests : Scratch
{
    [TestMethod]
    public void EachPathHasTheFreeSpaceLossAndItsOwnTwoAntennas()
    {
        Gains gains = Esp32(
            "frequency=915MHz hap-antenna-gain=6dBi tag-antenna-gain=2dBi receiver-antenna-gain=1dBi "
            + "hap-x=10 receiver-x=-100 alpha-sd=2 alpha-sr=2 alpha-rd=2").Scenario.MeanGains(0);

        // Free space loses 31.68 dB in the first metre at 915 MHz.
        Assert.AreEqual(8 - 51.68, Unit.ToDb(gains.Sr), 0.01);
        Assert.AreEqual(3 - 71.68, Unit.ToDb(gains.Sd), 0.01);
        Assert.AreEqual(7 - 72.50, Unit.ToDb(gains.Rd), 0.01);
    }

    [TestMethod]
    [DataRow("hap-antenna-gain=6dBi", 30)]
    [DataRow("hap-antenna-gain=3dBi", 30)]
    [DataRow("hap-antenna-gain=8dBi", 28)]
    [DataRow("hap-antenna-gain=8.1dBi", 27.75)]
    [DataRow("hap-antenna-gain=8.1dBi power-step=0", 27.9)]
    [DataRow("hap-antenna-gain=8dBi power-levels=20dBm,28dBm,30dBm", 28)]
    public void AnEirpLimitLowersThePeakToALevelThatTheHardwareHas(string settings, double peakDbm)
    {
        Profile profile = Esp32($"max-eirp=36dBm {settings}");
        double highest = profile.Settings.NewPowerGrid().Levels.FirstOrDefault(profile.Settings.MaxWatts);
        Assert.AreEqual(peakDbm, Unit.ToDb(highest) + 30, 1e-6);
        Assert.AreEqual(Esp32("tags=1").Scenario.MeanGains(0), profile.Scenario.MeanGains(0));
    }

    [TestMethod]
    [DataRow("--tag-antenna-gain 2dBi", "needs scenario.frequency")]
    [DataRow("--hap-antenna-gain 6dBi", "or power.max_eirp")]
    [DataRow("--max-eirp 0dBm --hap-antenna-gain 6dBi", "no power that low")]
    public void AKeyThatCannotTakeEffectIsRefused(string flags, string cause)
        => Refused($"solve --board esp32 {flags}", flags.Split(' ')[0], cause);

    [TestMethod]
    public void AFileCannotGiveBothAFrequencyAndAReferenceLoss()
    {
        Write("both.toml", ProfileFile.BuiltInText("esp32") + "\nfrequency = \"915 MHz\"\n");
        Refused("solve --board @both.toml", "scenario.frequency", "scenario.reference_loss");
    }

    private static Profile Esp32(string settings) => ProfileFile.Load("esp32").WithAll(settings).Build();
}
