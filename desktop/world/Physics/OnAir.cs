namespace RelayBc.World.Physics;

/// <summary>
/// What was on air in one block, and what came of it. The powers are as commanded. All zero is a silent block.
/// </summary>
internal readonly record struct OnAir(
    int M,
    int N,
    double CarrierWatts,
    double RelayWatts,
    double Beta,
    int Tag,
    int BitsSent,
    bool TagAwake,
    int BitsDelivered)
{
    /// <summary>Blocks since the report that the schedule answers: 1 if it came at once.</summary>
    public int ScheduleAge { get; init; }

    /// <summary>
    /// Whether the tag's pilot was heard. A tag that wakes during a block answers, but misses the payload.
    /// </summary>
    public bool TagAnswered { get; init; }

    /// <summary>Whether the tag began the block on its capacitor, and emptied it.</summary>
    public bool TagRanDown { get; init; }

    /// <summary>Whether the tag had no data. <see cref="BitsSent"/> is then what the schedule offered it.</summary>
    public bool TagIdle { get; init; }

    public bool Jammed { get; init; }

    public bool HapDecoded { get; init; }

    public bool BrownOut => BitsSent > 0 && !TagAwake;

    /// <summary>Whether the tag sent a payload from start to end.</summary>
    public bool PayloadSent => BitsSent > 0 && TagAwake && !TagIdle;
}
