using RelayBc.Hal.Settings;
using RelayBc.Inputs.Curves;

namespace RelayBc.Inputs.Profiles;

/// <summary>A checked board profile: what the device keeps, and the world to simulate it in.</summary>
internal sealed class Profile
{
    public const int FormatVersion = 2;

    /// <summary>
    /// Of a format 2 profile that states none. At 20 µs an instruction a schedule must last about a quarter of it.
    /// </summary>
    public const int DefaultLifetimeBlocks = 64;

    /// <summary>The rate that `status` and `provision` use unless they are told another.</summary>
    public const int DefaultServiceBaud = 921600;

    public readonly Scenario Scenario = new();

    // The defaults are for keys that a profile may leave out.
    public readonly DeviceSettings Settings = new()
    {
        Adaptive = true,
        Tags = 1,
        ReceivePin = 4,
        TransmitPin = 18,
        HeartbeatPin = 21,
        Baud = 921600,
    };

    public string Description = "";

    /// <summary>How well a measured harvester curve was fitted; null if there is none.</summary>
    public FittedHarvester? HarvesterFit;

    public CurveChoice CurveChoice = new([]);

    /// <summary>The nanoff target. A profile without one is for simulation only.</summary>
    public string? Target;

    /// <summary>The input at which the harvester runs the tag.</summary>
    public double TagInputWatts;

    /// <summary>The most that the EIRP limit lets the HAP feed its antenna; null without a limit.</summary>
    public double? EirpCeilingWatts;

    public Link LinkFor(Gains gains)
    {
        Link link = NewTrueLink();
        link.SetChannel(gains.Sd, gains.Sr, gains.Rd, TagInputWatts);
        return link;
    }

    /// <summary>
    /// The problem as it truly is, with the world's code and amplifier. "Best" is the optimum of this.
    /// </summary>
    public Link NewTrueLink()
    {
        DeviceSettings s = Settings;
        double amplifier = Unit.FromDb(Scenario.PowerErrorDb);
        double noiseWatts = Math.Min(s.NoiseWatts * Unit.FromDb(Scenario.CodeGapDb), 1e3);
        double Sent(double watts) => Math.Min(amplifier * watts, 1e6);
        return new Link(s.Subframes, s.BlockSeconds, s.BandwidthHz, noiseWatts, Sent(s.AverageWatts), Sent(s.MaxWatts));
    }

    public Link MeanLink() => LinkFor(Scenario.MeanGains(0));
}
