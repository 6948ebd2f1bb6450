using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Chip;
using RelayBc.World.Faults;
using RelayBc.World.Physics;
using RelayBc.World.Radios;

namespace RelayBc.World.Runs;

/// <summary>
/// The real firmware on a simulated chip, joined to the radio by a serial line that takes time and can fail.
/// </summary>
internal sealed class LinkRun : IRun
{
    // A start bit, eight of data and a stop bit.
    private const int BitsPerByte = 10;

    // In blocks. An answer that arrives just as a block starts is too late for it, however the times were rounded.
    private const double Instant = 1e-6;

    private readonly Random _random;
    private readonly SerialWire _toController;
    private readonly SerialWire _toRadio;
    private readonly FaultSchedule _faults;
    private readonly double _blockMicroseconds;

    public LinkRun(
        Profile profile, int seed, FaultPlan? faults = null, Func<SimulatedChip, LoadedFirmware>? loader = null)
    {
        Scenario scenario = profile.Scenario;
        Seed = seed;
        _random = new Random(seed ^ 0x11AE);
        _faults = new FaultSchedule(faults ?? FaultPlan.None, seed);
        _blockMicroseconds = profile.Settings.BlockSeconds * 1e6;

        double perByte = scenario.MicrosecondsPerInstruction > 0 ? 1e6 * BitsPerByte / profile.Settings.Baud : 0;
        double eachWay = 1e6 * scenario.LinkLatencySeconds / 2;
        _toController = new SerialWire(perByte, eachWay, new FaultyLine(_random));
        _toRadio = new SerialWire(perByte, eachWay, new FaultyLine(_random));

        Tally = new Tally(profile.Settings.Tags);
        Radio = new Radio(profile, new MemoryLink(_toRadio.Arrived, SendToController), seed);
        new SettingsStore(Board).Save(SettingsCodec.Encode(profile.Settings));
        Chip = new SimulatedChip(scenario.MicrosecondsPerInstruction, _toController, _toRadio, Board)
        {
            Loader = loader,
        };
        Chip.Boot();
    }

    public int Seed { get; }

    public SimulatedBoard Board { get; } = new();

    public SimulatedChip Chip { get; }

    public Radio Radio { get; }

    public Tally Tally { get; }

    public InjectedFault Fault => _faults.Now;

    public long LimitViolations => Radio.LimitViolations;

    public double ProcessorLoad => Chip.Load;

    /// <summary>When the next block starts, in µs.</summary>
    private double NextStart => Tally.Blocks * _blockMicroseconds;

    /// <summary>One block: the radio acts on its schedule and reports, and the controller runs to its end.</summary>
    public OnAir Step(Gains[] gains)
    {
        OnAir block = RunRadio(gains);
        RunController();
        return block;
    }

    public OnAir RunRadio(Gains[] gains)
    {
        _toRadio.Deliver(NextStart - Instant * _blockMicroseconds);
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
        if (Fault != InjectedFault.RadioReboot)
        {
            SendToController(Radio.ReportFrame);
        }

        Tally.Add(block, Fault);
        return block;
    }

    public void RunController()
    {
        if (Fault is InjectedFault.Backlog or InjectedFault.ControllerReboot)
        {
            Chip.StallUntil(NextStart);
        }
        else
        {
            Chip.RunUntil(NextStart);
        }
    }

    /// <summary>Sends a frame at the start of the next block, as the radio does.</summary>
    public void SendToController(byte[] frame) => _toController.Send(frame, NextStart);

    private void Inject(InjectedFault ended)
    {
        InjectedFault fault = Fault;
        bool late = fault == InjectedFault.LateSolve;
        bool silent = fault == InjectedFault.SilentRadio;
        _toController.Faults.Fault = !late && (_faults.HitsReports || silent) ? fault : InjectedFault.None;
        _toRadio.Faults.Fault = late || _faults.HitsSchedules || silent ? fault : InjectedFault.None;
        _toController.Faults.Release();
        _toRadio.Faults.Release();
        Radio.Reporter.HearsReceiver = fault != InjectedFault.NoFeedback;
        Radio.Reporter.Distort = fault switch
        {
            InjectedFault.Absurd => gain => gain * Unit.FromDb(_random.Next(30, 120) * (2 * _random.Next(2) - 1)),
            InjectedFault.NonFinite => _ => NotFinite(),
            _ => null,
        };
        if (fault == InjectedFault.CounterWrap)
        {
            Radio.Block = ushort.MaxValue - _random.Next(4);
            Chip.Firmware.SetBlockCount(_random.Next(2) == 0 ? -2 : int.MaxValue - 1);
        }

        if (ended == InjectedFault.ControllerReboot)
        {
            Chip.Boot();
        }
    }

    private double NotFinite() => _random.Next(3) switch
    {
        0 => double.NaN,
        1 => double.PositiveInfinity,
        _ => double.NegativeInfinity,
    };
}
