using System.Numerics;
using RelayBc.Modem.Air;
using RelayBc.Modem.Blocks;

namespace RelayBc.Tests.Modem;

[TestClass]
public sealed class ModemLinkTests
{
    private static readonly BlockFormat Qam = new(TagModulation.Qam16, CodeRate.SevenEighths, 13, 7, 5);
    private static readonly BlockChannel Good = Channel(hapDb: 25, directDb: -6, relayDb: 39);

    [TestMethod]
    public void EveryFormatArrivesOverACleanRelayAndOverACleanDirectPath()
    {
        (int M, int N, int S)[] shapes = [(13, 7, 5), (15, 2, 4), (17, 5, 3), (9, 20, 7), (10, 10, 6), (1, 1, 60)];
        IEnumerable<BlockFormat> formats =
            from modulation in Enum.GetValues<TagModulation>()
            from rate in Enum.GetValues<CodeRate>()
            from mapping in Enum.GetValues<RelayMapping>()
            from shape in shapes
            select new BlockFormat(modulation, rate, shape.M, shape.N, shape.S, mapping);
        var link = new ModemLink(1);
        foreach (BlockFormat format in formats.Where(format => format.Problem() == null))
        {
            bool relaySuffices = format.Mapping == RelayMapping.Layered || format.RelaySamples >= format.TagSymbols;
            Assert.IsTrue(link.Send(format, Channel(50, relaySuffices ? -50 : 30, 50)).Delivered, $"{format}");
            Assert.IsTrue(link.Send(format with { RelayIsOff = true }, Channel(-50, 30, 50)).Delivered, $"{format}");
        }
    }

    [TestMethod]
    [DataRow(1000, 500, 20, (int)RelayMapping.Layered)]
    [DataRow(999, 1000, 1, (int)RelayMapping.Dft)]
    [DataRow(1, 3, 20_000, (int)RelayMapping.Layered)]
    public void LargeBlocksArrive(int m, int n, int s, int mapping)
    {
        var format = new BlockFormat(TagModulation.Qam16, CodeRate.FiveSixths, m, n, s, (RelayMapping)mapping);
        Assert.IsTrue(new ModemLink(1).Send(format, Good).Delivered);
    }

    [TestMethod]
    public void TheDirectPathHelpsTheLayers()
    {
        Assert.IsLessThan(50, Delivered(Qam, Channel(40, -50, 22)));
        Assert.IsLessThan(50, Delivered(Qam with { RelayIsOff = true }, Channel(40, 10, 22)));
        Assert.IsGreaterThan(170, Delivered(Qam, Channel(40, 10, 22)));
    }

    [TestMethod]
    public void WhenTheHapFailsOnlyItsPilotIsSentAndTheDirectPathStillDelivers()
    {
        var link = new ModemLink(1);
        BlockResult result = link.Send(Qam, Channel(0, 25, 39));
        Assert.IsTrue(result is { HapCrcPassed: false, RelayPilotHeard: true, Delivered: true });
        Assert.IsLessThan(4, link.RelayPhase[Qam.Pilots..].ToArray().Max(sample => sample.Magnitude));
    }

    [TestMethod]
    public void AProbeMeasuresEveryPathWithoutBias()
    {
        BlockChannel channel = Channel(10, 0, 20) with { CarrierToReceiver = 5 };
        List<BlockResult> results = Run(Qam with { IsProbe = true }, channel, 4000);
        Assert.AreEqual(10, results.Average(result => result.TagToHapSnr), 0.1);
        Assert.AreEqual(1, results.Average(result => result.TagToReceiverSnr), 0.04);
        Assert.AreEqual(100, results.Average(result => result.HapToReceiverSnr), 0.4);
        Assert.AreEqual(25, results.Average(result => result.CarrierToReceiverSnr), 0.2);
        Assert.IsTrue(results.All(result => result is { PilotHeard: true, ReceiverCrcPassed: false }));
    }

