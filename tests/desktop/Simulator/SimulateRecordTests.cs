namespace RelayBc.Tests.Simulator;

[TestClass]
public class SimulateRecordTests : Scratch
{
    private const string Simulate = "simulate --board esp32-modem --solver exact --blocks 60 --fading none";

    [TestMethod]
    public void DecodeFindsEveryBlockThatWasOnAir()
    {
        Assert.AreEqual(Succeed(Simulate), Succeed($"{Simulate} --log @log.csv --record @run"));
        var onAir = Rows(Read("log.csv")).FindAll(row => row["m"] != "0");
        var decoded = Rows(Succeed("decode @run.sigmf-meta --format csv"));
        Assert.IsNotEmpty(onAir);
        CollectionAssert.AreEqual(onAir.ConvertAll(row => row["block"]), decoded.ConvertAll(row => row["block"]));
        Assert.AreEqual(
            onAir.Count(row => row["bits_delivered"] != "0"), decoded.Count(row => row["status"] == "decoded"), 2.0);
    }

    [TestMethod]
    public void AProfileWithoutAModemHasNothingToRecord()
        => Refused("simulate --board esp32 --record @run", "--record", "esp32-modem");
}
