using RelayBc.Hal.Protocol;

namespace RelayBc.Bench.Watching;

/// <summary>A board's health in words.</summary>
internal static class HealthText
{
    // The controller infers these causes from the pattern of the losses, and can be wrong.
    private const string Belief = "the controller believes that";

    public static string[][] Rows(BoardState board)
    {
        if (board.Link is not { } link)
        {
            return [.. StatusText.Rows(board.Status), ["health", "this firmware cannot say; flash 1.1 or later"]];
        }

        string[][] causeRows = LikelyCause(board) is { } cause ? [["likely cause", cause]] : [];
        bool isDetailed = board.DetailedLink != null;
        string[][] guardRows = isDetailed ? [["refused by the guard", $"{(uint)link.Pace.GuardRefusals}"]] : [];
        return
        [
            ["health", Summary(board)],
            .. causeRows,
            StatusText.TransmitterRow(link.Transmitter, link.Storage),
            .. Totals(link.Health),
            .. StatusText.Rows(link.Pace),
            .. link.Tags.SelectMany(tag => TagRows(tag, isDetailed)),
            .. StatusText.Rows(board.Status),
            .. guardRows,
        ];
    }

    public static string Summary(BoardState board)
    {
        Health health = board.Link!.Health;
        string dry = $"no block has arrived for {health.Seconds:F0} s";
        return health.State switch
        {
            LinkState.Healthy => "healthy",
            LinkState.Starting => "starting: no block has arrived yet",
            LinkState.Stopped => $"stopped: {StatusText.Describe(board.Status.StartUp)}",
            LinkState.SwitchedOff => "the transmitter is switched off",
            LinkState.NoReports => $"no report has come from the radio for {health.Seconds:F0} s",
            LinkState.RadioSilent => $"{dry}: the radio reports, but puts no schedule on air",
            LinkState.TagDark => $"{dry}: no tag answers",
            LinkState.TagBrownsOut => $"{dry}: the tag answers probes, but loses power under a payload",
            LinkState.NoFeedback => $"{dry}: nothing is heard from the receiver",
            LinkState.ReceiverFails => $"{dry}: the receiver reports failures",
            LinkState.NoOutcomes => $"no outcome has come for {health.Seconds:F0} s, so no margin is being learnt",
            LinkState.Interference => $"interference: {Belief} blocks are lost whatever their margin",
            LinkState.WeakTagHop => $"weak tag hop: {Belief} it carries much less than its estimates promise",
            LinkState.WeakRelayHop => $"weak relay hop: {Belief} it carries much less than its estimates promise",
            LinkState.NoData => $"no data: {Belief} the tag is idle in most blocks",
            LinkState.Resting => $"resting for {Math.Ceiling(health.Seconds):F0} s more, to keep to the air rules",
            _ => $"state {(int)health.State}, which is newer than this relaybc",
        };
    }

    public static string? LikelyCause(BoardState board) => board.Link!.Health.State switch
    {
        LinkState.SwitchedOff => "`relaybc transmit off`, or air.transmit = false; `relaybc transmit on` undoes it",
        LinkState.NoReports when board.Status.BadFrames > 0 =>
            "bytes arrive but no frames: the baud rate, or the radio's CRC",
        LinkState.NoReports => "the radio is off, or its TX does not reach the board's rx_pin",
        LinkState.RadioSilent =>
            "the wire from tx_pin, a profile over the radio's own limits, or answers later than lifetime_blocks",
        LinkState.TagDark => "the tag is out of range or absent, or its wake_time or cold_start is set too short",
        LinkState.TagBrownsOut => "the tag needs more power for a payload than the carrier gives; move it nearer",
        LinkState.NoFeedback => "the receiver is off or out of range, or its feedback does not reach the radio",
        LinkState.ReceiverFails =>
            "interference, a wrong noise or subframes setting, or rates that the tag lacks (tag.rates)",
        LinkState.NoOutcomes => "the radio sends none, or has late ones and speaks version 1; state link.code_gap_db",
        LinkState.Interference =>
            "another transmitter; or a tag that is silent when idle, which looks like a jammed pilot",
        LinkState.WeakTagHop =>
            "carrier leakage, a poor code (link.code_gap_db), estimates that read high, or deep fades at the tag",
        LinkState.WeakRelayHop =>
            "the amplifier distorts (power.relay_backoff), or the receiver is noisier than link.noise",
        LinkState.NoData => "the tag has little to send; or its pilot is jammed, which looks like a silent tag",
        LinkState.Resting => "air.duty_cycle or air.min_off_time; a duty window starts with its rest after each reset",
        _ => null,
    };

    private static string[][] Totals(Health health)
    {
        double blocks = (uint)health.Blocks;
        double deliveries = (uint)health.Deliveries;
        double outcomes = deliveries + (uint)health.Failures;
        string arrivals = outcomes == 0
            ? "none"
            : $"{100 * deliveries / outcomes:F1}% arrived; known for {100 * outcomes / blocks:F0}% of the blocks";
        return
        [
            ["delivered since start-up", $"{health.DeliveredBits} bits in {blocks} blocks"],
            ["outcomes", arrivals],
            ["brown-outs", $"{(uint)health.BrownOuts}"],
        ];
    }

    private static IEnumerable<string[]> TagRows(TagHealth tag, bool isDetailed)
    {
        yield return [$"tag {tag.Id}", ConditionOf(tag)];
        if (tag.Condition == TagCondition.NeverHeard)
        {
            yield break;
        }

        string hops = isDetailed
            ? $"tag hop {Offset(tag.RateOffsetDb)}, relay hop {Offset(tag.ReceiverOffsetDb)}"
            : $"rate {Offset(tag.RateOffsetDb)}";
        yield return [$"tag {tag.Id} offsets", $"{hops}, energy {Offset(tag.EnergyOffsetDb)}"];
        if (isDetailed)
        {
            yield return [$"tag {tag.Id} error floors", $"payloads {tag.PayloadFloor:0%}, pilots {tag.PilotFloor:0%}"];
        }
    }

    private static string ConditionOf(TagHealth tag) => tag.Condition switch
    {
        TagCondition.NeverHeard => "never heard",
        TagCondition.Dark => "dark",
        TagCondition.BrownsOut => "loses power under a payload",
        TagCondition.NotReceived => "awake, but its bits do not arrive",
        _ => $"served at {tag.PayloadBits} bits",
    };

    private static string Offset(double db) => $"{db:+0.0;-0.0;0.0} dB";
}
