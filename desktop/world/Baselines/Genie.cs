using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Paper;
using RelayBc.World.Physics;

namespace RelayBc.World.Baselines;

/// <summary>
/// What perfect knowledge of the channel and the flaws makes of each block. It loses the jammed and idle blocks that a
/// run with its seed loses, and its tag is always charged.
/// </summary>
internal sealed class Genie(Profile profile, int seed)
{
    private readonly FlawDraws _draws = new(profile, seed);
    private readonly Schemes _schemes = new();
    private readonly Link _link = profile.NewTrueLink();
    private readonly FlawedBound? _flawed = FlawedBound.IsNeededFor(profile.Scenario.Flaws) ? new(profile) : null;

    // A static channel, or a trace's row, is solved once.
    private readonly (Gains Gains, SchemeBits Bits)[] _solved = new (Gains, SchemeBits)[profile.Settings.Tags];

    /// <summary>The next block, given to whichever tag is best.</summary>
    public SchemeBits Next(Gains[] gains)
    {
        _draws.Advance();
        SchemeBits top = default;
        for (int tag = 0; tag < gains.Length; tag++)
        {
            if (_draws.IsUsable(tag))
            {
                _solved[tag] = _solved[tag].Gains == gains[tag] ? _solved[tag] : (gains[tag], Evaluate(gains[tag]));
                top = SchemeBits.Max(top, _solved[tag].Bits);
            }
        }

        return top;
    }

    private SchemeBits Evaluate(Gains gains)
    {
        _link.SetChannel(gains.Sd, gains.Sr, gains.Rd, profile.TagInputWatts);
        return _flawed?.Evaluate(gains) ?? _schemes.Evaluate(_link);
    }
}
