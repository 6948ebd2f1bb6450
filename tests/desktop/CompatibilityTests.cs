using System.CommandLine;
using RelayBc.Core.Coding;

namespace RelayBc.Tests;

/// <summary>
/// Holds the two promises against samples of each release. A sample in tests/compatibility is never edited.
/// </summary>
[TestClass]
public class CompatibilityTests : Scratch
{
    [TestMethod]
    public void ASlotOfFormat1StillMeansTheSame()
    {
        CopySamples("v1");
        var stored = new StoredSettings(BoardWithTheSampleSlot());
        DeviceSettings s = stored.Settings;
        Assert.AreEqual((Fault.None, 8), (stored.Fault, s.LifetimeBlocks));
        Assert.AreEqual((SolverKind.Exact, 4, false), (s.Solver, s.CoherenceBlocks, s.Adaptive));
        Assert.AreEqual((3, true, 40), (s.Tags, s.RoundRobin, s.Subframes));
        Assert.AreEqual((0.02, 2e4, 1e-10), (s.BlockSeconds, s.BandwidthHz, s.NoiseWatts));
        Assert.AreEqual((0.4, 0.5, 1e-3, 0.5), (s.AverageWatts, s.MaxWatts, s.MinWatts, s.PowerStepDb));
        Assert.AreEqual((1e-5, 0.7, 4e-5), (s.CircuitWatts, s.ReflectionStates[2], s.Harvester.Yield(1e-4)));
        Assert.AreEqual((25, 26, 27, 460800), (s.ReceivePin, s.TransmitPin, s.HeartbeatPin, s.Baud));
    }

    [TestMethod]
    public void ASlotOfFormat2StillMeansTheSame()
    {
        CopySamples("v2");
        var stored = new StoredSettings(BoardWithTheSampleSlot());
        (DeviceSettings s, AirRules air) = (stored.Settings, stored.Settings.Air);
        Assert.AreEqual((Fault.None, 50, 2, false), (stored.Fault, s.LifetimeBlocks, s.Tags, s.Transmits));
        Assert.AreEqual((3, 2, 0.002, 0.03), (s.CodeGapDb, s.RelayBackOffDb, s.WakeSeconds, s.ColdStartSeconds));
        Assert.AreEqual((4, 0.25), (air.MaxOnSeconds, air.MinOffSeconds));
        Assert.AreEqual((0.5, 10), (air.DutyCycle, air.DutyWindowSeconds));
        Assert.AreEqual((22, 23, 230400), (s.ServiceReceivePin, s.ServiceTransmitPin, s.ServiceBaud));
        CollectionAssert.AreEqual(new[] { 0.01, 0.08, 0.25, 0.5 }, s.PowerLevels);
        CollectionAssert.AreEqual(new double[] { 1, 7, 2, 10 }, s.Rates);
    }

    [TestMethod]
    [DataRow("settings-slot.hex", false)]
    [DataRow("kept-off-slot.hex", true)]
    public void ASlotOfFormat3StillMeansTheSame(string slot, bool isKeptOff)
    {
        CopySamples("v3");
        var stored = new StoredSettings(BoardWithTheSampleSlot(slot));
        DeviceSettings s = stored.Settings;
        var modulations = Enum.GetValues<TagModulation>().Where(one => (s.Modulations & Mcs.FlagOf(one)) != 0);
        Assert.AreEqual((Fault.None, isKeptOff), (stored.Fault, stored.IsKeptOff));
        Assert.AreEqual("ook qpsk qam16", string.Join(' ', modulations.Select(Choice.Name)));
        Assert.AreEqual((MappingKind.Layered, 64, false), (s.RelayMapping, s.RelayMaxPoints, s.JointDecoding));
        Assert.AreEqual((50, 0.5, true), (s.LifetimeBlocks, s.MaxWatts, s.Transmits));
    }

    [TestMethod]
    public void ASlotThatIsKeptOffWithoutSettingsStillMeansTheBuiltInProfile()
    {
        CopySamples("v3");
        var stored = new StoredSettings(BoardWithTheSampleSlot("kept-off-built-in-slot.hex"));
        Assert.AreEqual((Fault.None, true), (stored.Fault, stored.IsKeptOff));
        CollectionAssert.AreEqual(BuiltInProfile.Bytes(), stored.Bytes);
    }

    [TestMethod]
    public void ASlotAndAProfileStillNameJointDecoding()
    {
        CopySamples("v3");
        DeviceSettings fromSlot = new StoredSettings(BoardWithTheSampleSlot("joint-slot.hex")).Settings;
        DeviceSettings fromProfile = ProfileFile.Load(PathOf("joint.toml")).Build().Settings;
        foreach (DeviceSettings s in new[] { fromSlot, fromProfile })
        {
            Assert.AreEqual((true, false), (s.JointDecoding, s.HasModem));
            CollectionAssert.AreEqual(new double[] { 1, 7, 2, 10 }, s.Rates);
        }
    }

