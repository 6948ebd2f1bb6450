using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;
using RelayBc.World.Physics;

namespace RelayBc.World.Baselines;

/// <summary>A block that was neither jammed nor idle.</summary>
internal readonly record struct SampledBlock(Gains Gains, double NoiseRise);

/// <summary>A fixed schedule, its format, and its bits on the sample.</summary>
internal readonly record struct Candidate(FixedSchedule Schedule, Format Format, double Bits);

/// <summary>
/// Finds the fixed schedules that do best on a sample of one tag's blocks: a coarse grid on a few of them, and then a
/// pattern search on all. The relay gets as much of the energy that is left as it can send without clipping.
/// </summary>
internal sealed class FixedScheduleSearch(Profile profile, int tag, SampledBlock[] sample)
{
    private const int CoarseBlocks = 64;
    private const int CoarseSplits = 20;
    private const int CoarseReflections = 18;

    private readonly ScheduleGrid _grid = new(profile.Settings);
    private readonly LinkBudget _budget = new(profile);
    private readonly Coding _coding = Coding.Of(profile.Settings);
    private readonly Snrs[] _lit = new Snrs[sample.Length];
    private readonly Allocation _plan = new();
    private readonly Dictionary<Cell, Candidate> _yields = [];

    private int SplitStride => (profile.Settings.Subframes + CoarseSplits - 1) / CoarseSplits;

    private int ReflectionStride => (_grid.Reflections.Length + CoarseReflections - 1) / CoarseReflections;

    /// <summary>
    /// The best of all, and the best at each of several values of β. A sample cannot show what a brown-out costs a tag
    /// that is slow to start, so the whole run must choose among them.
    /// </summary>
    public IEnumerable<Candidate> Finalists()
    {
        SampledBlock[] few = [.. sample.Where((_, i) => i % (1 + sample.Length / CoarseBlocks) == 0)];
        var starts =
            from reflection in Down(_grid.Reflections.Length - 1, ReflectionStride)
            select BestOf(CoarseCells(reflection), few);
        Cell[] ranked = [.. starts.OrderByDescending(cell => Yield(cell).Bits)];

        // The grid is coarse enough to misrank the leaders.
        return ranked.Take(3).Select(Climb).Concat(ranked).Distinct().Select(Yield).Where(found => found.Bits > 0);
    }

    private static IEnumerable<int> Down(int first, int stride)
        => Enumerable.Range(0, first / stride + 1).Select(step => first - step * stride);

    /// <summary>The carriers lie closest near the strongest, where the relay's share changes fastest.</summary>
    private IEnumerable<Cell> CoarseCells(int reflection) =>
        from below in Down(profile.Settings.Subframes - 1, SplitStride)
        from power in Enumerable.Range(0, int.Log2(_grid.Powers.Length) + 2)
        select new Cell(below + 1, StepsDown: (1 << power) - 1, reflection);

    private Cell Climb(Cell cell)
    {
        for (int stride = int.Max(SplitStride, ReflectionStride); stride > 0;)
        {
            Cell next = Around(cell, stride).MaxBy(near => Yield(near).Bits);
            (cell, stride) = Yield(next).Bits > Yield(cell).Bits ? (next, stride) : (cell, stride / 2);
        }

        return cell;
    }

    /// <summary>Two steps of the carrier, since one step of β may need them to keep the tag running.</summary>
    private IEnumerable<Cell> Around(Cell cell, int stride) =>
        from split in Enumerable.Range(-1, 3)
        from power in Enumerable.Range(-2, 5)
        from reflection in Enumerable.Range(-1, 3)
        select new Cell(
            Math.Clamp(cell.M + split * int.Min(stride, SplitStride), 1, profile.Settings.Subframes),
            int.Max(0, cell.StepsDown + power * stride),
            Math.Clamp(cell.Reflection + reflection * stride, 0, _grid.Reflections.Length - 1));

    private Cell BestOf(IEnumerable<Cell> cells, SampledBlock[] blocks)
    {
        (Cell best, double most) = (cells.First(), 0);
        foreach (Cell cell in cells)
        {
            double bits = Yield(cell, blocks, toBeat: most).Bits;
            (best, most) = bits > most ? (cell, bits) : (best, most);
        }

        return best;
    }

    private Candidate Yield(Cell cell)
        => _yields.TryGetValue(cell, out Candidate known) ? known : _yields[cell] = Yield(cell, sample, toBeat: 0);

    /// <summary>The cell's best format and relay; the default if they do not beat a rival's bits.</summary>
    private Candidate Yield(Cell cell, SampledBlock[] blocks, double toBeat)
    {
        double carrier = _grid.Carrier(cell.M, cell.StepsDown);
        double beta = _grid.Reflections[cell.Reflection];
        var relays = _coding.RelayLimits(cell.M).Select(limit => _grid.Relay(cell.M, carrier, limit));
        Candidate best = default;
        foreach (double relay in relays.Distinct().OrderDescending())
        {
            _plan.Set(cell.M, profile.Settings.Subframes - cell.M, carrier, relay, beta);
            if (_coding.BestFormat(_plan, Lit(blocks), Math.Max(toBeat, best.Bits)) is ({ } format, var bits))
            {
                best = new Candidate(FixedSchedule.Of(tag, format, carrier, relay, beta), format, bits);
            }
        }

        return best;
    }

    /// <summary>The SNRs of the blocks in which the plan leaves the tag enough to run on.</summary>
    private ReadOnlySpan<Snrs> Lit(SampledBlock[] blocks)
    {
        int count = 0;
        foreach (var (gains, noiseRise) in blocks)
        {
            if (_plan.Reflection <= _budget.MostReflection(gains, _plan.CarrierWatts))
            {
                _lit[count++] = _budget.SnrsOf(gains, _plan).Over(noiseRise);
            }
        }

        return _lit.AsSpan(0, count);
    }

    /// <summary>M, the carrier's steps under its strongest, and the index of β.</summary>
    private readonly record struct Cell(int M, int StepsDown, int Reflection);
}
