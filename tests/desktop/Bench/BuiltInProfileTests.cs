using System.Text.RegularExpressions;
using RelayBc.Bench.Provisioning;

namespace RelayBc.Tests.Bench;

[TestClass]
public class BuiltInProfileTests : Scratch
{
    /// <summary>A source that names no shipped board is a user's own, and need only agree with its bytes.</summary>
    [TestMethod]
    public void TheCheckedInSourceIsCurrent()
    {
        string source = File.ReadAllText(Path.Combine(NanoProject.Root, "firmware/Boot/BuiltInProfile.cs"));
        Match board = Regex.Match(source, @"from boards/(.+)\.toml");
        byte[] bytes = board.Success ? BuiltInSource.EncodedBoard(board.Groups[1].Value) : BuiltInProfile.Bytes();
        Assert.AreEqual(BuiltInSource.Of(bytes), source.ReplaceLineEndings("\n"), "run `relaybc built-in` again");
    }

    [TestMethod]
    public void AUsersProfileIsWrittenWithItsValuesInWords()
    {
        Write("mine.toml", Succeed("boards esp32-qam"));
        Succeed("built-in --board @mine.toml --max-power 0.5W --average-power 0.1W --transmit false --out @Mine.cs");
        string source = Read("Mine.cs");
        Assert.MatchesRegex(@"(?s)of your own.* MaxWatts = 0\.5\n.* Transmits = False\n", source);
        Assert.IsLessThanOrEqualTo(120, source.Split('\n').Max(line => line.Length));

        string hex = string.Concat(Regex.Matches(source, "0x(..),").Select(match => match.Groups[1].Value));
        DeviceSettings settings = SettingsCodec.Decode(Convert.FromHexString(hex))!;
        Assert.AreEqual((0.5, 0.1, false), (settings.MaxWatts, settings.AverageWatts, settings.Transmits));
    }

    [TestMethod]
    public void BadInputIsNamedAndReplacesNothing()
    {
        Write("mine.toml", Succeed("boards esp32"));
        Refused("built-in --board paper-30w --out @mine.toml", "simulation only");
        Refused("built-in --board @mine.toml --out @mine.toml", "also an input");
        Assert.AreEqual(Succeed("built-in --board esp32"), Succeed("built-in --board @mine.toml"));
    }

    [TestMethod]
    [DataRow("solver=exact", "solver=sca", "")]
    [DataRow("max-power=2W average-power=2W", "solver=sca", "")]
    [DataRow("max-power=0.9W average-power=0.1W", "solver=sca", "power.max power.average")]
    [DataRow("power-levels=0.1W,0.5W", "solver=sca", "power.levels")]
    [DataRow("relay-backoff=9dB", "solver=sca", "power.relay_backoff")]
    [DataRow("transmit=false", "solver=sca", "air.transmit")]
    [DataRow("max-on-time=1s min-off-time=0.1s", "solver=sca", "air.max_on_time air.min_off_time")]
    [DataRow("max-on-time=2s", "max-on-time=1s", "")]
    [DataRow("duty-cycle=10%", "solver=sca", "air.duty_cycle")]
    [DataRow("duty-cycle=10%", "duty-cycle=10% duty-window=10s", "air.duty_window")]
    [DataRow("duty-cycle=10% transmit=false", "transmit=false", "")]
    public void StricterLimitsAreNamed(string stored, string builtIn, string keys)
        => Assert.AreEqual(keys, string.Join(' ', StricterLimits.Keys(Esp32With(stored), Esp32With(builtIn))));

    [TestMethod]
    public void ProvisionWarnsOfThem()
    {
        Outcome strict = Run("provision --port builtin --timeout 120s --board esp32 --duty-cycle 10%");
        Assert.AreEqual(0, strict.Code, strict.Error);
        Assert.MatchesRegex("stricter .* in air.duty_cycle.* 1 W.*relaybc built-in", strict.Error);
        Assert.AreEqual("", Run("provision --port builtin --timeout 120s --board esp32-exact").Error);
    }

    private static DeviceSettings Esp32With(string flags) => ProfileFile.Load("esp32").WithAll(flags).Build().Settings;
}
