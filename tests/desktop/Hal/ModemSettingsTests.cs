using RelayBc.Core.Coding;

namespace RelayBc.Tests.Hal;

[TestClass]
public class ModemSettingsTests
{
    [TestMethod]
    public void AModemIsStoredInFormat3AndNothingElseIs()
    {
        DeviceSettings settings = BuiltIn();
        Assert.AreEqual(2, SettingsCodec.Encode(settings)[2]);

        settings.Modulations = Mcs.FlagOf(TagModulation.Ook) + Mcs.FlagOf(TagModulation.Qam16);
        settings.RelayMapping = MappingKind.Layered;
        settings.RelayMaxPoints = 64;
        byte[] bytes = SettingsCodec.Encode(settings);
        DeviceSettings read = SettingsCodec.Decode(bytes)!;
        Assert.AreEqual(3, bytes[2]);
        Assert.AreEqual((18, MappingKind.Layered, 64), (read.Modulations, read.RelayMapping, read.RelayMaxPoints));
        Assert.AreEqual(settings.LifetimeBlocks, read.LifetimeBlocks);
    }

    [TestMethod]
    public void AModemNeedsWholeSymbolsInASubframe()
    {
        DeviceSettings settings = BuiltIn();
        settings.Subframes = 30;
        Assert.IsNull(SettingsRules.FindProblem(settings));
        settings.Modulations = Mcs.FlagOf(TagModulation.Bpsk);
        Assert.AreEqual("link.subframes", SettingsRules.FindProblem(settings)?.Key);
    }

    private static DeviceSettings BuiltIn() => ProfileFile.Load("esp32").Build().Settings;
}
