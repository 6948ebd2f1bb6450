namespace RelayBc.Tests.Firmware;

/// <summary>The firmware with the modem in the loop. Every figure is in information bits that were decoded.</summary>
[TestClass]
public class ModemPlanningTests
{
    private static readonly ProfileDraft Modem = ProfileFile.Load("esp32-modem");

    [TestMethod]
    [DataRow("fading=none", 230)]
    [DataRow("fading=none protocol=1 solver=exact", 230)]
    [DataRow("fading=rician", 195)]
    [DataRow("fading=none tag-modulations=bpsk,qpsk", 136)]
    [DataRow("fading=rician tag-modulations=bpsk,qpsk protocol=2", 126)]
    [DataRow("fading=none tag-modulations=bpsk", 65)]
    [DataRow("fading=none tag-modulations=ook", 65)]
    [DataRow("fading=none hap-x=7", 80)]
    [DataRow("fading=none relay-mapping=dft", 175)]
    [DataRow("fading=none relay-max-qam=16", 175)]
    public void ItsSchedulesAreDecoded(string settings, double leastBits)
    {
        OnAir[] blocks = Play.Blocks(Modem.WithAll(settings), 5000);
        Assert.IsGreaterThan(leastBits, blocks[1000..].Average(block => block.BitsDelivered));
    }

    [TestMethod]
    [DataRow("solver=sca")]
    [DataRow("solver=exact fading=rayleigh")]
    [DataRow("hap-x=6 receiver-x=90")]
    [DataRow("gain-sd=2e-5 relay-max-qam=64")]
    [DataRow("relay-mapping=dft tag-modulations=ook,qam16")]
    public void RoundingToTheModemIsNearABruteForceSearch(string settings)
    {
        List<double> shares = ModemGrid.Shares(Modem.WithAll(settings), draws: 150);
        Assert.IsGreaterThan(50, shares.Count);
        Assert.IsInRange(0.97, 1, shares.Average());
    }
}
