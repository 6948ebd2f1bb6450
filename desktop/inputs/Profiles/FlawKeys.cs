namespace RelayBc.Inputs.Profiles;

/// <summary>The part of <see cref="ProfileKeys"/> that sets the world's <see cref="Flaws"/>.</summary>
internal static class FlawKeys
{
    private static readonly Unit Energy = new(
        "0.5uJ", ("j", v => v), ("mj", v => v / 1e3), ("uj", v => v / 1e6), ("nj", v => v / 1e9));

    public static readonly ProfileKey[] All =
    [
        Key("interference",
            "The share of blocks that interference destroys, such as 10%.",
            (f, e) => f.InterferenceShare = e.In(Unit.Fraction, 0, 1)),
        Key("interference_burst",
            "The mean length of its bursts, in blocks; 1 for independent blocks.",
            (f, e) => f.InterferenceBurstBlocks = e.In(Unit.Number, 1, 1e6)),
        Key("interference_hits",
            "What it destroys: payload, pilot, or receiver for the payload at the receiver alone.",
            (f, e) => f.InterferenceHits = e.OneOf<InterferenceTarget>()),
        Key("carrier_leakage",
            "The share of P0 that adds to the HAP's noise, such as -100dB.",
            (f, e) => f.CarrierLeakage = e.In(Unit.Ratio, 0, 1)),
        Key("relay_distortion",
            "The relay's distortion over its signal, such as -25dB.",
            (f, e) => f.RelayDistortion = e.In(Unit.Ratio, 0, 1)),
        Key("meter_saturation_db",
            "The highest level that each meter reads, in dB over its mean level, such as -3.",
            (f, e) => f.MeterSaturationDb = e.In(Unit.Decibels, -60, 60)),
        Key("meter_step_db",
            "The step in which the meters read a level, in dB.",
            (f, e) => f.MeterStepDb = e.In(Unit.Decibels, 0, 30)),
        Key("capacitor",
            "The energy that a tag must store before it starts, such as 0.5uJ.",
            (f, e) => f.CapacitorJoules = e.In(Energy, 0, 1)),
        Key("traffic",
            "The share of blocks for which a tag has data, such as 10%.",
            (f, e) => f.TrafficShare = e.In(Unit.Fraction, 0, 1)),
        Key("traffic_burst",
            "The mean length of its bursts of data, in blocks; 1 for independent blocks.",
            (f, e) => f.TrafficBurstBlocks = e.In(Unit.Number, 1, 1e6)),
        Key("idle_tag",
            "What a tag with no data sends: silent, or pilot.",
            (f, e) => f.IdleTag = e.OneOf<IdleTag>()),
        Key("idle_outcome",
            "What versions 1 and 2 report of a block with only a pilot: none, or lost.",
            (f, e) => f.IdleOutcome = e.OneOf<IdleOutcome>()),
        Key("error_curve_db",
            "The deviation of the SNR that a block needs, in dB; 0 for a sharp threshold.",
            (f, e) => f.ErrorCurveDb = e.In(Unit.Decibels, 0, 10)),
    ];

    private static ProfileKey Key(string name, string help, Action<Flaws, Entry> apply)
        => new($"scenario.{name}", name.Replace('_', '-'), help, (p, e) => apply(p.Scenario.Flaws, e));
}
