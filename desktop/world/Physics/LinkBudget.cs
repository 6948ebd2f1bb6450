using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;

namespace RelayBc.World.Physics;

/// <summary>From commanded powers to what truly arrives, with the world's amplifier, code gap and flaws.</summary>
internal sealed class LinkBudget(Profile profile)
{
    private readonly double _amplifier = Unit.FromDb(profile.Scenario.PowerErrorDb);
    private readonly double _noiseWatts = profile.Settings.NoiseWatts * Unit.FromDb(profile.Scenario.CodeGapDb);
    private readonly double _leakage = profile.Scenario.Flaws.CarrierLeakage / profile.Settings.NoiseWatts;

    /// <summary>The relay's distortion over its signal. The code's gap raises it, as it does the noise.</summary>
    public double Distortion { get; } =
        profile.Scenario.Flaws.RelayDistortion * Unit.FromDb(profile.Scenario.CodeGapDb);

    /// <summary>The carrier's leakage at the HAP, over the noise.</summary>
    public double Leakage(double carrierWatts) => _leakage * _amplifier * carrierWatts;

    public double TagInputWatts(Gains gains, double carrierWatts, double keptShare)
        => keptShare * _amplifier * carrierWatts * gains.Sr;

    /// <summary>The largest β that leaves the tag enough to run on. It is not positive if none does.</summary>
    public double MostReflection(Gains gains, double carrierWatts) => 1 - WakeWatts(gains) / carrierWatts;

    /// <summary>The commanded carrier at which a tag that reflects nothing just runs.</summary>
    public double WakeWatts(Gains gains)
        => gains.Sr > 0 ? profile.TagInputWatts / (_amplifier * gains.Sr) : double.PositiveInfinity;

    /// <summary>Each signal over the noise alone.</summary>
    public Snrs ThermalSnrs(Gains gains, double carrierWatts, double relayWatts, double reflection)
    {
        double reflected = TagInputWatts(gains, carrierWatts, reflection) / _noiseWatts;
        return new Snrs(reflected * gains.Sr, reflected * gains.Sd, _amplifier * relayWatts * gains.Rd / _noiseWatts);
    }

    /// <summary>Each signal over its noise, leakage and distortion.</summary>
    public Snrs SnrsOf(Gains gains, double carrierWatts, double relayWatts, double reflection)
    {
        var (hap, direct, relay) = ThermalSnrs(gains, carrierWatts, relayWatts, reflection);
        return new Snrs(hap / (1 + Leakage(carrierWatts)), direct, relay / (1 + Distortion * relay));
    }

    public Snrs SnrsOf(Gains gains, Allocation plan)
        => SnrsOf(gains, plan.CarrierWatts, plan.RelayWatts, plan.Reflection);
}
