namespace RelayBc.Inputs.Profiles;

/// <summary>What a burst of interference destroys.</summary>
internal enum InterferenceTarget
{
    /// <summary>The payload, at the HAP and at the receiver. The pilots are measured as usual.</summary>
    Payload,

    /// <summary>The tag's pilot, and the block with it.</summary>
    Pilot,

    /// <summary>The payload, at the receiver alone.</summary>
    Receiver,
}

/// <summary>What a tag sends in a block for which it has no data.</summary>
internal enum IdleTag
{
    Silent,
    Pilot,
}

/// <summary>What a radio of version 1 or 2 reports of a block in which the tag sent only its pilot.</summary>
internal enum IdleOutcome
{
    None,
    Lost,
}

/// <summary>The causes of loss that no channel estimate shows. Each is off by default.</summary>
internal sealed class Flaws
{
    /// <summary>The share of blocks that are jammed, and the mean length of a burst of them.</summary>
    public double InterferenceShare, InterferenceBurstBlocks = 1;

    public InterferenceTarget InterferenceHits;

    /// <summary>The share of P0 that adds to the noise at the HAP.</summary>
    public double CarrierLeakage;

    /// <summary>The power of the relay's distortion over that of its signal.</summary>
    public double RelayDistortion;

    /// <summary>The highest level that a meter reads, over its level under the mean channel's best schedule.</summary>
    public double? MeterSaturationDb;

    public double MeterStepDb;

    /// <summary>The energy that a tag must store before it starts; zero if it stores none.</summary>
    public double CapacitorJoules;

    /// <summary>The share of blocks for which a tag has data, and the mean length of a burst of them.</summary>
    public double TrafficShare = 1, TrafficBurstBlocks = 1;

    public IdleTag IdleTag;
    public IdleOutcome IdleOutcome;

    /// <summary>The deviation of the SNR that a block needs, which softens the code's threshold.</summary>
    public double ErrorCurveDb;
}
