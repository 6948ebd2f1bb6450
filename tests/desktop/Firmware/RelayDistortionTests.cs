namespace RelayBc.Tests.Firmware;

[TestClass]
public class RelayDistortionTests
{
    private const double UsualWatts = 1e-7;

    [TestMethod]
    public void AnOffsetThatBothHopsHaveIsNoDistortion()
    {
        var distortion = new RelayDistortion();
        distortion.Update(hapOffsetDb: 12, receiverOffsetDb: 12.5, UsualWatts);
        Assert.AreEqual((1, 0), (distortion.NoiseShare, distortion.PerWatt));
    }

    [TestMethod]
    public void TheRelaysOwnOffsetCapsItsSnrAndHoldsAtTheUsualLevel()
    {
        var distortion = new RelayDistortion();
        double Snr(double watts) => watts / UsualWatts / (distortion.NoiseShare + distortion.PerWatt * watts);
        distortion.Update(hapOffsetDb: 0, receiverOffsetDb: 20, UsualWatts);
        Assert.AreEqual(1, Snr(UsualWatts), 1e-9);
        Assert.IsInRange(1, 1.05, Snr(100 * UsualWatts));
        Assert.IsInRange(0.85, 1, Snr(0.1 * UsualWatts));

        // A receiver that is gone for a while must find its offset meaning the same.
        for (int retune = 0; retune < 100; retune++)
        {
            distortion.Update(hapOffsetDb: 0, receiverOffsetDb: 7, receivedWatts: 1e-20);
        }

        Assert.AreEqual(1, Snr(UsualWatts), 0.35);
    }
}
