namespace RelayBc.Tests.Bench;

[TestClass]
public class BuiltInDeviceTests : Scratch
{
    private const string Patient = "--timeout 120s";

    [TestMethod]
    public void TheRadioPlaysADeviceThatHoldsItsProfile()
    {
        Outcome played = Run($"radio --port builtin {Patient} --board esp32-exact --tags 2 --blocks 20");
        Assert.AreEqual(0, played.Code, played.Error);
        Assert.DoesNotContain("warning", played.Error);
        Assert.MatchesRegex(@"(?s)blocks played +20\s.*limits broken +0\s.*solver +exact", played.Out);
    }

    [TestMethod]
    public void ItAnswersAReport()
    {
        Profile profile = ProfileFile.Load("paper-20w").With("tags", 3).Build();
        using var line = new SerialLine("builtin", BuiltInDevice.Start("builtin", profile));
        byte[] schedule = new DeviceClient(line, TimeSpan.FromMinutes(2), default).Exchange(
            DeviceTests.ProtocolTests.Bytes(DeviceTests.ProtocolTests.Report2Example),
            frame => frame[1] == (byte)FrameType.Schedule2);
        Assert.AreEqual((1000, 20_000_000), (Wire.Get16(schedule, 2), Wire.Get32(schedule, 6)));
    }

    [TestMethod]
    public void AFolderCarriesItsSettingsFromOneCommandToTheNext()
    {
        string port = $"--port builtin:{PathOf("flash")} {Patient}";
        Assert.Contains("read it back the same", Succeed($"provision {port} --board esp32-exact"));
        Assert.Contains("does not hold the settings", Run($"radio {port} --board esp32 --blocks 1").Error);
        Assert.MatchesRegex("solver +exact", Succeed($"status {port}"));
        Assert.MatchesRegex("solver +sca", Succeed($"status --port builtin {Patient}"));
    }

    [TestMethod]
    public void BadInputIsNamed()
    {
        Refused("status --port builtin:", "--port", "cannot be the folder");
        Refused("device --port builtin", "radio --port builtin");
    }
}
