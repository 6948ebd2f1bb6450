using RelayBc.Hal.Settings;

namespace RelayBc.Inputs.Profiles;

/// <summary>
/// The part of <see cref="ProfileKeys"/> that describes an installation. The device stores none of it: an EIRP limit
/// lowers the peak power, and the rest sets the simulated paths. They come after the keys that they change.
/// </summary>
internal static class AntennaKeys
{
    public static readonly ProfileKey[] All =
    [
        new("scenario.frequency", "frequency",
            "The carrier's frequency, such as 915MHz. It sets the loss at 1 m, in place of the reference loss.",
            SetFrequency),
        new("scenario.tag_antenna_gain", "tag-antenna-gain",
            "With a frequency: the gain of the tag's antenna, such as 2dBi.",
            (p, e) => p.Scenario.TagAntennaDbi = WorldAntennaDbi(p, e)),
        new("scenario.receiver_antenna_gain", "receiver-antenna-gain",
            "The same for the receiver.",
            (p, e) => p.Scenario.ReceiverAntennaDbi = WorldAntennaDbi(p, e)),
        new("power.max_eirp", "max-eirp",
            "A limit on the HAP's power times its antenna gain, such as 36dBm. It lowers Pmax.",
            (p, e) => p.EirpCeilingWatts = e.In(Unit.Power, 1e-6, 1e6)),
        new("power.antenna_gain", "hap-antenna-gain",
            "The gain of the HAP's antenna less its cable's loss, such as 6dBi.",
            SetHapAntenna),
    ];

    private const double LightMetresPerSecond = 299_792_458;

    // 36 dBm less 6 dBi is 1 W, however it was rounded.
    private const double Slack = 1 + 1e-9;

    private static readonly Unit AntennaGain = new("6dBi", ("dbi", v => v), ("db", v => v), ("dbd", v => v + 2.15));

    /// <summary>Brings the peak under the EIRP limit, once every key has been applied.</summary>
    public static void LowerPeak(Profile profile, Entry limit)
    {
        DeviceSettings s = profile.Settings;
        double ceiling = profile.EirpCeilingWatts!.Value * Slack;
        if (s.MaxWatts <= ceiling)
        {
            return;
        }

        // Even steps count down from the peak, so the new peak has to be one of them.
        s.MaxWatts = s.PowerStepDb > 0
            ? s.MaxWatts / Unit.FromDb(s.PowerStepDb * Math.Ceiling(Unit.ToDb(s.MaxWatts / ceiling) / s.PowerStepDb))
            : profile.EirpCeilingWatts.Value;
        s.MaxWatts = s.PowerLevels.LastOrDefault(level => level <= ceiling && level > s.MaxWatts, s.MaxWatts);
        if (s.MaxWatts < Math.Max(1e-6, s.PowerLevels.FirstOrDefault(s.MinWatts)))
        {
            throw new InputException(
                limit.Place, $"with power.antenna_gain it allows {ceiling:G3} W, and the HAP has no power that low");
        }
    }

    private static void SetFrequency(Profile profile, Entry entry)
    {
        double hertz = entry.In(Unit.Frequency, 1e6, 1e12);
        if (profile.Scenario.ReferenceLossDb != 0)
        {
            throw new InputException(entry.Place, "it takes the place of scenario.reference_loss; give only one");
        }

        // Friis: the loss at 1 m between isotropic antennas is (4π/λ)².
        profile.Scenario.FrequencyHz = hertz;
        profile.Scenario.ReferenceLossDb = 2 * Unit.ToDb(4 * Math.PI * hertz / LightMetresPerSecond);
    }

    private static double Dbi(Entry entry) => entry.In(AntennaGain, -60, 60);

    private static double WorldAntennaDbi(Profile profile, Entry entry)
        => Dbi(entry) == 0 || profile.Scenario.FrequencyHz != null
            ? Dbi(entry)
            : throw new InputException(entry.Place, "needs scenario.frequency; a reference loss has the gains in it");

    private static void SetHapAntenna(Profile profile, Entry entry)
    {
        double dbi = Dbi(entry);
        if (dbi != 0 && profile is { EirpCeilingWatts: null, Scenario.FrequencyHz: null })
        {
            throw new InputException(entry.Place, "needs scenario.frequency or power.max_eirp");
        }

        profile.EirpCeilingWatts /= Unit.FromDb(dbi);
        profile.Scenario.HapAntennaDbi = profile.Scenario.FrequencyHz == null ? 0 : dbi;
    }
}
