using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;
using RelayBc.World.Paper;
using RelayBc.World.Physics;

namespace RelayBc.World.Baselines;

/// <summary>A block's bits with perfect knowledge.</summary>
/// <param name="Best">Of the best schedule that the tag's rates or modem allow, or else the bound.</param>
/// <param name="Bounds">For an ideal code, joint decoding, and any power and β.</param>
internal readonly record struct GenieBits(double Best, SchemeBits Bounds)
{
    public static GenieBits Max(GenieBits a, GenieBits b)
        => new(Math.Max(a.Best, b.Best), SchemeBits.Max(a.Bounds, b.Bounds));
}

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
    private readonly BestFormatSearch? _formats =
        Coding.Of(profile.Settings) is FiniteCoding coding ? new(profile, coding) : null;

    // A static channel, or a trace's row, is solved once.
    private readonly (Gains Gains, GenieBits Bits)[] _solved = new (Gains, GenieBits)[profile.Settings.Tags];

    /// <summary>The next block, given to whichever tag is best.</summary>
    public GenieBits Next(Gains[] gains)
    {
        _draws.Advance();
        GenieBits top = default;
        for (int tag = 0; tag < gains.Length; tag++)
        {
            if (_draws.IsUsable(tag))
            {
                _solved[tag] = _solved[tag].Gains == gains[tag] ? _solved[tag] : (gains[tag], Evaluate(gains[tag]));
                top = GenieBits.Max(top, _solved[tag].Bits);
            }
        }

        return top;
    }

    private GenieBits Evaluate(Gains gains)
    {
        _link.SetChannel(gains.Sd, gains.Sr, gains.Rd, profile.TagInputWatts);
        SchemeBits bounds = _flawed?.Evaluate(gains) ?? _schemes.Evaluate(_link);
        return new GenieBits(_formats?.Find(gains).Bits ?? bounds.Best, bounds);
    }
}
