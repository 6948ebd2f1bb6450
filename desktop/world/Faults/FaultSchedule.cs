namespace RelayBc.World.Faults;

internal enum InjectedFault
{
    None,
    Lost,
    Corrupt,
    CutOff,
    Repeated,
    Reordered,
    Noise,
    Absurd,
    NonFinite,
    NoFeedback,
    SilentRadio,
    Backlog,
    LateSolve,
    ControllerReboot,
    RadioReboot,
    CounterWrap,
}

/// <summary>Which faults to inject, how many blocks lie between two on average, and how long one may last.</summary>
internal sealed record FaultPlan(InjectedFault[] Kinds, int MeanGapBlocks = 300, int MaxBlocks = 20)
{
    public static readonly FaultPlan None = new([]);
    public static readonly InjectedFault[] AllKinds = Enum.GetValues<InjectedFault>()[1..];
}

/// <summary>
/// Draws faults one at a time, with quiet between. It depends on the seed alone, so all runs meet the same ones.
/// </summary>
internal sealed class FaultSchedule(FaultPlan plan, int seed)
{
    private const int ReportsBit = 1;
    private const int SchedulesBit = 2;
    private const int BothDirections = ReportsBit | SchedulesBit;

    private readonly Random _random = new(seed ^ 0x0FA017);
    private int _blocksLeft = plan.MeanGapBlocks;

    public InjectedFault Now { get; private set; }

    /// <summary>Whether this is the first block of the fault, or of the quiet.</summary>
    public bool Changed { get; private set; }

    /// <summary>The directions that a fault of the line strikes in.</summary>
    public bool HitsReports { get; private set; }

    public bool HitsSchedules { get; private set; }

    public void Advance()
    {
        Changed = plan.Kinds.Length > 0 && _blocksLeft-- <= 0;
        if (!Changed)
        {
            return;
        }

        Now = Now == InjectedFault.None ? plan.Kinds[_random.Next(plan.Kinds.Length)] : InjectedFault.None;
        _blocksLeft = Now == InjectedFault.None ? DrawQuietBlocks() : _random.Next(plan.MaxBlocks);
        int directions = _random.Next(1, BothDirections + 1);
        HitsReports = (directions & ReportsBit) != 0;
        HitsSchedules = (directions & SchedulesBit) != 0;
    }

    private int DrawQuietBlocks() => plan.MeanGapBlocks / 2 + _random.Next(plan.MeanGapBlocks);
}
