using System.Text;

namespace RelayBc.Tests.Inputs;

[TestClass]
public class ProfileTests : Scratch
{
    private const string Linear = "model = \"linear\"\nefficiency = 0.35";

    private static readonly string Esp32 = ProfileFile.BuiltInText("esp32")!.ReplaceLineEndings("\n");

    [TestMethod]
    [DataRow("average =", "avarage =", "unknown key")]
    [DataRow("max = \"1 W\"", "max = \"-1 W\"", "power.max")]
    [DataRow("max = \"1 W\"", "max = nan", "power.max")]
    [DataRow("max = \"1 W\"", "max = 1 W", "TOML")]
    [DataRow("min = \"0 dBm\"", "min = \"2 W\"", "power.min")]
    [DataRow("circuit = \"10 uW\"", "circuit = \"10 \uFFFDW\"", "UTF-8")]
    [DataRow("tags = 1", "tags = 9", "controller.tags")]
    [DataRow("format_version = 2", "format_version = 3", "reads formats 1 to 2")]
    [DataRow("ESP32_PSRAM_REV3", "ESP32_C3", "an ESP32 or an ESP32-S3")]
    [DataRow("ESP32_PSRAM_REV3", "ESP32_S2", "an ESP32 or an ESP32-S3")]
    [DataRow("ESP32_PSRAM_REV3", "ST_STM32F769I_DISCOVERY", "an ESP32 or an ESP32-S3")]
    [DataRow("tx_pin = 18", "tx_pin = 16", "PSRAM")]
    [DataRow("tx_pin = 18", "tx_pin = 4", "rx_pin")]
    [DataRow("baud = 921600", "baud = 9600", "at least 96000")]
    [DataRow("beta_states = [", "beta_states = [1.5, ", "tag.beta_states")]
    [DataRow("beta_states = [", "beta_states = [0, 1] #", "reflects and harvests")]
    [DataRow("efficiency = 0.35", "efficiency = 1.1", "more than it receives")]
    [DataRow(
        Linear,
        "points = [[\"1 uW\", \"2 uW\"], [\"1 mW\", \"0.5 mW\"]]\nmodel = \"table\"",
        "more than it receives")]
    [DataRow(
        Linear,
        "saturation = \"24 mW\"\nsteepness_per_watt = 1500\nmidpoint = \"1.4 mW\"\nmodel = \"logistic\"",
        "more than it receives")]
    [DataRow("sensitivity =", "midpoint =", "linear harvester")]
    public void AMistakeIsNamedWithItsLine(string good, string bad, string cause)
    {
        Write("board.toml", Esp32.Replace(good, bad));
        int line = Esp32[..Esp32.IndexOf(good, StringComparison.Ordinal)].Count(c => c == '\n') + 1;
        Refused("simulate --board @board.toml", $"board.toml, line {line}", cause);
    }

    [TestMethod]
    [DataRow("ESP32_REV3", true)]
    [DataRow("ESP32_S3_QUAD", true)]
    [DataRow("ESP32_PICO", false)]
    [DataRow("ESP32_OLIMEX_WROVER", false)]
    public void Gpio16IsFreeUnlessTheModulesMemoryTakesIt(string target, bool free)
    {
        string text = Esp32.Replace("ESP32_PSRAM_REV3", "ESP32_REV3").Replace("tx_pin = 18", "tx_pin = 16");
        DeviceSettings settings = ProfileFile.Parse(text, "board").Build().Settings;
        Assert.AreEqual(free, Wiring.FindProblem(target, settings) == null);
    }

    [TestMethod]
    [DataRow(1, "", 10, 1)]
    [DataRow(2, "", 64, 2)]
    [DataRow(1, "lifetime_blocks = 7", 7, 2)]
    [DataRow(2, "lifetime_blocks = 10", 10, 1)]
    public void AFormat1ProfileKeepsTwoCoherenceBlocksOfLifetime(int format, string key, int lifetime, int storedFormat)
    {
        string text = System.Text.RegularExpressions.Regex.Replace(Esp32, "lifetime_blocks.*", key)
            .Replace("format_version = 2", $"format_version = {format}");
        Profile profile = ProfileFile.Parse(text, "board").With("coherence-blocks", 5).Build();
        byte[] stored = SettingsCodec.Encode(profile.Settings);
        Assert.AreEqual((lifetime, storedFormat), (SettingsCodec.Decode(stored)!.LifetimeBlocks, stored[2]));
    }

