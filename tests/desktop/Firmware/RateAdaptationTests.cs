using RadioOutcome = RelayBc.Hal.Protocol.Outcome;

namespace RelayBc.Tests.Firmware;

/// <summary>Link adaptation alone, on two hops that each need a margin, and that both bind every block.</summary>
[TestClass]
public class RateAdaptationTests
{
    [TestMethod]
    [DataRow(0, 0, 0.0)]
    [DataRow(0, 0, 0.3)]
    [DataRow(0, 0, 0.85)]
    [DataRow(0, 14, 0.0)]
    [DataRow(9, 1, 0.3)]
    [DataRow(6, 6, 0.7)]
    public void EachHopGetsTheMarginThatItNeedsWhateverTheFloor(double hapDb, double receiverDb, double floor)
    {
        var link = new TwoHops { HapNeedsDb = hapDb, ReceiverNeedsDb = receiverDb, Floor = floor };
        link.Run(10_000);
        Assert.IsGreaterThan(0.85 * (1 - floor), link.Run(10_000));
        Assert.AreEqual(floor, link.Rate.Retries.Floor.LostShare, 0.1);
    }

    [TestMethod]
    public void AnOffsetDoesNotWindUpWhileNothingCanHelp()
    {
        var link = new TwoHops();
        link.Run(2000);
        link.Floor = 1;
        link.Run(300);
        Assert.IsTrue(link.Rate.Retries.IsFailing);

        link.Floor = 0;
        Assert.IsGreaterThan(0.9, link.Run(100));
        Assert.IsFalse(link.Rate.Retries.IsFailing);
        Assert.AreEqual(0, link.Rate.Hap.Db, 1);
        Assert.AreEqual(0, link.Rate.Receiver.Db, 1);
    }

    [TestMethod]
    public void AnOldLinkFollowsAChangeBothWays()
    {
        var link = new TwoHops();
        link.Run(20_000);
        link.ReceiverNeedsDb = 10;
        link.Run(300);
        Assert.IsGreaterThan(0.85, link.Run(1000));

        link.ReceiverNeedsDb = 0;
        link.Run(10_000);
        Assert.IsGreaterThan(0.92, link.Run(1000));
    }

    [TestMethod]
    public void EverLongerBurstsLeaveTheFloorFinite()
    {
        var floor = new ErrorFloor();
        for (int burst = 0; burst < 300; burst++)
        {
            for (int loss = 0; loss < 20 * burst; loss++)
            {
                floor.NoteLoss();
            }

            floor.NoteAck(isTypical: true);
            floor.Retune(ceiling: 0.5);
            Assert.IsInRange(0, 10_000, floor.LongestBurst);
        }
    }

    [TestMethod]
    public void AMarginSurvivesItsPacking()
    {
        long packed = Schedule.MaxPayloadBits
            + Transmission.Pack(-3.21, Transmission.HapShift)
            + Transmission.Pack(1e30, Transmission.ReceiverShift)
            + Transmission.Pack(double.NegativeInfinity, Transmission.EnergyShift);
        Assert.AreEqual(Schedule.MaxPayloadBits, packed & Transmission.PayloadMask);
        Assert.AreEqual(-3.21, Transmission.MarginDb(packed, Transmission.HapShift), 1 / 64.0);
        Assert.AreEqual(112, Transmission.MarginDb(packed, Transmission.ReceiverShift), 0.1);
        Assert.AreEqual(-16, Transmission.MarginDb(packed, Transmission.EnergyShift), 0.1);
        Assert.AreEqual(0, packed & (Transmission.RateRetry | Transmission.EnergyRetry));
    }

    private sealed class TwoHops
    {
        private const double CostPerDb = 0.04;

        private readonly Random _random = new(1);
        private readonly ErrorCurveFit _fit = new();

        public RateAdaptation Rate { get; } = new();

        public double HapNeedsDb { get; set; }

        public double ReceiverNeedsDb { get; set; }

        public double Floor { get; set; }

        /// <summary>Returns the bits a block, as a share of those with just the margins needed and no floor.</summary>
        public double Run(int blocks)
        {
            double bits = 0;
            for (int block = 0; block < blocks; block++)
            {
                bits += Send();
                if (block % 8 == 0)
                {
                    Retune();
                }
            }

            return bits / blocks;
        }

        private double Send()
        {
            double extraDb = Rate.Retries.ExtraDb;
            double hapDb = Rate.Hap.SentDb + extraDb;
            double receiverDb = Rate.Receiver.SentDb + extraDb;
            bool arrives = hapDb >= HapNeedsDb && receiverDb >= ReceiverNeedsDb && _random.NextDouble() >= Floor;
            long transmission = Transmission.Pack(hapDb, Transmission.HapShift)
                + Transmission.Pack(receiverDb, Transmission.ReceiverShift)
                + (extraDb > 0 ? Transmission.RateRetry : 0);
            Rate.Note(transmission, arrives ? RadioOutcome.Delivered : RadioOutcome.Lost);
            double spareDb = 0.5 * (hapDb - HapNeedsDb + receiverDb - ReceiverNeedsDb);
            return arrives ? Math.Exp(-CostPerDb * spareDb) : 0;
        }

        private void Retune()
        {
            Rate.Retune(deviationDb: 0.1, CostPerDb);
            if (Rate.BeginFit(_fit) is { } hop)
            {
                Assert.IsTrue(Enumerable.Range(0, 60).Any(_ => _fit.Advance()));
                hop.Adopt(_fit);
                Rate.FollowTrials();
            }
        }
    }
}
