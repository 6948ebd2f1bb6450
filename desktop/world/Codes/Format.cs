namespace RelayBc.World.Codes;

/// <summary>The chance that each listener decodes a block. Where a code has a sharp threshold it is 0 or 1.</summary>
internal readonly record struct Chances(double AtHap, double AtReceiver)
{
    public static Chances Sharp(bool atHap, bool atReceiver) => new(atHap ? 1 : 0, atReceiver ? 1 : 0);

    public static Chances Within(Capacity capacity, double bits)
        => Sharp(bits <= capacity.Hap, bits <= capacity.EndToEnd);
}

/// <summary>One way to send a payload in M subframes.</summary>
internal abstract record Format(int M, int PayloadBits)
{
    /// <summary>As on the wire; none without a modem.</summary>
    public int Mcs { get; init; }

    public double MaxReflection { get; init; } = 1;

    /// <summary>The highest P1 at which clipping can be left out of <see cref="ChancesAt"/>.</summary>
    public double MaxRelayWatts { get; init; } = double.PositiveInfinity;

    public abstract Chances ChancesAt(Snrs snrs);
}
