using RelayBc.Core.Coding;

namespace RelayBc.Inputs.Profiles;

/// <summary>The part of <see cref="ProfileKeys"/> that says how blocks are sent and decoded.</summary>
internal static class ModemKeys
{
    public static readonly ProfileKey[] All =
    [
        new("link.receiver", "receiver",
            "How listed rates are decoded: linear, or joint as the paper assumes.",
            (p, e) => p.Settings.JointDecoding = e.OneOf<Receiver>() == Receiver.Joint),
        new("modem.tag_modulations", "tag-modulations",
            "Send real bits through the modem, with some of ook, bpsk, qpsk and qam16.",
            (p, e) => p.Settings.Modulations = Modulations(e)),
        new("modem.relay_mapping", "relay-mapping",
            "dft or layered.",
            (p, e) => p.Settings.RelayMapping = e.OneOf<MappingKind>()),
        new("modem.relay_max_qam", "relay-max-qam",
            "The largest constellation that the layered mapping may form: 4, 16, 64 or 256.",
            (p, e) => p.Settings.RelayMaxPoints = e.Whole()),
        new("scenario.pilots", "pilots",
            "The modem's pilot symbols before each phase.",
            (p, e) => p.Scenario.Pilots = e.Whole(1, 1000)),
        new("scenario.phase_drift", "phase-drift",
            "How far the phase of every path turns in one of the modem's symbols, in degrees.",
            (p, e) => p.Scenario.PhaseDriftDegrees = e.In(Unit.Number, -180, 180)),
    ];

    private enum Receiver
    {
        Linear,
        Joint,
    }

    private static int Modulations(Entry entry) => entry.Text
        .Split([',', ';'])
        .Select(name => Mcs.FlagOf(Choice.Parse<TagModulation>(name, entry.Place)))
        .Distinct()
        .Sum();
}
