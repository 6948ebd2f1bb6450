using MathNet.Numerics;

namespace RelayBc.Tests.Firmware;

/// <summary>Listed rates, listed power levels, the relay's back-off and a stated code gap.</summary>
[TestClass]
public class RealHardwareTests : Scratch
{
    private static readonly ProfileDraft Qam = ProfileFile.Load("esp32-qam").With("estimate-error-db", 1);
    private static readonly ProfileDraft Still = Delivery.Esp32.With("fading", "none");

    [TestMethod]
    [DataRow("power-step=1dB")]
    [DataRow("power-step=1dB receiver=joint")]
    [DataRow("power-step=1dB receiver=joint fading=rayleigh gain-sd=3e-5")]
    [DataRow("power-step=1dB fading=rayleigh gain-sd=3e-5")]
    [DataRow("power-step=1dB tag-x=2 relay-backoff=6 tag-rates=0.5,3dB,1.5,9dB,3,16.5dB")]
    public void TheRateSearchFindsTheMostBitsAndThenTheLeastEnergy(string settings)
    {
        var shares = RateGrid.Shares(Qam.WithAll(settings), draws: 100);
        Assert.IsGreaterThan(50, shares.Count);
        Assert.IsInRange(0.999, 1 + 1e-9, shares.Average(share => share.Bits));
        Assert.IsInRange(1 - 1e-9, 1.001, shares.Average(share => share.Energy));
    }

    [TestMethod]
    public void TheShippedRatesNeedWhatTheirFormulasSay()
    {
        static double Q(double x) => SpecialFunctions.Erfc(x / Math.Sqrt(2)) / 2;
        double[] snrs = [.. Qam.Build().Settings.Rates.Chunk(2).Select(rate => Unit.FromDb(rate[1]))];
        double bpsk = Q(Math.Sqrt(2 * snrs[0]));
        double qpsk = Q(Math.Sqrt(snrs[1]));
        double qam16 = 0.75 * Q(Math.Sqrt(snrs[2] / 5));
        foreach (double errorRate in new[] { bpsk, qpsk, qam16 })
        {
            Assert.AreEqual(1e-4, errorRate, 1e-5);
        }
    }

    [TestMethod]
    [DataRow("receiver=joint fading=none", 270)]
    [DataRow("receiver=joint fading=none protocol=1 estimate-bias-db=-3", 265)]
    [DataRow("receiver=joint fading=none code-gap-db=6", 135)]
    [DataRow("receiver=joint fading=rician", 190)]
    [DataRow("receiver=joint fading=rician us-per-instruction=10", 160)]
    [DataRow("fading=none", 180)]
    [DataRow("fading=none protocol=1", 180)]
    [DataRow("fading=rician", 150)]
    public void OnlyListedRatesAreSent(string world, double leastBits)
    {
        OnAir[] blocks = Play.Blocks(Qam.WithAll(world), 8000);
        var bitsPerSymbol = blocks.Where(block => block.BitsSent > 0).Select(block => block.BitsSent / (5.0 * block.M));
        Assert.IsEmpty(bitsPerSymbol.Except([1, 2, 4]));
        Assert.IsGreaterThan(leastBits, blocks[1000..].Average(block => block.BitsDelivered));
    }

    [TestMethod]
    public void ANearTagIsServedWithLittleEnergy()
    {
        OnAir[] blocks = Play.Blocks(Qam.WithAll("fading=none gain-sr=1e-2 gain-sd=1e-4"), 3000)[1000..];
        Assert.IsGreaterThan(390, blocks.Average(block => block.BitsDelivered));
        Assert.IsLessThan(0.05, blocks.Average(block => block.CarrierWatts));
    }

    [TestMethod]
    public void OnlyListedLevelsWithinThePeakAreSent()
    {
        OnAir[] blocks = Play.Blocks(Delivery.Esp32.With("power-levels", "2W,10mW,0.2W,0.45W,0.7W,0.95W"), 5000);
        var wattsSent = blocks.SelectMany(block => new[] { block.CarrierWatts, block.RelayWatts });
        Assert.IsEmpty(wattsSent.Except([0, 0.01, 0.2, 0.45, 0.7, 0.95]));
        Assert.IsGreaterThan(345, blocks.Average(block => block.BitsDelivered));

        ProfileDraft withinThePeak = Delivery.Esp32.With("power-levels", "10mW,0.2W,0.45W,0.7W,0.95W");
        Assert.IsGreaterThan(0.99, GridSearch.Shares(withinThePeak, 300).Average());
    }

    [TestMethod]
    [DataRow("esp32")]
    [DataRow("paper-30w")]
    public void TheRelayKeepsItsBackOffAndTheSplitMakesUpForIt(string board)
    {
        ProfileDraft draft = ProfileFile.Load(board).With("relay-backoff", 7.8);
        double cap = draft.Build().Settings.MaxWatts * Unit.FromDb(-7.8);
        Assert.IsInRange(0.9 * cap, cap, Play.Blocks(draft, 3000).Max(block => block.RelayWatts));
        Assert.IsTrue(board != "esp32" || GridSearch.Shares(draft, 200).Average() > 0.995);
    }

    [TestMethod]
    public void AStatedGapIsPlannedWithFromTheFirstBlock()
    {
        Assert.AreEqual(0, Play.Blocks(Still.With("code-gap-db", 9), 10).Sum(block => block.BitsDelivered));
        Assert.IsTrue(Play.Blocks(Still.With("known-gap-db", 9), 10)[2..].All(block => block.BitsDelivered > 150));
    }

    [TestMethod]
    [DataRow("--tag-rates 4,9dB", "Shannon")]
    [DataRow("--tag-rates 1,9dB,1.1,10dB", "1/8")]
    [DataRow("--tag-rates 1,9dB,2,8dB", "no less")]
    [DataRow("--tag-rates 1,9dB,2", "pairs")]
    [DataRow("--power-levels 2W,3W", "power.max")]
    [DataRow("--power-levels 0.5W,0.5W", "above the one before")]
    [DataRow("--relay-backoff -1", "power.relay_backoff")]
    [DataRow("--known-gap-db -1", "link.code_gap_db")]
    public void AnImpossibleListIsRefused(string flags, string mention)
        => Refused($"simulate --board esp32 {flags}", mention);

    [TestMethod]
    public void EveryNewSettingSurvivesBeingStored()
    {
        const string settings = "power-levels=0.1,0.9 relay-backoff=3 known-gap-db=2 "
            + "wake-time=1ms cold-start=2ms transmit=false "
            + "max-on-time=1s min-off-time=0.1s duty-cycle=50% duty-window=9s";
        DeviceSettings s = SettingsCodec.Decode(SettingsCodec.Encode(Qam.WithAll(settings).Build().Settings))!;
        Assert.AreEqual("0.1 0.9 1 8.4 2 11.4 4 18.2", string.Join(' ', s.PowerLevels.Concat(s.Rates)));
        Assert.AreEqual((3, 2), (s.RelayBackOffDb, s.CodeGapDb));
        Assert.AreEqual((1e-3, 2e-3, false), (s.WakeSeconds, s.ColdStartSeconds, s.Transmits));
        Assert.AreEqual((1, 0.1), (s.Air.MaxOnSeconds, s.Air.MinOffSeconds));
        Assert.AreEqual((0.5, 9), (s.Air.DutyCycle, s.Air.DutyWindowSeconds));
    }
}
