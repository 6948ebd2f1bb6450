namespace RelayBc.Simulator;

/// <summary>The real firmware on a simulated board, joined to the radio by a serial line that can fail.</summary>
internal sealed class LinkRun
{
    public readonly SimulatedBoard Board = new();

    private readonly Random _random;
    private readonly FaultyLine _toController;
    private readonly FaultyLine _toRadio;
    private readonly FaultSchedule _faults;
    private readonly long _blockMicroseconds;
    private readonly int _coherenceBlocks;

    public LinkRun(Profile profile, int seed, FaultPlan? faults = null)
    {
        _random = new Random(seed ^ 0x11AE);
        _toController = new FaultyLine(_random);
        _toRadio = new FaultyLine(_random);
        _faults = new FaultSchedule(faults ?? FaultPlan.None, seed);
        _blockMicroseconds = (long)(profile.Settings.BlockSeconds * 1e6);
        _coherenceBlocks = profile.Settings.CoherenceBlocks;
        Tally = new Tally(profile.Settings.Tags);
        Radio = new Radio(profile, new MemoryLink(_toRadio.Arrived, _toController.Send), seed);
        new SettingsStore(Board).Save(SettingsCodec.Encode(profile.Settings));
        Application = Boot();
    }

    public Application Application { get; private set; }

    public Radio Radio { get; }

    public Tally Tally { get; }

    public InjectedFault Fault => _faults.Now;

    /// <summary>One block: the radio acts on what it was told earlier and reports, and then the controller answers.</summary>
    public OnAir Step(Gains[] gains)
    {
        OnAir block = RunRadio(gains);
        RunController();
        return block;
    }

    public OnAir RunRadio(Gains[] gains)
    {
        InjectedFault before = Fault;
        _faults.Advance();
        if (_faults.Changed)
        {
            Inject(before);
        }

        Radio.Listen();
        if (Fault == InjectedFault.RadioReboot)
        {
            Radio.Reboot();
        }

        OnAir block = Radio.RunBlock(gains);
        Tally.Add(block, Fault);
        if (Fault != InjectedFault.RadioReboot)
        {
            _toController.Send(Radio.ReportFrame);
        }

        return block;
    }

    public void RunController()
    {
        Board.Now += _blockMicroseconds;
        if (Fault is not (InjectedFault.Backlog or InjectedFault.ControllerReboot))
        {
            do
            {
                Application.Poll();
            }
            while (_toController.Arrived.Count > 0);
        }
    }

    private Application Boot()
    {
        _toController.Arrived.Clear();
        var application = new Application(new MemoryLink(_toController.Arrived, _toRadio.Send), Board, Board, Board);
        application.Start();
        return application;
    }

    private void Inject(InjectedFault ended)
    {
        InjectedFault fault = Fault;
        bool late = fault == InjectedFault.LateSolve;
        _toController.Fault = !late && (_faults.HitsReports || fault == InjectedFault.SilentRadio) ? fault : InjectedFault.None;
        _toRadio.Fault = late || _faults.HitsSchedules || fault == InjectedFault.SilentRadio ? fault : InjectedFault.None;
        _toController.Release();
        _toRadio.Release();
        Board.MicrosecondsPerReading = late ? 2 * _coherenceBlocks * _blockMicroseconds : 0;
        Radio.HearsReceiver = fault != InjectedFault.NoFeedback;
        Radio.Distort = fault switch
        {
            InjectedFault.Absurd => gain => gain * Unit.FromDb(_random.Next(30, 120) * (2 * _random.Next(2) - 1)),
            InjectedFault.NonFinite => _ => _random.Next(3) switch { 0 => double.NaN, 1 => double.PositiveInfinity, _ => double.NegativeInfinity },
            _ => null,
        };
        if (fault == InjectedFault.CounterWrap)
        {
            Radio.Block = ushort.MaxValue - _random.Next(4);
            Application.Status.Blocks = _random.Next(2) == 0 ? -2 : int.MaxValue - 1;
        }

        if (ended == InjectedFault.ControllerReboot)
        {
            Application = Boot();
        }
    }
}