    [TestMethod]
    public void AMissingLimitIsNeverAssumed()
    {
        Write("board.toml", Esp32.Replace("max = \"1 W\"", ""));
        Refused("simulate --board @board.toml", "power.max is missing");
    }

    [TestMethod]
    [DataRow("model = \"table\"\n"
        + "points = [[\"-20 dBm\", \"1 uW\"], [\"-10 dBm\", \"40 uW\"], [\"0 dBm\", \"500 uW\"]]")]
    [DataRow("model = \"logistic\"\nsaturation = \"200 uW\"\nsteepness_per_watt = 8000\nmidpoint = \"150 uW\"")]
    public void ANonLinearHarvesterDelivers(string harvester)
    {
        Profile profile = ProfileFile.Parse(Esp32.Replace(Linear, harvester), "board").With("fading", "none").Build();
        var (world, run) = Simulation.Of(profile, 3000, seed: 1);
        Assert.IsInRange(0.95, 1, run.Tally.BitsDelivered / world.BestBits);

        // The energy margin is learnt by trying it, which costs a few.
        Assert.IsLessThanOrEqualTo(6, run.Tally.BrownOuts);
    }

    [TestMethod]
    public void AProfileCanPointAtAMeasuredCurveBesideIt()
    {
        File.Copy(Path.Combine(NanoProject.Root, "tests/inputs/harvester.csv"), PathOf("curve.csv"));
        Write("board.toml", Esp32.Replace(Linear, "curve = \"curve.csv\""));
        Assert.IsInRange(-14.385, -14.3, Unit.ToDb(ProfileFile.Load(PathOf("board.toml")).Build().TagInputWatts) + 30);
        Assert.MatchesRegex("Fitted curve.csv: .*%", Run("simulate --board @board.toml --blocks 10").Error);
        Assert.AreEqual(0, Run("simulate --board esp32 --harvester-curve @curve.csv --blocks 10").Code);
        Refused("simulate --board @board.toml --log @curve.csv", "input");

        Write("board.toml", Esp32.Replace("model = \"linear\"", "curve = \"curve.csv\""));
        Refused("simulate --board @board.toml", "harvester.efficiency does not belong");
    }

    [TestMethod]
    public void PlacingTagsSaysHowManyThereAre()
    {
        const string three = "simulate --board esp32 --solver exact --blocks 300 --tag-positions 0,0,1,0,0,1";
        Assert.MatchesRegex(@"exact +[0-9.]+ +[0-9.]+ [0-9.]+ [0-9.]+\r?\n", Succeed(three));
        Assert.DoesNotContain("Sharing", Succeed($"{three} --tags 1"));
        Refused($"{three}{string.Concat(Enumerable.Repeat(",1,1", 6))}", "--tag-positions", "1 to 8");
    }

    [TestMethod]
    public void AProfileAsPeopleSaveItIsTheSameProfile()
    {
        string doubleSpaced = Esp32.Replace("\n", "\r\n\r\n");
        string tabbed = Esp32.Replace(" = ", "\t=\t");
        string capitalised = Esp32.Replace("[power]", "[Power]").Replace("solver = \"sca\"", "Solver = \"SCA\"");
        foreach (string text in new[] { doubleSpaced, tabbed, capitalised })
        {
            foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode })
            {
                File.WriteAllText(PathOf("board.toml"), text, encoding);
                DeviceSettings settings = ProfileFile.Load(PathOf("board.toml")).Build().Settings;
                CollectionAssert.AreEqual(BuiltInProfile.Bytes(), SettingsCodec.Encode(settings));
            }
        }
    }

    [TestMethod]
    public void EveryBoardIsListedAndPrinted()
    {
        string[] boards = [.. Directory.GetFiles(Path.Combine(NanoProject.Root, "boards"), "*.toml")];
        string list = Succeed("boards");
        Assert.IsNotEmpty(boards);
        foreach (string board in boards)
        {
            Assert.Contains(Path.GetFileNameWithoutExtension(board), list);
            Assert.AreEqual(File.ReadAllText(board), Succeed($"boards {Path.GetFileNameWithoutExtension(board)}"));
        }
    }
}
