namespace RelayBc.Modem.Air;

/// <summary>
/// What became of a block. Each SNR is a pilot's estimate of its path's power over the thermal noise. It is 0 if the
/// path was not measured, or if the estimate is no more than its own noise.
/// </summary>
internal readonly record struct BlockResult
{
    /// <summary>Whether the HAP detected the tag's pilot. It tries to decode either way.</summary>
    public bool PilotHeard { get; init; }

    /// <summary>Whether the receiver detected the tag's pilot.</summary>
    public bool PilotHeardAtReceiver { get; init; }

    public bool RelayPilotHeard { get; init; }

    public double TagToHapSnr { get; init; }

    public double TagToReceiverSnr { get; init; }

    public double HapToReceiverSnr { get; init; }

    /// <summary>The estimate of <see cref="BlockChannel.CarrierToReceiver"/>'s power, which is at P0.</summary>
    public double CarrierToReceiverSnr { get; init; }

    public bool HapCrcPassed { get; init; }

    public bool ReceiverCrcPassed { get; init; }

    /// <summary>Whether the receiver's CRC passed, and its bits are the tag's.</summary>
    public bool Delivered { get; init; }

    public bool UndetectedError => ReceiverCrcPassed && !Delivered;

    public int ClippedSamples { get; init; }
}
