namespace RelayBc.Simulator;

/// <summary>A run of any length, as means over a fixed number of stretches.</summary>
internal sealed class Timeline(long blocks, double blockSeconds)
{
    private const int MaxStretches = 400;

    private static readonly (string Title, string Axis, (string Name, Func<BlockRecord, double> Value)[] Curves)[] Panels =
    [
        ("Channel", "gain (dB)", [("tag to HAP", r => Db(r.Gains.Sr)), ("HAP to receiver", r => Db(r.Gains.Rd)), ("tag to receiver", r => Db(r.Gains.Sd))]),
        ("Bits", "bits per block", [("delivered", r => r.OnAir.BitsDelivered), ("sent", r => r.OnAir.BitsSent), ("best possible", r => r.BestBits)]),
        ("Split", "subframes", [("M, carrier", r => r.OnAir.M), ("N, relay", r => r.OnAir.N)]),
        ("Powers", "power (W)", [("P0, carrier", r => r.OnAir.CarrierWatts), ("P1, relay", r => r.OnAir.RelayWatts)]),
        ("Reflection coefficient", "β (share of the carrier)", [("β", r => r.OnAir.Beta)]),
        ("Faults", "share of blocks (%)", [("injected fault", r => r.Fault != InjectedFault.None ? 100 : 0), ("brown-out", r => r.OnAir.BrownOut ? 100 : 0), ("silent", r => r.OnAir.M == 0 ? 100 : 0)]),
    ];

    private readonly double[][][] _sums = [.. Panels.Select(panel => panel.Curves.Select(_ => new double[MaxStretches]).ToArray())];
    private readonly long[] _counts = new long[MaxStretches];

    public long BlocksPerPoint { get; } = (blocks + MaxStretches - 1) / MaxStretches;

    public void Add(BlockRecord record)
    {
        long stretch = record.Block / BlocksPerPoint;
        _counts[stretch]++;
        for (int panel = 0; panel < Panels.Length; panel++)
        {
            for (int curve = 0; curve < Panels[panel].Curves.Length; curve++)
            {
                _sums[panel][curve][stretch] += Panels[panel].Curves[curve].Value(record);
            }
        }
    }

    public IEnumerable<LineChart> Charts()
    {
        int[] stretches = [.. Enumerable.Range(0, MaxStretches).Where(i => _counts[i] > 0)];
        double[] seconds = [.. stretches.Select(i => i * BlocksPerPoint * blockSeconds)];
        return Panels.Select((panel, p) => new LineChart(panel.Title, "time (s)", panel.Axis, [.. panel.Curves.Select((curve, c) => new Series(
            curve.Name, seconds, [.. stretches.Select(i => _sums[p][c][i] / _counts[i])], c == 1 ? Stroke.Dashed : Stroke.Line))]));
    }

    private static double Db(double gain) => Math.Max(Unit.ToDb(gain), -250);
}
