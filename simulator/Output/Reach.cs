using RelayBc.Hal.Protocol;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Baselines;
using RelayBc.World.Paper;

namespace RelayBc.Simulator.Output;

/// <summary>Says why a link carries nothing, or less than it could, and what to change.</summary>
internal static class Reach
{
    // A carrier that only just wakes the tag leaves it nothing to reflect.
    private const double SpareDb = 3;

    // A profile takes no more.
    private const double MostWatts = 2000;

    /// <summary>The problems of each tag at its mean gains.</summary>
    public static IEnumerable<string> Problems(Profile profile)
    {
        for (int tag = 0; tag < profile.Settings.Tags; tag++)
        {
            string name = profile.Settings.Tags > 1 ? $"tag {tag}" : "the tag";
            if (OutOfRange(profile, profile.Scenario.MeanGains(tag), name, profile.Scenario.GainSr == null) is { } text)
            {
                yield return text;
            }
        }
    }

    /// <summary>Null if these gains can carry a bit.</summary>
    /// <param name="profile">The hardware.</param>
    /// <param name="gains">The channel.</param>
    /// <param name="tag">What to call the tag.</param>
    /// <param name="fromGeometry">Whether moving the tag would change its gain.</param>
    public static string? OutOfRange(Profile profile, Gains gains, string tag = "the tag", bool fromGeometry = false)
    {
        Link link = profile.LinkFor(gains);
        if (link.TagToHapSnr == 0)
        {
            return $"{tag} is out of range: it has no link to the HAP.";
        }

        double neededWatts = WakeWatts(profile, link);
        double availableWatts = Math.Min(link.MaxWatts, link.Energy);
        if (neededWatts < availableWatts)
        {
            return TooFaint(link, tag) ?? BeyondHardware(profile, gains, tag);
        }

        double shortDb = Unit.ToDb(neededWatts / availableWatts);
        double boost = Unit.FromDb(shortDb + SpareDb);
        double watts = availableWatts * boost;
        string power = $"--max-power {Plain(Math.Max(watts, link.MaxWatts))}W"
            + (watts > link.Energy ? $" --average-power {Plain(watts / link.Subframes)}W" : "");
        double metres = profile.Scenario.MetresForGainSr(gains.Sr * boost);
        string nearer = fromGeometry && metres >= 1 && double.IsFinite(metres)
            ? $"a HAP within {metres:G3} m of it"
            : $"a gain to the HAP of {Unit.ToDb(gains.Sr * boost):F1} dB";
        return $"{tag} is out of range by {shortDb:F1} dB: it needs a carrier of {neededWatts:G4} W to wake, and the "
            + $"HAP has {availableWatts:G4} W. To reach it with {SpareDb} dB to spare takes {nearer}"
            + (watts < Math.Min(MostWatts, profile.EirpCeilingWatts ?? MostWatts) ? $", or {power}." : ".");
    }

    /// <summary>The carrier that runs a tag. One with fixed states gives up at least its faintest reflection.</summary>
    public static double WakeWatts(Profile profile, Link link)
        => link.WakeWatts / (1 - profile.Settings.ReflectionStates.FirstOrDefault(beta => beta > 0));

    /// <summary>The warning for a profile that no channel would let serve a tag; null for any other.</summary>
    public static string? NeverServes(Profile profile)
        => new HardwareLimits(profile).Conflict() is { } keys ? $"this profile can never serve a tag: {keys}." : null;

    /// <summary>Why the hardware has no schedule that delivers.</summary>
    public static string Shortfall(HopBudget budget)
    {
        string Short(Hop hop) => hop.ReceivedWatts > 0 ? $"is {-hop.MarginDb:F1} dB short" : "has no signal";
        string rate = $"for {budget.Rate.BitsPerSymbol:G3} bit a symbol";
        return budget switch
        {
            { Supply.MarginDb: not > 0 } => $"the tag's supply {Short(budget.Supply)}",
            { ToHap.MarginDb: < 0, Direct.MarginDb: < 0 } =>
                $"the hop from the tag to the HAP {Short(budget.ToHap)} {rate}",
            { Relay.MarginDb: < 0, Direct.MarginDb: < 0 } =>
                $"the hop from the HAP to the receiver {Short(budget.Relay)} {rate}",
            _ => "a block has too little energy or too few symbols for both phases at the powers that they need",
        };
    }

    /// <summary>Null unless the channel carries more in a block than a schedule can say.</summary>
    public static string? OverPayloadLimit(double bestBitsPerBlock) => bestBitsPerBlock > Schedule.MaxPayloadBits
        ? $"a block could carry {bestBitsPerBlock:G4} bits, but the controller sends at most "
            + $"{Schedule.MaxPayloadBits}; make --block at least {bestBitsPerBlock / Schedule.MaxPayloadBits:G3} "
            + "times shorter."
        : null;

    /// <summary>A profile whose keys are in conflict has its own warning.</summary>
    private static string? BeyondHardware(Profile profile, Gains gains, string tag)
        => NeverServes(profile) == null && HardwareBest.Find(profile, gains).Schedule == null
            ? $"{tag} is beyond this hardware's reach: {Shortfall(HopBudget.Of(profile, gains))}."
            : null;

    /// <summary>Three digits, but 1320 and not 1.32E+03.</summary>
    private static double Plain(double value) => Unit.Number.Parse($"{value:G3}", "power");

    /// <summary>Lowers the noise a decibel at a time, until a block carries a bit.</summary>
    private static string? TooFaint(Link link, string tag)
    {
        const int MostDb = 200;
        int db = 0;
        for (double step = Unit.FromDb(1); db < MostDb && Schemes.Bits(new ExactSolver(), link) < 1; db++)
        {
            link.TagToHapSnr *= step;
            link.TagToReceiverSnr *= step;
            link.HapToReceiverSnr *= step;
        }

        return db switch
        {
            0 => null,
            MostDb => $"{tag} wakes, but the receiver is out of range: it hears neither the tag nor the HAP.",
            _ => $"{tag} wakes, but its signal is out of range by {db} dB: a block carries less than one bit. "
                + "Lower --noise by more than that, or shorten the links.",
        };
    }
}