    [TestMethod]
    public void AProfileStillChoosesItsHarvesterCurve()
    {
        CopySamples("v3");
        Harvester harvester = ProfileFile.Load(PathOf("joint.toml")).Build().Settings.Harvester;

        // At -10 dBm only this curve of the four has 40%.
        Assert.AreEqual(0.4, harvester.Yield(1e-4) / 1e-4, 0.01);
    }

    [TestMethod]
    [DataRow("v1")]
    [DataRow("v2")]
    [DataRow("v3")]
    public void AProfileStillGivesTheSettingsOfItsSlot(string version)
    {
        CopySamples(version);
        DeviceSettings fromSlot = new StoredSettings(BoardWithTheSampleSlot()).Settings;
        DeviceSettings fromProfile = ProfileFile.Load(PathOf("profile.toml")).Build().Settings;
        CollectionAssert.AreEqual(SettingsCodec.Encode(fromSlot), SettingsCodec.Encode(fromProfile));
    }

    [TestMethod]
    public void TheWorldOfAFormat2ProfileStillMeansTheSame()
    {
        CopySamples("v2");
        Scenario s = ProfileFile.Load(PathOf("profile.toml")).Build().Scenario;
        Assert.AreEqual((1, 4, -1), (s.EstimateBiasDb, s.CodeGapDb, s.PowerErrorDb));
        Assert.AreEqual((2, 5, 2), (s.FeedbackDelayBlocks, s.FeedbackEveryBlocks, s.Protocol));
        Assert.AreEqual(RelayEstimate.WhileRelaying, s.RelayEstimate);
        Assert.AreEqual((3, 0.005), (s.MicrosecondsPerInstruction, s.LinkLatencySeconds));
    }

    [TestMethod]
    public void TheWorldOfAProfileWithAntennasAndFlawsStillMeansTheSame()
    {
        CopySamples("v3");
        Scenario s = ProfileFile.Load(PathOf("profile.toml")).Build().Scenario;
        Assert.AreEqual((915e6, 10, 2, 5), (s.FrequencyHz, s.HapAntennaDbi, s.TagAntennaDbi, s.ReceiverAntennaDbi));
        Assert.AreEqual(31.68, s.ReferenceLossDb, 0.01);
        Assert.AreEqual((3, 12, 0.25), (s.Protocol, s.Pilots, s.PhaseDriftDegrees));

        Flaws f = s.Flaws;
        Assert.AreEqual((0.1, 3), (f.InterferenceShare, f.InterferenceBurstBlocks));
        Assert.AreEqual(InterferenceTarget.Receiver, f.InterferenceHits);
        Assert.AreEqual(1e-10, f.CarrierLeakage, 1e-20);
        Assert.AreEqual(0.01, f.RelayDistortion, 1e-12);
        Assert.AreEqual((6, 0.5, 2e-6, 1.5), (f.MeterSaturationDb, f.MeterStepDb, f.CapacitorJoules, f.ErrorCurveDb));
        Assert.AreEqual((0.5, 4), (f.TrafficShare, f.TrafficBurstBlocks));
        Assert.AreEqual((IdleTag.Pilot, IdleOutcome.Lost), (f.IdleTag, f.IdleOutcome));
    }

    [TestMethod]
    [DataRow("v1", "@trace.csv")]
    [DataRow("v1", "@log.csv --time-column block --time-unit 10ms")]
    [DataRow("v2", "@log.csv --time-column block --time-unit 10ms")]
    [DataRow("v3", "@log.csv --time-column block --time-unit 10ms --board esp32-modem")]
    public void ATraceOrALogStillReplaysAndTheLogKeepsItsColumns(string version, string source)
    {
        CopySamples(version);
        List<string> TagGainsIn(string log) => Rows(Read(log)).ConvertAll(row => row["gain_sr_db"]);
        Succeed($"simulate --solver exact --trace {source} --log @new.csv");
        Assert.StartsWith(File.ReadLines(PathOf("log.csv")).First(), Read("new.csv"));
        CollectionAssert.AreEqual(TagGainsIn("log.csv"), TagGainsIn("new.csv"));
    }

    [TestMethod]
    [DataRow("hopping.csv", "RSSI", 96, 4.753, 3.506)]
    [DataRow("motion.csv", "rssi", 40, 15.603, 4.477)]
    [DataRow("blocked-snr.csv", "snr_db", 50, 0.983, 15.391)]
    [DataRow("path-loss.csv", "path_loss_db", 30, 2.903, 3.823)]
    public void ASignalStrengthLogStillReplaysWhole(string file, string column, int rows, double span, double spread)
    {
        CopySamples("v1");
        Outcome outcome = Run($"simulate --blocks 2 --trace @{file} --rssi-column {column} --rssi-path one-way");
        Assert.AreEqual(0, outcome.Code, outcome.Error);
        Assert.Contains($"{rows} rows used, 0 skipped; span {span} s", outcome.Error);
        Assert.Contains($"spread {spread} dB", outcome.Error);
    }

