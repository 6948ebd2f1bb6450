using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Hal.Board;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;
using RelayBc.World.Physics;

namespace RelayBc.World.Radios;

/// <summary>
/// The radio's side of the protocol, with the tag and receiver behind it. It is also the reference for a real radio.
/// </summary>
internal sealed class Radio
{
    /// <summary>The counter of the block that was last run.</summary>
    public int Block = ushort.MaxValue;

    // A board's levels come from single-precision Math, so they may differ from the hardware's by this share.
    private const double LevelTolerance = 1e-6;

    private readonly DeviceSettings _hardware;
    private readonly double[] _levels;
    private readonly Crc16 _crc = new();
    private readonly FrameReader _reader;
    private Schedule _schedule = new();
    private Schedule _incoming = new();
    private bool _active;

    /// <param name="profile">The hardware, and the flaws of the world around it.</param>
    /// <param name="link">Where the controller's frames arrive.</param>
    /// <param name="seed">For the estimate errors and the flaws.</param>
    public Radio(Profile profile, IRadioLink link, int seed)
    {
        _hardware = profile.Settings;
        _levels = _hardware.NewPowerGrid().Levels;
        Air = new Air(profile, seed);
        Reporter = new Reporter(profile, seed);
        Protocol = profile.Scenario.Protocol;
        _reader = new FrameReader(link, _crc, Wire.ReplyLength);
    }

    public Air Air { get; }

    public Reporter Reporter { get; }

    /// <summary>The version of the protocol that it reports in.</summary>
    public int Protocol { get; set; }

    /// <summary>Of the block that was last run.</summary>
    public Report Report { get; } = new();

    /// <summary>The same, as it is sent.</summary>
    public byte[] ReportFrame { get; } = Wire.NewFrame(FrameType.Report, Wire.RequestLength);

    /// <summary>The controller's last status, if it has sent one.</summary>
    public Status? Status { get; private set; }

    public Pace? Pace { get; private set; }

    /// <summary>Whole schedules that asked for more than the hardware may or can do. They silence the radio.</summary>
    public long LimitViolations { get; private set; }

    public void Reboot()
    {
        Block = ushort.MaxValue;
        _active = false;
        Reporter.Forget();
    }

    /// <summary>Takes the frames that have arrived.</summary>
    public void Listen()
    {
        while (_reader.Next())
        {
            if (_reader.Frame[1] == (byte)FrameType.Status)
            {
                (Status ??= new Status()).Read(_reader.Frame);
            }
            else if (_reader.Frame[1] == (byte)FrameType.Pace)
            {
                (Pace ??= new Pace()).Read(_reader.Frame);
            }
            else if (ScheduleReader.Read(_reader.Frame, _crc, _incoming))
            {
                Accept(namesMcs: _reader.Frame[1] == (byte)FrameType.Schedule3);
            }
        }
    }

    /// <summary>Takes a schedule that came in no frame, and keeps the object.</summary>
    public void Take(Schedule schedule)
    {
        _incoming = schedule;
        Accept(namesMcs: true);
    }

    public OnAir RunBlock(Gains[] gains)
    {
        Block = (ushort)(Block + 1);
        int age = (ushort)(Block - _schedule.Answers);
        _active &= age <= _schedule.Lifetime;
        if (!_active)
        {
            Air.Silence();
        }

        OnAir block = _active ? Air.Transmit(_schedule, gains) with { ScheduleAge = age } : default;
        Report.Version = Protocol;
        Reporter.Describe(block, gains[block.Tag], Report);
        Report.Block = Block;
        Report.Write(ReportFrame, _crc);
        return block;
    }

    private void Accept(bool namesMcs)
    {
        Schedule next = _incoming;
        if (!namesMcs && next.PayloadBits > 0 && Air.Coding is ModemCode modem)
        {
            next.Mcs = modem.McsFor(next.Allocation.CarrierSubframes, next.PayloadBits);
            next.Mapping = _hardware.RelayMapping;
        }

        if (next.Allocation.CarrierSubframes == 0)
        {
            _active = false;
        }
        else if (!FitsHardware(next))
        {
            LimitViolations++;
            _active = false;
        }
        else if (IsAlive(next) && !IsOvertaken(next))
        {
            (_schedule, _incoming) = (next, _schedule);
            _active = true;
        }
    }

    private bool IsAlive(Schedule schedule) => (ushort)(Block - schedule.Answers) < schedule.Lifetime;

    /// <summary>Whether the schedule on air answers a later report. The cast allows for the counter's wrap.</summary>
    private bool IsOvertaken(Schedule schedule) => _active && (short)(schedule.Answers - _schedule.Answers) < 0;

    /// <summary>Moves the wire's rounded values onto the hardware's own, and checks the limits again.</summary>
    private bool FitsHardware(Schedule schedule)
    {
        Allocation plan = schedule.Allocation;
        plan.CarrierWatts = Snap(plan.CarrierWatts, _levels, 1 / PowerGrid.UnitsPerWatt);
        plan.RelayWatts = plan.RelayWatts == 0 ? 0 : Snap(plan.RelayWatts, _levels, 1 / PowerGrid.UnitsPerWatt);
        plan.Reflection = Snap(plan.Reflection, _hardware.ReflectionStates, 1 / ReflectionGrid.Units);
        return schedule.Tag < _hardware.Tags
            && plan.CarrierSubframes + plan.RelaySubframes == _hardware.Subframes
            && FitsPeaks(plan)
            && FitsEnergy(plan)
            && plan.CarrierSubframes * schedule.MappingScale * schedule.MappingScale <= 1
            && plan.Reflection <= 1
            && FitsRates(schedule);
    }

    private bool FitsPeaks(Allocation plan)
        => plan.CarrierWatts >= 0 && plan.CarrierWatts <= _hardware.MaxWatts * (1 + LevelTolerance)
            && plan.RelayWatts >= 0 && plan.RelayWatts <= _hardware.MaxRelayWatts * (1 + LevelTolerance);

    private bool FitsEnergy(Allocation plan)
    {
        double budget = _hardware.Subframes * _hardware.AverageWatts * (1 + LevelTolerance);
        return plan.CarrierSubframes * plan.CarrierWatts + plan.RelaySubframes * plan.RelayWatts <= budget;
    }

    private bool FitsRates(Schedule schedule)
        => schedule.PayloadBits == 0 ? schedule.Mcs == Mcs.None : Air.Coding.FormatOf(schedule)?.Mcs == schedule.Mcs;

    /// <summary>The hardware's nearest value, or NaN if this cannot have been rounded from it.</summary>
    private static double Snap(double value, double[] available, double resolution)
    {
        double nearest = available.Length == 0 ? value : double.PositiveInfinity;
        foreach (double candidate in available)
        {
            nearest = Math.Abs(candidate - value) < Math.Abs(nearest - value) ? candidate : nearest;
        }

        return Math.Abs(nearest - value) <= resolution + LevelTolerance * nearest ? nearest : double.NaN;
    }
}
