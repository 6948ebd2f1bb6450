using RelayBc.Core.Solvers.Exact;

namespace RelayBc.World.Paper;

/// <summary>
/// Bits per block with perfect, instant knowledge: the optimum, and the paper's fixed-time schemes at their best
/// powers.
/// </summary>
internal readonly record struct SchemeBits(double Best, double BackscatterOnly, double EqualSplit)
{
    public double BetterFixed => Math.Max(BackscatterOnly, EqualSplit);

    /// <summary>The larger of the two, scheme by scheme.</summary>
    public static SchemeBits Max(SchemeBits a, SchemeBits b) => new(
        Math.Max(a.Best, b.Best), Math.Max(a.BackscatterOnly, b.BackscatterOnly), Math.Max(a.EqualSplit, b.EqualSplit));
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
        _solver.Solve(link, _allocation);
        if (_rates.Begin(link) == link.Subframes)
        {
            _rates.TryWholeBlock();
        }

        double backscatterOnly = link.BitsPerNat * _rates.BestNats;
        int half = link.Subframes / 2;
        if (_rates.Begin(link) >= half && half > 0)
        {
            _rates.Seek(firstOfTwo: false);
            _rates.Try(half);
        }

        double equalSplit = link.BitsPerNat * _rates.BestNats;
        return new SchemeBits(Throughput.Bits(link, _allocation), backscatterOnly, equalSplit);
    }
}