    [TestMethod]
    [DataRow(0.0, 0.0)]
    [DataRow(100.0, 0.0)]
    [DataRow(0.0, 1000.0)]
    public void ADarkTagIsHeardOnceInAThousandBlocks(double leakage, double interference)
    {
        const int Blocks = 30_000;
        BlockChannel dark = Good with
        {
            TagSymbolsSent = 0,
            Leakage = leakage,
            InterferenceAtHap = interference,
            InterferenceHitsPilots = true,
        };
        List<BlockResult> results = Run(Qam with { IsProbe = true }, dark, Blocks);
        Bits.AssertRate(1e-3, results.Count(result => result.PilotHeard), Blocks);
    }

    [TestMethod]
    [DataRow(8)]
    [DataRow(40)]
    public void ATagThatStopsAfterItsPilotIsHeardButDeliversNothing(int symbols) => Assert.IsTrue(
        Run(Qam, Good with { TagSymbolsSent = symbols }, 50).All(result => result.PilotHeard && !result.Delivered));

    [TestMethod]
    public void EachFlawCanLoseBlocksThatWouldArrive()
    {
        Assert.AreEqual(200, Delivered(Qam, Good));
        BlockChannel[] flawed =
        [
            Good with { Headroom = 1 },
            Good with { Leakage = 100 },
            Good with { DriftRadiansPerSymbol = 0.02 },
            Good with { RelayDistortion = 0.03 },
            Good with { InterferenceAtHap = 100 },
            Good with { InterferenceAtReceiver = 300 },
        ];
        foreach (BlockChannel channel in flawed)
        {
            Assert.IsLessThan(20, Delivered(Qam, channel), $"{channel}");
        }
    }

    [TestMethod]
    public void OnlySamplesAboveThePeakClip()
    {
        const double CornerOf256Qam = 2 * 15 * 15 / 170.0;
        int Clipped(double headroom) => Run(Qam, Good with { Headroom = headroom }, 50).Sum(r => r.ClippedSamples);
        Assert.AreEqual(0, Clipped(CornerOf256Qam));
        Assert.IsGreaterThan(0, Clipped(0.99 * CornerOf256Qam));
    }

    [TestMethod]
    public void WrongBitsThatPassTheCrcAreNotDelivered()
    {
        var format = new BlockFormat(TagModulation.Qam16, CodeRate.Uncoded, 8, 0, 1) { Pilots = 1 };
        var link = new ModemLink(1);
        BlockChannel jammed = Channel(0, 20, 0) with { InterferenceAtReceiver = 1e6 };
        BlockResult fooled = Enumerable.Range(0, 1_000_000)
            .Select(_ => link.Send(format, jammed))
            .First(result => result.ReceiverCrcPassed);
        Assert.IsTrue(fooled is { UndetectedError: true, Delivered: false });
    }

    [TestMethod]
    public void ASeedFixesTheRun() => CollectionAssert.AreEqual(Run(Qam, Good, 20), Run(Qam, Good, 20));

    [TestMethod]
    public void ABlockAllocatesNothing()
    {
        var link = new ModemLink(1);
        Assert.IsTrue(link.Send(Qam, Good).Delivered);
        long before = GC.GetAllocatedBytesForCurrentThread();
        link.Send(Qam, Good);
        Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [TestMethod]
    [DataRow(15, 5, 5, "puts 12 bits in a sample")]
    [DataRow(1, 1, 4, "leaves no payload")]
    [DataRow(0, 20, 5, "at least 1")]
    [DataRow(1000, 1000, int.MaxValue, "is longer than")]
    public void AFormatThatNoBlockHasIsRefused(int m, int n, int s, string cause)
    {
        var format = new BlockFormat(TagModulation.Qam16, CodeRate.Uncoded, m, n, s);
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => new ModemLink(1).Send(format, Good)).Message);
    }

    private static BlockChannel Channel(double hapDb, double directDb, double relayDb)
    {
        static Complex Path(double db, double phase) => Complex.FromPolarCoordinates(Math.Pow(10, db / 20), phase);
        return new BlockChannel(Path(hapDb, 1), Path(directDb, 2), Path(relayDb, 4));
    }

    private static List<BlockResult> Run(BlockFormat format, BlockChannel channel, int blocks)
    {
        var link = new ModemLink(1);
        return [.. Enumerable.Range(0, blocks).Select(_ => link.Send(format, channel))];
    }

    private static int Delivered(BlockFormat format, BlockChannel channel)
        => Run(format, channel, 200).Count(result => result.Delivered);
}
