using Mono.Cecil;

namespace RelayBc.Tests.Firmware;

[TestClass]
public class BootTests
{
    private readonly SimulatedBoard _board = new();
    private readonly ByteQueue _toController = new();
    private readonly List<byte[]> _sent = [];
    private readonly Crc16 _crc = new();

    private IEnumerable<Schedule> Schedules
        => _sent.Where(frame => frame[1] == (byte)FrameType.Schedule).Select(ReadSchedule);

    [TestMethod]
    public void AnEmptyBoardStartsSilentOnTheBuiltInProfile()
    {
        Application application = Boot();
        Assert.AreEqual((byte)FrameType.Schedule, _sent[0][1]);
        Assert.AreEqual(0, Schedules.Single().Allocation.CarrierSubframes);
        Assert.AreEqual((Fault.None, SolverKind.Sca), (application.Status.StartUp, application.Status.Solver));
        Assert.IsTrue(Answers(application));
        Assert.AreEqual((1.0, 64), (Schedules.Last().Allocation.CarrierWatts, Schedules.Last().Lifetime));
    }

    [TestMethod]
    public void TheFirmwareHasTheProjectsVersion()
    {
        Version version = typeof(Application).Assembly.GetName().Version!;
        Assert.AreEqual((version.Major << 16) | (version.Minor << 8) | version.Build, Boot().Status.FirmwareVersion);
        string assemblyInfo = Path.Combine(NanoProject.Root, "firmware/Esp32/Properties/AssemblyInfo.cs");
        Assert.Contains($"\"{version}\"", File.ReadAllText(assemblyInfo));
    }

    [TestMethod]
    public void ASlowChipPassesWithItsOwnSolverAndSaysHowSlowItIs()
    {
        _board.MicrosecondsPerReading = 300_000;
        Application application = Boot();
        var status = new Status();
        status.Read(_sent[^1]);
        Assert.AreEqual(
            (Fault.None, SolverKind.Sca, 300_000),
            (status.StartUp, status.Solver, status.SelfTestMicroseconds));
        Assert.IsTrue(Answers(application));
    }

    [TestMethod]
    public void WrongArithmeticKeepsItSilent() => new Rewritten(method =>
    {
        // As when a runtime's native methods are out of step with the assembly.
        foreach (var call in method.Body.Instructions.Where(i => i.Operand is MethodReference { Name: "Log" }))
        {
            call.Operand = method.Module.ImportReference(typeof(Math).GetMethod(nameof(Math.Log2)));
        }
    }).Run(() =>
    {
        var test = new BootTests();
        Application application = test.Boot();
        Assert.AreEqual(Fault.WrongAnswer, application.Status.StartUp);
        Assert.IsFalse(test.Answers(application));
    });

    [TestMethod]
    public void LostSettingsKeepItSilentAndOneGoodSlotDoesNot()
    {
        new SettingsStore(_board).Save(SettingsCodec.Encode(ProfileFile.Load("esp32-exact").Build().Settings));
        _board.Slots[0] = [1, 2, 3];
        Assert.AreEqual((Fault.SettingsSlotDamaged, SolverKind.Exact), (Boot().Status.StartUp, Boot().Status.Solver));

        _board.Slots[0] = _board.Slots[1] = [];
        Application application = Boot();
        Assert.AreEqual(Fault.SettingsUnreadable, application.Status.StartUp);
        Assert.IsFalse(Answers(application));
    }

    [TestMethod]
    public void TheDeviceValidatesSettingsAgain()
    {
        Application application = Boot();
        var replies = new ByteQueue();
        var client = new DeviceClient(
            new MemoryLink(replies, request =>
            {
                _sent.Clear();
                _toController.Add(request);
                application.PollUntilIdle();
                _sent.ForEach(reply => replies.Add(reply));
            }),
            TimeSpan.FromSeconds(10),
            default);
        DeviceSettings settings = ProfileFile.Load("esp32").Build().Settings;
        settings.MaxWatts = -1;
        Assert.Contains("refused", RefusalOf(client, SettingsCodec.Encode(settings)));
        Assert.Contains("damaged", RefusalOf(client, BuiltInProfile.Bytes()[..^1]));
        CollectionAssert.AreEqual(BuiltInProfile.Bytes(), client.ReadSettings());
        Assert.IsNull(_board.Slots[0]);

        client.WriteSettings(SettingsCodec.Encode(ProfileFile.Load("esp32-qam").Build().Settings));
        CollectionAssert.AreEqual(BuiltInProfile.Bytes(), SettingsCodec.Encode(client.ReadBuiltInSettings()!));
    }

    [TestMethod]
    public void OnlyTheNewestReportOfABacklogIsAnswered()
    {
        Application application = Boot();
        Answers(application, 10, 11, 14, 12, 13, 14);
        Assert.AreEqual(14, Schedules.Skip(1).Single().Answers);
        Assert.IsFalse(Answers(application, 14, 9));
    }

    [TestMethod]
    public void LateBlocksAreCountedAndTheHeartBeatsWithNoRadio()
    {
        Application application = Boot();
        long beats = _board.Beats;
        for (int millisecond = 0; millisecond < 1000; millisecond++, _board.Now += 1000)
        {
            application.PollUntilIdle();
        }

        Assert.AreEqual(20, _board.Beats - beats);
        _board.MicrosecondsPerReading = 321_000;
        Answers(application);
        Status status = application.Status;
        Assert.AreEqual(
            (1, 321_000, Fault.LateBlock),
            (status.LateBlocks, status.WorstBlockMicroseconds, status.LastFault));
    }

    private static string RefusalOf(DeviceClient client, byte[] settings)
        => Assert.ThrowsExactly<DeviceException>(() => client.WriteSettings(settings)).Message;

    private Schedule ReadSchedule(byte[] frame)
    {
        var schedule = new Schedule();
        Assert.IsTrue(ScheduleReader.Read(frame, _crc, schedule));
        return schedule;
    }

    private Application Boot()
    {
        var link = new MemoryLink(_toController, frame => _sent.Add([.. frame]));
        var application = new Application(link, _board, _board, _board);
        application.Start();
        return application;
    }

    /// <summary>Whether it sends anything for reports of these blocks, all waiting at once.</summary>
    private bool Answers(Application application, params int[] blocks)
    {
        int before = _sent.Count;
        foreach (int block in blocks.DefaultIfEmpty(1))
        {
            byte[] frame = Wire.NewFrame(FrameType.Report, Wire.RequestLength);
            new Report { Block = block, ScheduleAge = 1 }.Write(frame, _crc);
            _toController.Add(frame);
        }

        application.PollUntilIdle();
        return _sent.Count > before;
    }
}
