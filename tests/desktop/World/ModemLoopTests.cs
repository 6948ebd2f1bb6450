using MathNet.Numerics.Statistics;
using RelayBc.Core.Coding;
using RelayBc.World.Baselines;
using RelayBc.World.Codes;

namespace RelayBc.Tests.World;

/// <summary>The modem inside the world, under schedules that are made by hand or by the genie.</summary>
[TestClass]
public class ModemLoopTests
{
    private const string Board = "esp32-modem";

    private static readonly FixedSchedule Qam = new(0, 13, 1, 0.35, 0.55, 211, Mcs.Of(TagModulation.Qam16, 5));

    [TestMethod]
    [DataRow("")]
    [DataRow("tag-modulations=bpsk,qpsk")]
    [DataRow("tag-modulations=bpsk")]
    [DataRow("tag-modulations=ook")]
    [DataRow("hap-x=6")]
    [DataRow("hap-x=7")]
    [DataRow("receiver-x=60")]
    [DataRow("receiver-x=120")]
    [DataRow("receiver-x=300")]
    [DataRow("gain-sd=-55dB gain-rd=-85dB")]
    [DataRow("relay-max-qam=16")]
    [DataRow("relay-mapping=dft")]
    [DataRow("relay-mapping=dft tag-modulations=bpsk")]
    [DataRow("relay-mapping=dft receiver-x=120")]
    [DataRow("relay-distortion=-22dB")]
    [DataRow("carrier-leakage=-92dB code-gap-db=2")]
    [DataRow("error-curve-db=1.5 hap-x=5")]
    [DataRow("bandwidth=40kHz")]
    public void TheModemBearsOutTheBestSchedulesExpectedBits(string settings)
    {
        var radio = new ScriptedRadio(settings, Board);
        BestFixed best = new BestFormatSearch(radio.Profile, new ModemCode(radio.Profile.Settings)).Find(radio.Gains);
        double decoded = radio.Play(best.Schedule!, 800).Average(block => block.BitsDelivered);
        Assert.AreEqual(best.Bits, decoded, 0.03 * best.Bits, $"{best.Schedule}");
    }

    [TestMethod]
    public void ReportsCarryThePilotsEstimatesWithTheBiasOnTop()
    {
        var radio = new ScriptedRadio("estimate-bias-db=2", Board);
        double[] errorsDb = new double[500];
        for (int i = 0; i < errorsDb.Length; i++)
        {
            radio.Play(Qam, 1);
            errorsDb[i] = -radio.Report.RoundTripLoss / Report.UnitsPerDb - 2 * Unit.ToDb(radio.Gains.Sr);
        }

        // Eight pilots at an SNR of 123 measure a power to √(2/(8·123)), which is 0.2 dB.
        Assert.AreEqual(2, errorsDb.Mean(), 0.05);
        Assert.AreEqual(0.2, errorsDb.StandardDeviation(), 0.03);
    }

    [TestMethod]
    [DataRow("", "Delivered")]
    [DataRow("interference=1", "LostAtHap")]
    [DataRow("interference=1 interference-hits=receiver", "LostAtReceiver")]
    [DataRow("interference=1 interference-hits=pilot", "None")]
    [DataRow("carrier-leakage=-83dB", "LostAtHap")]
    [DataRow("relay-distortion=-5dB", "LostAtReceiver")]
    [DataRow("traffic=0", "None")]
    [DataRow("traffic=0 idle-tag=pilot", "NoData")]
    [DataRow("capacitor=5uJ", "None")]
    [DataRow("interference=1 protocol=2", "Lost")]
    public void Version3SaysWhatBecameOfABlock(string flaw, string outcome)
    {
        foreach (string board in new[] { Board, "esp32" })
        {
            var radio = new ScriptedRadio($"protocol=3 {flaw}", board);
            radio.Play(Qam, 3);
            Assert.AreEqual(outcome, $"{radio.Report.Outcome}", board);
        }
    }

    [TestMethod]
    [DataRow(3, "PowerLost")]
    [DataRow(2, "Lost")]
    public void ATagThatRunsDownHasAnOutcome(int protocol, string outcome)
    {
        var radio = new ScriptedRadio($"protocol={protocol} capacitor=0.01uJ", Board);
        radio.Play(Qam with { Beta = 0.05, PayloadBits = 0 }, 3);
        radio.Play(Qam with { CarrierWatts = 0.2 }, 2);
        Assert.AreEqual(outcome, $"{radio.Report.Outcome}");
    }

    [TestMethod]
    [DataRow("phase-drift=1", 0.35)]
    [DataRow("", 1.0)]
    public void DriftAndClippingCostBlocks(string settings, double relayWatts)
    {
        OnAir[] blocks = new ScriptedRadio(settings, Board).Play(Qam with { RelayWatts = relayWatts }, 50);
        Assert.IsLessThan(10, blocks.Count(block => block.BitsDelivered > 0));
    }

    [TestMethod]
    [DataRow("bpsk,qpsk,qam16", 84, 0x36)]
    [DataRow("bpsk,qam16", 84, 0x41)]
    [DataRow("bpsk,qpsk", 34, 0x31)]
    [DataRow("ook,bpsk", 34, 0x26)]
    [DataRow("bpsk,qpsk,qam16", 85, 0)]
    public void APayloadTellsItsMcs(string modulations, int payloadBits, int mcs)
    {
        DeviceSettings hardware = new ScriptedRadio($"tag-modulations={modulations}", Board).Profile.Settings;
        Assert.AreEqual(mcs, new ModemCode(hardware).McsFor(m: 10, payloadBits));
    }

    [TestMethod]
    [DataRow("", 13, 0.55, 0.3, 0, true)]
    [DataRow("", 13, 0.6, 0.3, 0, false)]
    [DataRow("", 13, 0.55, 0.3, 1, false)]
    [DataRow("", 14, 0.55, 0.3, 0, false)]
    [DataRow("", 14, 0.55, 0, 0, true)]
    [DataRow("relay-max-qam=64", 13, 0.55, 0.3, 0, false)]
    [DataRow("tag-modulations=qpsk", 13, 0.55, 0.3, 0, false)]
    public void TheHardwareHasOnlyItsOwnFormats(string settings, int m, double beta, double p1, int extraBits, bool has)
    {
        var schedule = new Schedule { Mcs = Qam.Mcs, Mapping = MappingKind.Layered };
        schedule.PayloadBits = Mcs.PayloadBits(Qam.Mcs, 5 * m) + extraBits;
        schedule.Allocation.Set(m, 20 - m, 1, p1, beta);
        Assert.AreEqual(has, Coding.Of(new ScriptedRadio(settings, Board).Profile.Settings).FormatOf(schedule) != null);
    }

    [TestMethod]
    [DataRow("", 200)]
    [DataRow("receiver=joint", 280)]
    public void ListedRatesNeedJointDecodingForALongCarrier(string settings, int bestBits)
    {
        var radio = new ScriptedRadio($"tag-rates=1,8.4dB,2,11.4dB,4,18.2dB {settings}");
        Assert.AreEqual(bestBits, new Genie(radio.Profile, ScriptedRadio.Seed).Next([radio.Gains]).Best);
        OnAir longCarrier = radio.Play(new FixedSchedule(0, 13, 1, 0.4, 0.8, PayloadBits: 260), 1)[0];
        Assert.AreEqual(bestBits > 200, longCarrier.BitsDelivered > 0);
    }
}
