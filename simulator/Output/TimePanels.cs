using RelayBc.Inputs;
using RelayBc.World.Charts;
using RelayBc.World.Chip;
using RelayBc.World.Faults;
using RelayBc.World.Physics;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Output;

/// <summary>One block, and each tag's margins at its end.</summary>
internal readonly record struct Moment(BlockRecord Record, LearntMargins[] Margins)
{
    public OnAir OnAir => Record.OnAir;

    /// <summary>Nothing has been learnt while no controller runs.</summary>
    public LearntMargins MarginsOf(int tag) => tag < Margins.Length ? Margins[tag] : default;
}

internal sealed record TimeCurve(string Name, Func<Moment, double> Value, Stroke Stroke = Stroke.Line);

internal sealed record TimePanel(string Title, string Axis, string Caption, params TimeCurve[] Curves);

/// <summary>What the report plots against time, and what each plot means.</summary>
internal static class TimePanels
{
    // From this tag on, the colours come round again.
    private const int FirstDashedTag = 6;

    /// <summary>In a long run every point holds a fault, and only this tells the points apart.</summary>
    public static readonly TimePanel Faults = new(
        "Injected faults",
        "share of blocks (%)",
        "This is the share of each point's blocks in which an injected fault was in force.",
        new TimeCurve("blocks with a fault", at => at.Record.Fault != InjectedFault.None ? 100 : 0));

    private static readonly TimePanel Channel = new(
        "Channel",
        "gain (dB)",
        "These are the true power gains of the three links, for the tag that each block addresses. The controller "
        + "sees only the radio's estimates of them.",
        new("tag to HAP", at => Db(at.Record.Gains.Sr)),
        new("HAP to receiver", at => Db(at.Record.Gains.Rd), Stroke.Dashed),
        new("tag to receiver", at => Db(at.Record.Gains.Sd)));

    private static readonly TimePanel Bits = new(
        "Bits",
        "bits per block",
        "The tag sends what its schedule asks for, and a block is delivered whole or not at all. Where sent lies "
        + "above delivered, blocks were lost. The gap between sent and best possible is mostly caution.",
        new("delivered", at => at.OnAir.BitsDelivered),
        new("sent", at => at.OnAir.BitsSent, Stroke.Dashed),
        new("best possible", at => at.Record.BestBits));

    private static readonly TimePanel Split = new(
        "Split",
        "subframes",
        "In the first M subframes of a block the HAP sends a carrier, which the tag reflects. In the other N it "
        + "relays what it heard. Both are zero in a silent block.",
        new("M, carrier", at => at.OnAir.M),
        new("N, relay", at => at.OnAir.N, Stroke.Dashed));

    private static readonly TimePanel Powers = new(
        "Powers",
        "power (W)",
        "The HAP is told to send the carrier at P0, and to relay at P1.",
        new("P0, carrier", at => at.OnAir.CarrierWatts),
        new("P1, relay", at => at.OnAir.RelayWatts, Stroke.Dashed));

    private static readonly TimePanel Reflection = new(
        "Reflection coefficient",
        "β (share of the carrier)",
        "The tag reflects the share β of the carrier's power that reaches it, and runs on the rest.",
        new TimeCurve("β", at => at.OnAir.Beta));

    private static readonly TimePanel EmptyBlocks = new(
        "Blocks that delivered nothing",
        "share of blocks (%)",
        "Each block that delivered nothing has one of these four causes.",
        ShareOf("brown-out", LossCause.BrownOut),
        ShareOf("too fast a rate", LossCause.TooFast),
        ShareOf("probe", LossCause.Probe),
        ShareOf("silence", LossCause.Silence));

    public static TimePanel[] For(int tags) =>
    [
        Bits, Channel, EmptyBlocks, Faults,
        TagHopOffset(tags), RelayHopOffset(tags), EnergyOffset(tags),
        Split, Powers, Reflection,
    ];

    private static TimePanel TagHopOffset(int tags) => new(
        "Offset of the tag's hop",
        "offset (dB)",
        "The controller takes this learnt margin off the signal-to-noise ratio at the HAP before it picks a rate. It "
        + "rises with losses that more margin would have saved, and falls slowly while blocks arrive. It is added to a "
        + "margin for the channel's chance changes, and goes below zero if that one is more than enough.",
        EachTag(tags, margins => margins.RateDb));

    private static TimePanel RelayHopOffset(int tags) => new(
        "Offset of the relay's hop",
        "offset (dB)",
        "This is the same for the signal-to-noise ratios at the receiver. A flaw of one hop, such as the relay's "
        + "distortion, raises that hop's offset. Loss that no margin saves, such as interference, is learnt as an "
        + "error floor instead.",
        EachTag(tags, margins => margins.ReceiverDb));

    private static TimePanel EnergyOffset(int tags) => new(
        "Offset of the tag's energy",
        "offset (dB)",
        "The controller adds this to the carrier power that it thinks the tag needs. It rises after a brown-out, and "
        + "falls slowly while the tag stays awake. It too is added to a margin for chance. All three offsets are "
        + "learnt anew after each boot, and stay at zero if controller.adaptive is false.",
        EachTag(tags, margins => margins.EnergyDb));

    private static TimeCurve[] EachTag(int tags, Func<LearntMargins, double> db) =>
    [
        .. Enumerable.Range(0, tags).Select(tag => new TimeCurve(
            $"tag {tag}", at => db(at.MarginsOf(tag)), tag < FirstDashedTag ? Stroke.Line : Stroke.Dashed)),
    ];

    private static TimeCurve ShareOf(string name, LossCause cause)
        => new(name, at => LostBits.CauseOf(at.OnAir) == cause ? 100 : 0);

    private static double Db(double gain) => Math.Max(Unit.ToDb(gain), -250);
}
