using RelayBc.World.Physics;

namespace RelayBc.World.Runs;

/// <summary>Why a block delivered less than the best possible. Each block has exactly one cause.</summary>
internal enum LossCause
{
    BrownOut,
    TooFast,
    Probe,
    Silence,
    Caution,
    Unusable,
}

/// <summary>The best possible bits less those delivered, by cause.</summary>
internal sealed class LostBits
{
    private readonly double[] _bits = new double[Enum.GetValues<LossCause>().Length];

    public double Total => _bits.Sum();

    public double this[LossCause cause] => _bits[(int)cause];

    public void Add(BlockRecord record)
        => _bits[(int)CauseOf(record.OnAir)] += record.BestBits - record.OnAir.BitsDelivered;

    public static LossCause CauseOf(OnAir block) => block switch
    {
        { M: 0 } => LossCause.Silence,
        { BitsSent: 0 } => LossCause.Probe,
        { BrownOut: true } => LossCause.BrownOut,
        { TagIdle: true } or { Jammed: true } => LossCause.Unusable,
        { BitsDelivered: 0 } => LossCause.TooFast,
        _ => LossCause.Caution,
    };
}
