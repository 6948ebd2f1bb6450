using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Physics;

namespace RelayBc.World.Baselines;

/// <summary>A schedule that never changes.</summary>
internal sealed record FixedSchedule(
    int Tag, int M, double CarrierWatts, double RelayWatts, double Beta, int PayloadBits);

/// <summary>A block that was neither jammed nor idle.</summary>
internal readonly record struct SampledBlock(Gains Gains, double NoiseRise);

/// <summary>
/// Finds the fixed schedules that do best on a sample of one tag's blocks: a coarse grid on a few of them, and then a
/// pattern search on all. The relay gets the energy that is left, since more of it never harms.
/// </summary>
internal sealed class FixedScheduleSearch(Profile profile, int tag, SampledBlock[] sample)
{
    private const int CoarseBlocks = 64;
    private const int CoarseSplits = 20;
    private const int CoarseReflections = 18;

    private readonly ScheduleGrid _grid = new(profile.Settings);
    private readonly LinkBudget _budget = new(profile);
    private readonly Coding _coding = Coding.Of(profile);
    private readonly Snrs[] _lit = new Snrs[sample.Length];
    private readonly Dictionary<Cell, PayloadYield> _yields = [];

    private int SplitStride => (profile.Settings.Subframes + CoarseSplits - 1) / CoarseSplits;

    private int ReflectionStride => (_grid.Reflections.Length + CoarseReflections - 1) / CoarseReflections;

    /// <summary>
    /// The best of all, and the best at each of several values of β. A sample cannot show what a brown-out costs a tag
    /// that is slow to start, so the whole run must choose among them.
    /// </summary>
    public IEnumerable<FixedSchedule> Finalists()
    {
        SampledBlock[] few = [.. sample.Where((_, i) => i % (1 + sample.Length / CoarseBlocks) == 0)];
        var starts =
            from reflection in Down(_grid.Reflections.Length - 1, ReflectionStride)
            select CoarseCells(reflection).MaxBy(cell => Yield(cell, few).Bits);
        Cell[] ranked = [.. starts.OrderByDescending(cell => Yield(cell).Bits)];

        // The grid is coarse enough to misrank the leaders.
        return ranked.Take(3).Select(Climb).Concat(ranked).Distinct().Where(cell => Yield(cell).Bits > 0).Select(Plan);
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

    private PayloadYield Yield(Cell cell)
        => _yields.TryGetValue(cell, out PayloadYield known) ? known : _yields[cell] = Yield(cell, sample);

    private PayloadYield Yield(Cell cell, SampledBlock[] blocks)
    {
        double carrier = _grid.Carrier(cell.M, cell.StepsDown);
        double relay = _grid.Relay(cell.M, carrier);
        double beta = _grid.Reflections[cell.Reflection];
        int count = 0;
        foreach (var (gains, noiseRise) in blocks)
        {
            if (beta <= _budget.MostReflection(gains, carrier))
            {
                _lit[count++] = _budget.SnrsOf(gains, carrier, relay, beta).Over(noiseRise);
            }
        }

        return _coding.BestPayload(cell.M, _lit.AsSpan(0, count));
    }

    private FixedSchedule Plan(Cell cell)
    {
        double carrier = _grid.Carrier(cell.M, cell.StepsDown);
        double beta = _grid.Reflections[cell.Reflection];
        return new FixedSchedule(tag, cell.M, carrier, _grid.Relay(cell.M, carrier), beta, Yield(cell).PayloadBits);
    }

    /// <summary>M, the carrier's steps under its strongest, and the index of β.</summary>
    private readonly record struct Cell(int M, int StepsDown, int Reflection);
}
