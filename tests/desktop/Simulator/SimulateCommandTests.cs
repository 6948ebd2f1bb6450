using System.Text.Json;
using RelayBc.Tests.SharedCore;

namespace RelayBc.Tests.Simulator;

[TestClass]
public class SimulateCommandTests : Scratch
{
    private const string Trace = "time_s,gain_sd_db,gain_sr_db,gain_rd_db\n"
        + "0,-60,-39.2,-51.7\n0.07,-60,-70,-51.7\n0.105,-61,-38,-50\n0.2,-61,-38,-50\n";

    [TestMethod]
    public void WithNoFlagsItComparesBothSolversWithTheBaselines()
    {
        string output = Succeed("simulate");
        double Bits(string row)
        {
            string line = output.Split('\n').Single(line => line.Contains(row));
            return double.Parse(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[^3]);
        }

        string[] rows = ["best possible", "firmware, exact", "firmware, sca", "equal split", "backscatter only"];
        double[] ranked = [.. rows.Select(Bits)];
        CollectionAssert.AreEqual(ranked.OrderDescending().ToArray(), ranked);
        Assert.AreEqual(output, Succeed("simulate --seed 1"));
        Assert.AreNotEqual(output.Split('\n')[4], Succeed("simulate --seed 2").Split('\n')[4]);
    }

    [TestMethod]
    public void JsonIsAllOfTheOutputAndAgreesWithTheLog()
    {
        Write("trace.csv", Trace);
        string output = Succeed("simulate --trace @trace.csv --log @log.csv --format json");
        JsonElement json = JsonDocument.Parse(output).RootElement;
        var log = Rows(Read("log.csv"));
        double Sum(string column) => log.Sum(row => double.Parse(row[column]));
        JsonElement[] runs = [.. json.GetProperty("runs").EnumerateArray()];
        Assert.AreEqual("sca exact", string.Join(' ', runs.Select(run => run.GetProperty("name"))));
        Assert.AreEqual(log.Count, json.GetProperty("blocks").GetInt32());
        Assert.AreEqual(Sum("bits_delivered"), runs[0].GetProperty("bits_delivered").GetDouble());
        double share = runs[0].GetProperty("share_of_best").GetDouble();
        Assert.AreEqual(Sum("bits_delivered") / Sum("best_bits"), share, 1e-5);
        Assert.Contains("\"share_of_best\": null", Succeed("simulate --gain-sr 0 --blocks 5 --format json"));
    }

    [TestMethod]
    public void ARowHoldsUntilTheNextAndAScheduleFollowsItsReport()
    {
        Write("trace.csv", Trace);
        Succeed("simulate --solver exact --trace @trace.csv --log @log.csv");
        var log = Rows(Read("log.csv"));
        string[] gains =
            [.. Enumerable.Repeat("-39.2", 7), .. Enumerable.Repeat("-70", 4), .. Enumerable.Repeat("-38", 10)];
        CollectionAssert.AreEqual(gains, log.ConvertAll(row => row["gain_sr_db"]));

        // Silent, probe, a brown-out, or delivered. Four missed pilots are no proof of a dark tag.
        static char Kind(Dictionary<string, string> row)
            => row["m"] == "0" ? 's' : row["bits_sent"] == "0" ? 'p' : row["bits_delivered"] == "0" ? 'b' : 'd';
        Assert.AreEqual("spdddddbbbbdddddddddd", string.Concat(log.Select(Kind)));
    }

    [TestMethod]
    public void TheWorldDeliversExactlyWhatTheTrueChannelCarries()
    {
        Succeed("simulate --solver exact --adaptive false --estimate-error-db 1 --blocks 3000 --log @log.csv");
        var awake = Rows(Read("log.csv")).Where(row => row["tag_awake"] == "1" && row["bits_sent"] != "0").ToList();
        foreach (var row in awake)
        {
            double At(string column) => double.Parse(row[column]);
            var plan = new Allocation();
            plan.Set((int)At("m"), (int)At("n"), At("p0_w"), At("p1_w"), At("beta"));
            double Gain(string link) => Unit.FromDb(At($"gain_{link}_db"));
            var truth = new BruteForce(20, 0.01, 1e4, 1e-9, 0.5, 1.9999e-4, 20, 30, Gain("sd"), Gain("sr"), Gain("rd"));
            double spare = truth.BitsOf(plan) - At("bits_sent");
            Assert.IsTrue(Math.Abs(spare) < 0.01 || At("bits_delivered") == (spare > 0 ? At("bits_sent") : 0));
        }

        Assert.IsInRange(100, awake.Count - 100, awake.Count(row => row["bits_delivered"] == "0"));
    }

