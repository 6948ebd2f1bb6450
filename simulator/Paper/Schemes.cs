namespace RelayBc.Simulator;

/// <summary>Bits per block with perfect, instant knowledge: the optimum, and the paper's fixed-time schemes at their best powers.</summary>
internal readonly record struct SchemeBits(double Best, double BackscatterOnly, double EqualSplit)
{
    public double BetterFixed => Math.Max(BackscatterOnly, EqualSplit);
}

internal sealed class Schemes
{
    private readonly ExactSolver _solver = new();
    private readonly SplitRates _rates = new();
    private readonly Allocation _allocation = new();

    public static double Bits(ISolver solver, Link link) => Throughput.Bits(link, Solve(solver, link));

    public static Allocation Solve(ISolver solver, Link link)
    {
        var allocation = new Allocation();
        solver.Solve(link, allocation);
        return allocation;
    }

    public SchemeBits Evaluate(Link link)
    {
        if (!link.CanWakeTag())
        {
            return default;
        }

        _solver.Solve(link, _allocation);
        int longest = _rates.Begin(link);
        if (longest == link.Subframes)
        {
            _rates.TryWholeBlock();
        }

        double backscatterOnly = _rates.BestNats;
        if (link.TagToReceiverSnr >= link.TagToHapSnr)
        {
            _rates.IgnoreRelay();
        }

        int half = link.Subframes / 2;
        double equalSplit = half > 0 && half <= longest ? _rates.TryShortCarrier(half) : 0;
        return new SchemeBits(Throughput.Bits(link, _allocation), link.BitsPerNat * backscatterOnly, link.BitsPerNat * equalSplit);
    }
}