    [TestMethod]
    [DataRow("v1")]
    [DataRow("v2")]
    [DataRow("v3")]
    public void EveryCommandFlagAndKeyIsStillThere(string version)
    {
        CopySamples(version);
        var commands = Cli.Commands(new Terminal(TextWriter.Null, TextWriter.Null)).Subcommands;
        var keys = ProfileKeys.All.Select(key => $"key {key.Name}");
        var faults = FaultPlan.AllKinds.Select(kind => $"fault {Choice.Name(kind)}");
        var now = commands.SelectMany(NamesOf).Concat(keys).Concat(faults);
        var released = File.ReadLines(PathOf("surface.txt")).SelectMany(NamesOnLine);
        Assert.AreEqual("", string.Join('\n', released.Except(now)));
        foreach (Command command in commands)
        {
            Assert.Contains($"Example: relaybc {command.Name} ", Succeed($"{command.Name} --help"));
        }
    }

    [TestMethod]
    public void OutputsKeepTheirColumns()
    {
        Succeed("sweep --vary subframes=10,20 --blocks 10 --out @sweep");
        Succeed("link --symbols 1 --out @link");
        Assert.StartsWith(
            "subframes,delivered_bits,best_bits,dark_share,brown_out_share,m,n,p0_w,p1_w,beta", Read("sweep.csv"));
        Assert.StartsWith("direct_snr_db,direct,direct_theory,relayed,relayed_theory,hap,hap_theory", Read("link.csv"));
        Assert.MatchesRegex(
            "(?s)\"id\".*\"status\".*\"m\".*\"n\".*\"p0_w\".*\"p1_w\".*\"beta\".*\"bits\".*\"binds\"",
            Succeed("solve --format json"));
    }

    /// <summary>
    /// A sample gives the start of each reply, with ".." for a byte that a release is free to choose. Whole schedules
    /// and the status are in the device tests.
    /// </summary>
    [TestMethod]
    [DataRow("v1", "settings-slot.hex", "exchanges.txt")]
    [DataRow("v2", "settings-slot.hex", "exchanges.txt")]
    [DataRow("v3", "settings-slot.hex", "exchanges.txt")]
    [DataRow("v3", "kept-off-slot.hex", "kept-off-exchanges.txt")]
    public void EachFrameStillGetsItsReplies(string version, string slot, string exchanges)
    {
        CopySamples(version);
        var (requests, replies) = (new ByteQueue(), new List<string>());
        SimulatedBoard board = BoardWithTheSampleSlot(slot);
        var link = new MemoryLink(requests, frame => replies.Add(BitConverter.ToString(frame).Replace('-', ' ')));
        var application = new Application(link, board, board, board);
        application.Start();
        foreach (string[] exchange in ExchangesIn(exchanges))
        {
            replies.Clear();
            requests.Add(DeviceTests.ProtocolTests.Bytes(exchange[0]));
            application.PollUntilIdle();

            // A solve that finishes may answer a report again.
            string[] heard = [.. IsVersion3Report(exchange[0]) ? replies.Take(1) : replies];
            Assert.HasCount(exchange.Length - 1, heard, exchange[0]);
            foreach (var (expected, reply) in exchange.Skip(1).Zip(heard))
            {
                Assert.MatchesRegex($"^{expected}", reply, exchange[0]);
            }
        }
    }

    /// <summary>The health's counters, which the exchanges hold, do not tell one place of loss from another.</summary>
    [TestMethod]
    public void EachOutcomeOfVersion3StillMeansTheSame()
    {
        CopySamples("v3");
        var reports = ExchangesIn("exchanges.txt").Select(exchange => exchange[0]).Where(IsVersion3Report);
        Assert.AreEqual(
            "None Delivered LostAtHap LostAtReceiver NoData PowerLost Lost 7",
            string.Join(' ', reports.Select(OutcomeOf).Distinct()));

        static string OutcomeOf(string frame)
        {
            var report = new Report();
            ReportVersion3.Read(DeviceTests.ProtocolTests.Bytes(frame), report);
            return $"{report.Outcome}";
        }
    }

    private static bool IsVersion3Report(string frame) => frame.StartsWith("A5 31", StringComparison.Ordinal);

    private static IEnumerable<string> NamesOf(Command command)
        => command.Options.Select(flag => $"{command.Name} {flag.Name}").Append(command.Name);

    /// <summary>The line "solve --a --b" names "solve --a" and "solve --b". A word alone names itself.</summary>
    private static IEnumerable<string> NamesOnLine(string line)
    {
        string[] words = line.Split(' ');
        return words.Length == 1 ? words : words.Skip(1).Select(word => $"{words[0]} {word}");
    }

    private void CopySamples(string version)
    {
        foreach (string file in Directory.GetFiles(Path.Combine(NanoProject.Root, "tests/compatibility", version)))
        {
            File.Copy(file, PathOf(Path.GetFileName(file)));
        }
    }

    /// <summary>Each is a request, and then its replies.</summary>
    private IEnumerable<string[]> ExchangesIn(string file)
        => File.ReadLines(PathOf(file)).Where(line => line[0] != '#').Select(line => line.Split(" -> "));

    private SimulatedBoard BoardWithTheSampleSlot(string file = "settings-slot.hex")
    {
        string hex = string.Concat(File.ReadLines(PathOf(file)));
        return new SimulatedBoard { Slots = { [0] = Convert.FromHexString(hex) } };
    }
}
