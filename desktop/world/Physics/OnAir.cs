namespace RelayBc.World.Physics;

/// <summary>Each pilot's estimate over the true gain: of g², g·d and r. It is 0 where there is no estimate.</summary>
internal readonly record struct PilotReadings(double RoundTrip, double Cascade, double Relay)
{
    public static readonly PilotReadings Exact = new(1, 1, 1);
}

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

    /// <summary>As on the wire; none without a modem.</summary>
    public int Mcs { get; init; }

    /// <summary>Whether the receiver's CRC passed on wrong bits. None are counted as delivered.</summary>
    public bool UndetectedError { get; init; }

    public PilotReadings Pilots { get; init; }

    public bool BrownOut => BitsSent > 0 && !TagAwake;

    /// <summary>Whether the tag sent a payload from start to end.</summary>
    public bool PayloadSent => BitsSent > 0 && TagAwake && !TagIdle;
}
