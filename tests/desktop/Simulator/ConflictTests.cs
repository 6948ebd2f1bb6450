namespace RelayBc.Tests.Simulator;

/// <summary>A profile that can never serve a tag opens, with a warning that names its keys.</summary>
[TestClass]
public class ConflictTests : Scratch
{
    private const string Warning = "can never serve a tag";
    private const string Simulate = "simulate --board esp32 --solver exact --fading none --blocks 400 --log @l.csv";

    [TestMethod]
    [DataRow("--min-power 10mW --power-step 30dB --average-power 1mW", "power.step power.min power.average")]
    [DataRow("--duty-cycle 1% --wake-time 1ms", "air.duty_cycle tag.wake_time")]
    [DataRow("--max-on-time 30ms --cold-start 50ms", "air.max_on_time tag.cold_start")]
    [DataRow("--tag-modulations bpsk --bandwidth 1kHz --subframes 10", "link.block modem.tag_modulations")]
    [DataRow("--tag-modulations ook,qam16 --beta-states 0.6,0.8", "tag.beta_states modem.tag_modulations")]
    [DataRow("--tag-rates 0.01,0dB --bandwidth 2kHz", "link.bandwidth tag.rates")]
    [DataRow("--circuit-power 0.5W", "tag.circuit power.max")]
    [DataRow("--link-latency 50ms --lifetime-blocks 4", "scenario.link_latency controller.lifetime_blocks")]
    public void TheKeysAreNamedAndNothingIsDelivered(string flags, string keys)
    {
        Outcome outcome = Run($"{Simulate} {flags}");
        Assert.AreEqual(0, outcome.Code, outcome.Error);
        string warning = outcome.Error.Split('\n').Single(line => line.Contains(Warning));
        Array.ForEach(keys.Split(' '), key => Assert.Contains(key, warning));
        Assert.IsTrue(Rows(Read("l.csv")).TrueForAll(row => row["bits_delivered"] == "0"));
    }

    [TestMethod]
    [DataRow("--duty-cycle 1%")]
    [DataRow("--duty-cycle 2% --wake-time 1ms")]
    [DataRow("--max-on-time 60ms --cold-start 50ms")]
    [DataRow("--tag-modulations ook,bpsk --beta-states 0.6,0.8")]
    [DataRow("--transmit false")]
    public void AProfileThatCanServeGetsNoWarning(string flags)
        => Assert.DoesNotContain(Warning, Run($"{Simulate} {flags}").Error);

    [TestMethod]
    [DataRow("sweep --vary hap-x=3,4 --blocks 10 --out @out")]
    [DataRow("provision --port builtin")]
    [DataRow("radio --port builtin --blocks 2")]
    [DataRow("device --port @no-such-port")]
    public void EveryCommandWithALinkWarns(string command)
        => Assert.Contains(Warning, Run($"{command} --board esp32 --duty-cycle 1% --wake-time 1ms").Error);
}
