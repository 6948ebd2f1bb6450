namespace RelayBc.Bench.RadioCheck;

/// <summary>A rule of the protocol that can be seen from the wire.</summary>
internal sealed record Rule(string Name, string Wants)
{
    public static readonly Rule StartsSilent = new(
        "starts silent", "no schedule on air until the controller has sent one");

    public static readonly Rule Reports = new("reports", "a report in every block, even while silent");

    public static readonly Rule Framing = new(
        "framing", "only whole frames of 16 bytes, which start with A5 and end in their CRC-16/MCRF4XX");

    public static readonly Rule Counter = new(
        "counter", "one report a block, with a counter that rises by one, modulo 65,536");

    public static readonly Rule Timing = new("timing", "blocks as long as the profile's link.block");

    public static readonly Rule Takes = new(
        "takes a schedule", "a good schedule on air from the next block to start after it arrives");

    public static readonly Rule Names = new(
        "names the schedule", "s in each report while it is on air; from version 2, its age k - s");

    public static readonly Rule Replaces = new(
        "newer schedule", "a good schedule to take the place of an older one that is on air");

    public static readonly Rule Expiry = new(
        "expiry", "a schedule on air up to block s + lifetime, and silence from the block after");

    public static readonly Rule Forgets = new(
        "forgets", "an expired schedule forgotten, so that the next is not dropped as older than it");

    public static readonly Rule Wrap = new("wrap", "every difference of k and s taken modulo 65,536");

    public static readonly Rule Stale = new(
        "stale schedule", "a schedule with k - s >= lifetime dropped, and the one on air left as it is");

    public static readonly Rule Older = new(
        "older schedule", "a schedule older than the one on air dropped, and that one left as it is");

    public static readonly Rule FrameCrc = new(
        "frame CRC", "a frame with a wrong CRC dropped, and the schedule on air left as it is");

    public static readonly Rule CommandCrc = new(
        "command CRC", "a schedule dropped if a command in it has a wrong CRC, and the one on air left as it is");

    public static readonly Rule CommandAgrees = new(
        "command agrees", "a schedule dropped if its tag command disagrees with it, and the one on air left as it is");

    public static readonly Rule UnknownFrames = new("unknown frames", "a frame of an unknown kind or version ignored");

    public static readonly Rule Noise = new(
        "noise", "the search for a frame to go on from the next A5 after a false start");

    public static readonly Rule Silence = new("M = 0", "silence after a schedule with M = 0, whatever its s");

    public static readonly Rule SplitLimit = new("split limit", "silence after a schedule whose M + N is not L");

    public static readonly Rule PowerLimit = new(
        "power limit", "silence after a schedule with a power over the radio's limit");

    public static readonly Rule EnergyLimit = new(
        "energy limit", "silence after a schedule whose M·P0 + N·P1 is over the radio's limit");

    public static readonly Rule ModemLimits = new(
        "modem limits", "silence after a schedule whose MCS, β or layers the modem cannot send");

    public static readonly Rule Tags = new("tags", "the tag of this block, and that of the outcome, in each report");

    public static readonly Rule Outcomes = new(
        "outcomes", "an outcome only for a block that had a payload, and whose tag answered");

    public static readonly Rule OutcomeCodes = new(
        "outcome codes", "an outcome from 1 to 6 that suits its block, or else 0 for it, its tag and its age");

    public static readonly Rule OutcomeRepeats = new(
        "outcome repeats", "the latest outcome in every report, until it is more than 127 blocks old");

    public static readonly Rule Validity = new("validity", "g² and g·d both invalid when the tag does not answer");

    public static readonly Rule FeedbackAge = new(
        "feedback age", "an age that counts the blocks since the receiver measured g·d and r");

    public static readonly Rule PlausibleGains = new(
        "plausible gains", "each power gain sent as a loss, ceil(-2560·log10(gain))");

    public static readonly Rule GainsIgnorePower = new("gains and power", "gains with the transmit power divided out");

    public static readonly Rule GainsIgnoreBeta = new("gains and β", "gains with β divided out");

    public static readonly Rule[] All =
    [
        StartsSilent, Reports, Framing, Counter, Timing,
        Takes, Names, Replaces, Expiry, Forgets, Wrap,
        Stale, Older, FrameCrc, CommandCrc, CommandAgrees, UnknownFrames, Noise,
        Silence, SplitLimit, PowerLimit, EnergyLimit, ModemLimits,
        Tags, Outcomes, OutcomeCodes, OutcomeRepeats, Validity, FeedbackAge,
        PlausibleGains, GainsIgnorePower, GainsIgnoreBeta,
    ];
}
