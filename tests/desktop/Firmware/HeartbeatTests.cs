using ListedRates = RelayBc.Core.Coding.ListedRates;

namespace RelayBc.Tests.Firmware;

/// <summary>The watchdog allows 1 s, which is 50,000 instructions at 20 µs each.</summary>
[TestClass]
public class HeartbeatTests
{
    private const int LongestGap = 25_000;

    private static readonly Rewritten Metered = new(Meter.Instrument);

    public TestContext TestContext { get; set; } = null!;

    [TestMethod]
    [DataRow("linear", "sca", false)]
    [DataRow("linear", "exact", true)]
    [DataRow("logistic", "sca", true)]
    [DataRow("logistic", "exact", false)]
    [DataRow("table", "sca", true)]
    [DataRow("table", "exact", false)]
    public void ItBeatsThroughProvisioningAndBoot(string harvester, string solver, bool listsLevels)
    {
        byte[] settings = SettingsCodec.Encode(Largest(harvester, solver, listsLevels));
        long[] gaps = (long[])Metered.Run(MeasureGaps, settings)!;
        TestContext.WriteLine($"first beat {gaps[0]}, tables {gaps[1]}, start {gaps[2]}, provision {gaps[3]}");
        Assert.IsLessThan(1000, gaps[0], "until the first beat");
        Assert.IsLessThan(LongestGap, gaps[1], "making the tables");
        Assert.IsLessThan(LongestGap, gaps[2], "starting");
        Assert.IsLessThan(LongestGap, gaps[3], "provisioning");
    }

    [TestMethod]
    public void TheLargestSettingsFillTheFormat()
        => Assert.HasCount(SettingsCodec.MaxLength, SettingsCodec.Encode(Largest("table", "sca", listsLevels: true)));

    [TestMethod]
    public void PreparedSettingsNeedTheSameInputToRunTheTag()
    {
        double[] table = Largest("table", "sca", listsLevels: true).Harvester.Table;
        var outputs = table.Where((_, i) => i % 2 == 1);
        foreach (double watts in outputs.SelectMany(output => new[] { 0, 0.99 * output, output }))
        {
            DeviceSettings settings = Largest("table", "sca", listsLevels: true);
            settings.CircuitWatts = watts;
            double input = settings.Harvester.InputFor(watts);
            ControllerSettings.Prepare(settings, new SimulatedBoard());
            Assert.AreEqual(input, settings.Harvester.InputFor(watts), 1e-14 * input);
        }
    }

    [TestMethod]
    public void TheFirstBeatIsNeverOnAPinThatOnlyADamagedSlotNames()
    {
        var board = new SimulatedBoard();
        Assert.AreEqual(21, FirstBeat.Pin(board));
        Profile profile = ProfileFile.Load("esp32").With("board.heartbeat_pin", 27).Build();
        new SettingsStore(board).Save(SettingsCodec.Encode(profile.Settings));
        Assert.AreEqual(27, FirstBeat.Pin(board));

        board.Slots[0] = [.. board.Slots[0]!.Select((value, at) => at == 4 + 15 ? (byte)6 : value)];
        Assert.AreEqual(27, FirstBeat.Pin(board));
        board.Slots[0] = board.Slots[1] = new byte[100];
        Assert.AreEqual(21, FirstBeat.Pin(board));
    }

    /// <summary>Boots a board that holds the settings, and then provisions them again.</summary>
    private static long[] MeasureGaps(byte[] settings)
    {
        var (board, requests, replies) = (new SimulatedBoard(), new ByteQueue(), new ByteQueue());
        new SettingsStore(board).Save(settings);
        Application application = null!;
        var client = new DeviceClient(new MemoryLink(replies, Send), TimeSpan.FromMinutes(1), default);
        var heart = new GapMeter();
        _ = FirstBeat.Pin(board);
        long first = heart.TakeLongest();
        application = new Application(new MemoryLink(requests, frame => replies.Add(frame)), board, heart, board);
        long tables = heart.TakeLongest();
        application.Start();
        long start = heart.TakeLongest();

        void Send(byte[] request)
        {
            requests.Add(request);
            board.Now += 50_000;
            application.PollUntilIdle();
        }

        client.WriteSettings(settings);
        Assert.AreEqual(Fault.None, application.Status.StartUp);
        Assert.AreEqual(2, Wire.Get32(board.Slots[0]!, 0), "the count of saves");
        return [first, tables, start, heart.TakeLongest()];
    }

    /// <summary>Every list at its longest, with the tag's need in the last segment of a harvester's table.</summary>
    private static DeviceSettings Largest(string harvester, string solver, bool listsLevels)
    {
        static double[] List(int count, Func<int, double> item) => [.. Enumerable.Range(0, count).Select(item)];
        DeviceSettings s = ProfileFile.Load("esp32").With("solver", solver).Build().Settings;
        (s.Tags, s.Subframes) = (DeviceSettings.MaxTags, Link.MaxSubframes);
        (s.MinWatts, s.PowerStepDb) = listsLevels ? (0, 0) : (1e-3, 30.0 / (PowerGrid.MaxLevels - 1));
        s.PowerLevels = List(listsLevels ? PowerGrid.MaxListedLevels : 0, i => (i + 1) / 64.0);
        s.ReflectionStates = List(ReflectionGrid.MaxStates, i => (i + 1) / 70.0);
        s.Rates = List(2 * ListedRates.MaxRates, i => i % 2 == 0 ? 1 + i / 4.0 : 10 + i);
        s.JointDecoding = true;
        s.Harvester = new Harvester
        {
            Model = Enum.Parse<HarvesterModel>(harvester, ignoreCase: true),
            Efficiency = 0.35,
            SaturationWatts = 0.024,
            SteepnessPerWatt = 150,
            MidpointWatts = 0.024,
            Table = List(2 * Harvester.MaxTablePoints, i => (i / 2 + 1) * (i % 2 == 0 ? 1e-6 : 0.32e-6)),
        };
        Assert.IsNull(SettingsRules.FindProblem(s));
        return s;
    }

    private sealed class GapMeter : IHeartbeat
    {
        private long _last = Meter.Instructions;
        private long _longest;

        public void Beat()
        {
            _longest = Math.Max(_longest, Meter.Instructions - _last);
            _last = Meter.Instructions;
        }

        /// <summary>Since the last call. A gap that is still open counts so far, and goes on growing.</summary>
        public long TakeLongest()
        {
            long longest = Math.Max(_longest, Meter.Instructions - _last);
            _longest = 0;
            return longest;
        }
    }
}
