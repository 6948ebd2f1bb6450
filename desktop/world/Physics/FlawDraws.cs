using MathNet.Numerics.Distributions;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.World.Physics;

/// <summary>
/// The flaws' luck in each block. It depends on the seed alone, so all runs and baselines meet the same.
/// </summary>
internal sealed class FlawDraws
{
    private readonly Bursts _interference;
    private readonly Bursts[] _traffic;
    private readonly Random _thresholds;
    private readonly Flaws _flaws;

    public FlawDraws(Profile profile, int seed)
    {
        // Each flaw has a stream of its own, so that setting one does not move another.
        var seeds = new Random(seed ^ 0xF1A35);
        Flaws flaws = _flaws = profile.Scenario.Flaws;
        _thresholds = new Random(seeds.Next());
        _interference = new Bursts(flaws.InterferenceShare, flaws.InterferenceBurstBlocks, seeds.Next());
        _traffic = new Bursts[profile.Settings.Tags];
        for (int tag = 0; tag < _traffic.Length; tag++)
        {
            _traffic[tag] = new Bursts(flaws.TrafficShare, flaws.TrafficBurstBlocks, seeds.Next());
        }
    }

    public bool Jammed => _interference.IsOn;

    /// <summary>How many times the usual SNR this block needs.</summary>
    public double NoiseRise { get; private set; } = 1;

    public bool HasData(int tag) => _traffic[tag].IsOn;

    public bool StaysSilent(int tag) => !HasData(tag) && _flaws.IdleTag == IdleTag.Silent;

    public bool Jams(InterferenceTarget target) => Jammed && _flaws.InterferenceHits == target;

    /// <summary>Whether some schedule could deliver this tag's bits in this block.</summary>
    public bool IsUsable(int tag) => HasData(tag) && !Jammed;

    /// <summary>Call it once before each block, silent or not.</summary>
    public void Advance()
    {
        _interference.Advance();
        foreach (Bursts tag in _traffic)
        {
            tag.Advance();
        }

        NoiseRise = _flaws.ErrorCurveDb > 0 ? Unit.FromDb(Normal.Sample(_thresholds, 0, _flaws.ErrorCurveDb)) : 1;
    }

    /// <summary>Gilbert's two-state chain. Its bursts are never shorter than those of independent blocks.</summary>
    private sealed class Bursts(double share, double meanBlocks, int seed)
    {
        private readonly Random _random = new(seed);
        private readonly double _endChance = Math.Min(1 / meanBlocks, 1 - share);
        private readonly double _share = share;
        private double _onChance = share;

        public bool IsOn { get; private set; }

        public void Advance()
        {
            IsOn = _random.NextDouble() < _onChance;
            _onChance = IsOn ? 1 - _endChance : _endChance * _share / (1 - _share);
        }
    }
}
