using RelayBc.World.Codes;

namespace RelayBc.World.Baselines;

/// <summary>A schedule with no lifetime. The MCS is as on the wire, and 0 without a modem.</summary>
internal sealed record FixedSchedule(
    int Tag, int M, double CarrierWatts, double RelayWatts, double Beta, int PayloadBits, int Mcs = 0)
{
    public static FixedSchedule Of(int tag, Format format, double carrierWatts, double relayWatts, double beta)
        => new(tag, format.M, carrierWatts, relayWatts, beta, format.PayloadBits, format.Mcs);
}

/// <summary>The best schedule for some blocks, which is null if none delivers anything, and its bits in all.</summary>
internal sealed record BestFixed(FixedSchedule? Schedule, double Bits);
