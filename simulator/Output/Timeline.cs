using RelayBc.World.Charts;
using RelayBc.World.Chip;
using RelayBc.World.Faults;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Output;

/// <summary>A run of any length, as means over a fixed number of stretches.</summary>
internal sealed class Timeline
{
    private const int MaxStretches = 400;

    private readonly double _blockSeconds;
    private readonly TimePanel[] _panels;

    // By panel, curve and stretch.
    private readonly double[][][] _sums;
    private readonly long[] _counts = new long[MaxStretches];
    private readonly bool[] _hasFault = new bool[MaxStretches];

    /// <param name="blocks">In the run.</param>
    /// <param name="blockSeconds">Ts.</param>
    /// <param name="tags">Those whose learnt margins are plotted; 0 for a controller that shows none.</param>
    public Timeline(long blocks, double blockSeconds, int tags)
    {
        _blockSeconds = blockSeconds;
        _panels = [.. TimePanels.For(tags).Where(panel => panel.Curves.Length > 0)];
        _sums = [.. _panels.Select(panel => panel.Curves.Select(_ => new double[MaxStretches]).ToArray())];
        BlocksPerPoint = (blocks + MaxStretches - 1) / MaxStretches;
    }

    public long BlocksPerPoint { get; }

    public void Add(BlockRecord record, LearntMargins[] margins)
    {
        long stretch = record.Block / BlocksPerPoint;
        var moment = new Moment(record, margins);
        _counts[stretch]++;
        _hasFault[stretch] |= record.Fault != InjectedFault.None;
        for (int panel = 0; panel < _panels.Length; panel++)
        {
            TimeCurve[] curves = _panels[panel].Curves;
            for (int curve = 0; curve < curves.Length; curve++)
            {
                _sums[panel][curve][stretch] += curves[curve].Value(moment);
            }
        }
    }

    public IEnumerable<(LineChart Chart, string Caption)> Charts()
    {
        int[] stretches = [.. Enumerable.Range(0, MaxStretches).Where(stretch => _counts[stretch] > 0)];
        double[] seconds = [.. stretches.Select(MiddleSeconds)];
        var faults = new Shading("injected fault", FaultSpans());
        Series Means(TimeCurve curve, double[] sums)
            => new(curve.Name, seconds, [.. stretches.Select(at => sums[at] / _counts[at])], curve.Stroke);

        bool IsShown(TimePanel panel) => panel != TimePanels.Faults || faults.Spans.Count > 0;
        foreach (var (panel, sums) in _panels.Zip(_sums).Where(pair => IsShown(pair.First)))
        {
            var chart = new LineChart(panel.Title, "time (s)", panel.Axis, [.. panel.Curves.Zip(sums, Means)]);
            yield return (chart with { Shading = faults }, panel.Caption);
        }
    }

    private double MiddleSeconds(int stretch)
        => (stretch * BlocksPerPoint + (_counts[stretch] - 1) / 2.0) * _blockSeconds;

    /// <summary>The stretches that hold a fault, with neighbours joined. Each lies evenly about its point.</summary>
    private List<(double From, double To)> FaultSpans()
    {
        List<(double From, double To)> spans = [];
        foreach (int stretch in Enumerable.Range(0, MaxStretches).Where(stretch => _hasFault[stretch]))
        {
            double halfWidth = _counts[stretch] * _blockSeconds / 2;
            double end = MiddleSeconds(stretch) + halfWidth;
            if (stretch > 0 && _hasFault[stretch - 1])
            {
                spans[^1] = (spans[^1].From, end);
            }
            else
            {
                spans.Add((MiddleSeconds(stretch) - halfWidth, end));
            }
        }

        return spans;
    }
}
