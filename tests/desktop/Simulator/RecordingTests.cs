using System.Numerics;
using System.Text.Json.Nodes;
using RelayBc.Tests.Docs;

namespace RelayBc.Tests.Simulator;

[TestClass]
public sealed class RecordingTests : Scratch
{
    private const string Page = "docs/air-interface.md";
    private const int CarrierPhaseLength = 8 + 15;

    private static string Example => Manual.Section(Page, "A worked example");

    private static string ExampleMeta => Manual.Blocks(Manual.Text(Page), "json").Single();

    [TestMethod]
    public void TheWorkedExampleIsWhatItsCommandWrites()
    {
        JsonNode vector = ExampleVector();
        string[][] stages = [.. Example.Split('\n').Select(Manual.Quoted).Where(cells => cells is [[_, ..], _])];
        Assert.HasCount(5, stages);
        Array.ForEach(stages, stage => Assert.AreEqual(stage[1], (string?)vector[stage[0]]));
        Assert.AreEqual(0, (Samples(vector, "relay_samples")[0] * Math.Sqrt(10) - new Complex(-1, -3)).Magnitude, 1e-8);
    }

    [TestMethod]
    public void VectorsCoverEveryFormatAndSayWhichCannotBe()
    {
        Succeed("vectors --out @all.json");
        Assert.HasCount(4 * 7 * 2, JsonNode.Parse(Read("all.json"))!.AsArray());
        Assert.Contains("7 of the 56 formats are left out", Run("vectors --split 14 --out @some.json").Error);
        Refused("vectors --split 14 --modulation qam16 --relay-mapping layered --out @no", "12 bits in a sample");
        Refused("vectors --code-rate 4/5 --out @no", "--code-rate", "7/8");
        Refused("vectors --payload 1 --out @no", "--payload", "--code-rate");
        Refused("vectors --modulation ook --code-rate 1/3 --payload 101 --out @no", "3 bits", "has 5");
        Assert.IsFalse(File.Exists(PathOf("no")));
    }

    [TestMethod]
    public void ARecordingDecodesAsItsRunDid()
    {
        Succeed("record --snr-sd 0dB --snr-rd 12dB --blocks 112 --out @run");
        JsonArray sent = JsonNode.Parse(Read("run.sigmf-meta"))!["annotations"]!.AsArray();
        var decoded = Rows(Succeed("decode @run.sigmf-data --format csv"));
        bool[] delivered = [.. sent.Select(block => (bool)block!["relaybc:delivered"]!)];
        bool[] recovered = [.. sent.Zip(decoded, (block, row) => row["payload"] == (string?)block!["relaybc:payload"])];
        Assert.IsTrue(delivered.Count(yes => yes) is > 40 and < 100);

        // The decoder has to estimate the noise, which the run's receiver knew.
        Assert.IsLessThan(6, delivered.Zip(recovered).Count(pair => pair.First != pair.Second));
    }

    [TestMethod]
    [DataRow("cf32_le", 1e-9)]
    [DataRow("cf64_le", 1e30)]
    [DataRow("ci16_le", 9000.0)]
    [DataRow("ci8", 90.0)]
    [DataRow("cu8", 90.0)]
    public void ATransmitterWithNoNoiseDecodesAtAnyGainAndPhase(string type, double scale)
    {
        Complex GainAt(int index) => Complex.FromPolarCoordinates(scale, index < CarrierPhaseLength ? 2 : -1);
        WriteRecording(ExampleSamples().Select((sample, index) => GainAt(index) * sample), type);
        var row = Decode();
        Assert.AreEqual(("decoded", "101100"), (row["status"], row["payload"]));
        Assert.IsGreaterThan(35, Math.Min(double.Parse(row["tag_mer_db"]), double.Parse(row["relay_mer_db"])));
    }

    [TestMethod]
    public void AWrongRelayShowsInItsMerThoughTheTagCarriesTheBlock()
    {
        WriteRecording(ExampleSamples().Select((x, index) => index < CarrierPhaseLength ? x : Complex.Conjugate(x)));
        var row = Decode();
        Assert.AreEqual("decoded", row["status"]);
        Assert.IsLessThan(10, double.Parse(row["relay_mer_db"]));
        Assert.IsGreaterThan(100, double.Parse(row["relay_pilot_db"]));
    }

    [TestMethod]
    public void ARelayAloneDecodesAndSilenceDoesNot()
    {
        WriteRecording(ExampleSamples().Select((x, index) => index < CarrierPhaseLength ? 0 : x));
        Assert.AreEqual(("decoded", ""), (Decode()["status"], Decode()["tag_mer_db"]));
        WriteRecording(ExampleSamples().Select(_ => Complex.Zero));
        Assert.AreEqual("crc-failed", (string?)JsonNode.Parse(Succeed("decode @mine --format json"))![0]!["status"]);
    }

