using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.World.Physics;

/// <summary>Each hop's signal over its noise, leakage and distortion: γSR, γSD and γRD.</summary>
internal readonly record struct Snrs(double Hap, double Direct, double Relay)
{
    public Snrs Over(double noiseRise) => new(Hap / noiseRise, Direct / noiseRise, Relay / noiseRise);
}

/// <summary>From commanded powers to what truly arrives, with the world's amplifier, code gap and flaws.</summary>
internal sealed class LinkBudget(Profile profile)
{
    private readonly double _amplifier = Unit.FromDb(profile.Scenario.PowerErrorDb);
    private readonly double _codeGap = Unit.FromDb(profile.Scenario.CodeGapDb);
    private readonly double _noiseWatts = profile.Settings.NoiseWatts;
    private readonly Flaws _flaws = profile.Scenario.Flaws;

    public double TagInputWatts(Gains gains, double carrierWatts, double keptShare)
        => keptShare * _amplifier * carrierWatts * gains.Sr;

    /// <summary>The largest β that leaves the tag enough to run on. It is not positive if none does.</summary>
    public double MostReflection(Gains gains, double carrierWatts) => 1 - WakeWatts(gains) / carrierWatts;

    /// <summary>The commanded carrier at which a tag that reflects nothing just runs.</summary>
    public double WakeWatts(Gains gains)
        => gains.Sr > 0 ? profile.TagInputWatts / (_amplifier * gains.Sr) : double.PositiveInfinity;

    public Snrs SnrsOf(Gains gains, Allocation plan)
        => SnrsOf(gains, plan.CarrierWatts, plan.RelayWatts, plan.Reflection);

    public Snrs SnrsOf(Gains gains, double carrierWatts, double relayWatts, double reflection)
    {
        double reflected = TagInputWatts(gains, carrierWatts, reflection) / _codeGap;
        double relayed = _amplifier * relayWatts * gains.Rd;
        return new Snrs(
            reflected * gains.Sr / (_noiseWatts + _flaws.CarrierLeakage * _amplifier * carrierWatts),
            reflected * gains.Sd / _noiseWatts,
            relayed / (_codeGap * (_noiseWatts + _flaws.RelayDistortion * relayed)));
    }
}
