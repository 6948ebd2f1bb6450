using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;
using RelayBc.World.Physics;

namespace RelayBc.World.Baselines;

/// <summary>One line of a link budget. The path's gain has the antennas' in it.</summary>
internal sealed record Hop(string Name, double SentWatts, double Gain, double NeededWatts)
{
    public double ReceivedWatts => SentWatts * Gain;

    public double MarginDb => Unit.ToDb(ReceivedWatts / NeededWatts);
}

/// <summary>
/// A link budget at the strongest carrier and relay, with the largest β that leaves the tag running. Each hop is held
/// to the rate that needs the least SNR, or to 1 bit a symbol if the tag can send any.
/// </summary>
internal sealed record HopBudget(Hop Supply, Hop ToHap, Hop Direct, Hop Relay, TagRate Rate, double Beta)
{
    public Hop[] Hops => [Supply, ToHap, Direct, Relay];

    public static HopBudget Of(Profile profile, Gains gains)
    {
        DeviceSettings hardware = profile.Settings;
        var (limits, grid, budget) = (new HardwareLimits(profile), new ScheduleGrid(hardware), new LinkBudget(profile));
        TagRate rate = Coding.Of(hardware).Rates.DefaultIfEmpty(new TagRate(1, 1)).MinBy(known => known.NeededSnr);
        double carrier = limits.StrongestCarrierWatts;
        double relay = Array.FindLast(grid.Powers, watts => watts <= Math.Min(carrier, hardware.MaxRelayWatts));
        double mostBeta = carrier > 0 ? Math.Min(rate.MaxReflection, budget.MostReflection(gains, carrier)) : 0;
        double beta = grid.Reflection(mostBeta);

        double amplifier = Unit.FromDb(profile.Scenario.PowerErrorDb);
        double reflected = budget.TagInputWatts(gains, carrier, beta);
        double needed = rate.NeededSnr * hardware.NoiseWatts * Unit.FromDb(profile.Scenario.CodeGapDb);
        return new HopBudget(
            new Hop("tag's supply", amplifier * carrier, gains.Sr, profile.TagInputWatts / (1 - limits.FaintestBeta)),
            new Hop("tag to HAP", reflected, gains.Sr, needed * (1 + budget.Leakage(carrier))),
            new Hop("tag to receiver", reflected, gains.Sd, needed),
            new Hop("HAP to receiver", amplifier * relay, gains.Rd, needed),
            rate,
            beta);
    }
}