    [TestMethod]
    [DataRow("rayleigh", 1.0)]
    [DataRow("rician", 21.0 / 121)]
    public void FadingHasUnitMeanAndTheRightSpreadAndMemory(string fading, double variance)
    {
        ProfileDraft draft = ProfileFile.Load("paper-30w").With("gain-rd", 1).With("fading", fading);
        var channel = new FadingChannel(draft.With("coherence-time", "10ms").Build(), seed: 1);
        double[] gains = [.. Enumerable.Range(0, 200_000).Select(_ => channel.Next()[0].Rd)];
        Assert.AreEqual(1, gains.Average(), 0.01);
        Assert.AreEqual(variance, gains.Average(gain => (gain - 1) * (gain - 1)), 0.03 * variance);

        // At a correlation of ½ the power's is ¼ for the scattered part, and ½ for its beat with the steady part.
        double covariance = gains.Zip(gains.Skip(1)).Average(pair => (pair.First - 1) * (pair.Second - 1));
        Assert.AreEqual(fading == "rayleigh" ? 0.25 : 10.25 / 121, covariance, 0.03 * variance);
    }

    [TestMethod]
    [DataRow("one-way", 4)]
    [DataRow("round-trip", 2)]
    public void AnRssiLogVariesOneLinkAboutItsPathLoss(string path, double swing)
    {
        Write("rssi.csv", "Note;Stamp;RSSI\nx;5000;-54\ny;5030;-46\n");
        const string Columns = "--time-column stamp --time-unit ms --rssi-column rssi";
        string link = $"--rssi-path {path} --rssi-link rd --gain-rd -50dB";
        string output = Succeed($"simulate --trace @rssi.csv {Columns} {link} --log @log.csv");
        Assert.Contains("measured fading mapped onto modelled links", output);
        double[] gains = [.. Rows(Read("log.csv")).Select(row => double.Parse(row["gain_rd_db"]))];
        CollectionAssert.AreEqual(new[] { -50 - swing, -50 - swing, -50 - swing, -50 + swing }, gains);
    }

    [TestMethod]
    [DataRow("0.2,", "-50,", "", "backwards")]
    [DataRow("-70", "70", "", "row 3, column gain_sr_db")]
    [DataRow("0.2,", "1e15,", "", "--time-unit")]
    [DataRow("time_s", "t", " --time-column t", "--time-unit")]
    [DataRow("-70", "-70", " --rssi-column gain_sr_db", "--rssi-path")]
    [DataRow("-70", "-70", " --fading rayleigh", "--fading")]
    [DataRow("-70", "-70", " --tags 9", "--tags")]
    public void ABadTraceLeavesAnEarlierLogWhole(string good, string bad, string flags, string mention)
    {
        Write("trace.csv", Trace.Replace(good, bad));
        Write("log.csv", "earlier");
        Refused($"simulate --trace @trace.csv --log @log.csv{flags}", mention);
        Assert.AreEqual("earlier", Read("log.csv"));
        Assert.HasCount(2, Directory.GetFiles(Folder));
    }

    [TestMethod]
    public void AnOutputNeverOverwritesAnInput()
    {
        Write("trace.csv", Trace);
        Write("mine.toml", ProfileFile.BuiltInText("esp32")!);
        Refused("simulate --trace @trace.csv --log @./trace.csv", "--log", "input");
        Refused("simulate --board @mine.toml --report @mine.toml", "--report", "input");
        Refused("simulate --log @same --report @same", "another output");
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(PathOf("alias"), Folder);
            Refused("simulate --trace @trace.csv --log @alias/trace.csv", "input");
        }

        Assert.AreEqual(Trace, Read("trace.csv"));
    }

    [TestMethod]
    public void APartialLogNeverOverwritesAnEarlierOne()
    {
        Write("log.csv.partial", "earlier");
        using var files = new OutputFiles(PathOf("log.csv.partial"));
        files.CreateText(PathOf("log.csv"), "--log").Write("later");
        Assert.AreEqual("log.csv.partial2", Path.GetFileName(files.KeepPartial().Single()));
        Assert.AreEqual(("earlier", "later"), (Read("log.csv.partial"), Read("log.csv.partial2")));
    }

    [TestMethod]
    public void CtrlCKeepsAnEarlierLogAndShowsWhatWasRun()
    {
        Write("log.csv", "earlier");
        using var stop = new CancellationTokenSource(200);
        Outcome outcome = Run("simulate --blocks 1e11 --log @log.csv", stop.Token);
        Assert.AreEqual(130, outcome.Code);
        Assert.Contains("firmware, exact", outcome.Out);
        Assert.AreEqual("earlier", File.ReadAllText(Directory.GetFiles(Folder).Single()));
    }
}