    [TestMethod]
    [DataRow("101100", "001100", "wrong-payload")]
    [DataRow("\"relaybc:payload\": \"101100\"", "\"relaybc:probe\": true", "probe")]
    [DataRow("\"relaybc:mapping\": \"layered\"", "\"relaybc:relay\": false", "decoded")]
    [DataRow("\"annotations\": [", "\"annotations\": [{ \"core:sample_start\": 0 }, ", "decoded")]
    public void AnAnnotationSetsWhatIsExpected(string old, string replacement, string status)
    {
        WriteRecording(ExampleSamples());
        Write("mine.sigmf-meta", ExampleMeta.Replace(old, replacement));
        Assert.AreEqual(status, Decode()["status"]);
    }

    [TestMethod]
    [DataRow("\"global\":", "\"global\"", "line 2")]
    [DataRow("\"global\"", "\"globe\"", "global is missing")]
    [DataRow("cf32_le", "rf32_le", "core:datatype: 'rf32_le' is not one of")]
    [DataRow("\"core:version\"", "\"core:num_channels\": 2, \"core:version\"", "only one channel")]
    [DataRow("\"core:sample_start\": 0 }", "\"core:header_bytes\": 44 }", "captures[0], core:header_bytes")]
    [DataRow("relaybc:", "mine:", "no annotation has")]
    [DataRow("\"annotations\": [", "\"annotations\": [7, ", "annotations[0]: is not an object")]
    [DataRow("qpsk", "8psk", "annotations[0], relaybc:modulation: '8psk'")]
    [DataRow("\"3/4\"", "0.75", "relaybc:code_rate: '0.75' is not one of")]
    [DataRow("\"relaybc:s\": 3", "\"relaybc:s\": 2.5", "not a whole number")]
    [DataRow("\"relaybc:s\": 3", "\"relaybc:s\": 1", "leaves no payload")]
    [DataRow("\"relaybc:s\": 3", "\"relaybc:s\": 3, \"relaybc:relay\": 0", "neither true nor false")]
    [DataRow("101100", "10110x", "character 6")]
    [DataRow("101100", "\\ud800", "is not text")]
    [DataRow("\"core:sample_start\": 0,", "\"core:sample_start\": 1,", "needs 41 samples")]
    [DataRow("\"core:sample_start\": 0,", "\"core:sample_start\": 0, \"core:sample_count\": 24,", "phase has 23")]
    public void BadMetadataIsRefusedWithItsPlace(string old, string replacement, string mention)
    {
        WriteRecording(ExampleSamples());
        Write("mine.sigmf-meta", ExampleMeta.Replace(old, replacement));
        Refused("decode @mine", "mine.sigmf-meta", mention);
    }

    [TestMethod]
    public void MissingFilesAndBadSamplesAreRefused()
    {
        Refused("decode @mine", "mine.sigmf-meta: no such file");
        Write("mine.sigmf-meta", ExampleMeta);
        Refused("decode @mine", "mine.sigmf-data: no such file");
        WriteRecording(ExampleSamples().Select((sample, index) => index == 9 ? double.NaN : sample));
        Refused("decode @mine", "sample 9", "not a finite number");
        Write("mine.sigmf", "");
        Refused("decode @mine.sigmf", "unpack it");
    }

    private static Complex[] Samples(JsonNode vector, string stage)
        => [.. vector[stage]!.AsArray().Select(pair => new Complex((double)pair![0]!, (double)pair[1]!))];

    private Dictionary<string, string> Decode() => Rows(Succeed("decode @mine --format csv")).Single();

    private JsonNode ExampleVector()
    {
        Succeed($"{Manual.Blocks(Example, "sh").Single()["relaybc ".Length..].Trim()} --out @example.json");
        return JsonNode.Parse(Read("example.json"))!.AsArray().Single()!;
    }

    private IEnumerable<Complex> ExampleSamples()
    {
        JsonNode vector = ExampleVector();
        string[] stages = ["tag_pilot", "tag_symbols", "relay_pilot", "relay_samples"];
        return stages.SelectMany(stage => Samples(vector, stage));
    }

    private void WriteRecording(IEnumerable<Complex> samples, string type = "cf32_le")
    {
        byte[] Bytes(double part) => type switch
        {
            "cf32_le" => BitConverter.GetBytes((float)part),
            "cf64_le" => BitConverter.GetBytes(part),
            "ci16_le" => BitConverter.GetBytes((short)Math.Round(part)),
            "ci8" => [(byte)(sbyte)Math.Round(part)],
            _ => [(byte)Math.Round(part + 127.5)],
        };
        Write("mine.sigmf-meta", ExampleMeta.Replace("cf32_le", type));
        IEnumerable<double> parts = samples.SelectMany(sample => new[] { sample.Real, sample.Imaginary });
        File.WriteAllBytes(PathOf("mine.sigmf-data"), [.. parts.SelectMany(Bytes)]);
    }
}
