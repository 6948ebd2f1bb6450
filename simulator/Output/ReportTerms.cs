using RelayBc.Inputs;
using RelayBc.World.Faults;
using RelayBc.World.Runs;

namespace RelayBc.Simulator.Output;

/// <summary>What the rows and columns of the report's tables mean.</summary>
internal static class ReportTerms
{
    public const string Introduction =
        "A tag with no battery sends bits by reflecting a carrier from the hybrid access point (HAP). The HAP then "
        + "relays them to a distant receiver. Time runs in blocks, and the firmware gives each block a schedule: how "
        + "it is split, at what powers, and how many bits the tag sends. The firmware plans with one of two solvers: "
        + "sca is the paper's algorithm, and exact finds the global optimum.";

    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["bits/block"] = "This is the mean over all the blocks of the run, including those that delivered nothing.",
        ["kbit/s"] = "This is the same mean, in thousands of bits a second.",
        ["of best"] = "This is the row's bits as a share of the best possible.",
        ["best possible (perfect knowledge)"] =
            "This is what the best schedule for each block would carry, if the true channel and flaws were known at "
            + "once. With listed rates or a modem it is a schedule that the hardware has; otherwise it may take any "
            + "power, reflection and rate. With several tags, the best one gets the block.",
        ["the same, for the time allowed on air"] =
            "This is the best possible, less the rests that the profile demands and the waking of the tag after each. "
            + "The other baselines never rest.",
        ["bound (ideal code, joint decoding)"] =
            "This is the paper's optimum, a mutual information. No modem reaches it.",
        ["backscatter only (perfect knowledge)"] = "This is the best that could be done without ever relaying.",
        ["equal split (perfect knowledge)"] = "This is the best that could be done by relaying for half of each block.",
        ["better of those two, block by block"] = "Each block takes whichever of those two schemes carries more.",
        ["best fixed schedule (hindsight)"] =
            "This is the one schedule that would have delivered the most, had it stood for the whole run.",

        ["brown-outs"] = "In this share of the blocks the tag had bits to send, and too little power to run.",
        ["over capacity"] = "In this share the tag ran, but at too fast a rate for the channel, so nothing arrived.",
        ["jammed"] = "In this share of the blocks the tag sent a payload, and interference destroyed it.",
        ["no data"] = "In this share the schedule offered a payload, and the tag had nothing to send.",
        ["undetected errors"] = "This counts the blocks whose CRC passed on wrong bits. They are not delivered.",
        ["probes"] = "In this share the HAP sent a carrier with no payload, to find or wake a tag.",
        ["silent"] = "In this share the HAP sent nothing.",
        ["limits broken"] =
            "This counts the schedules that the radio refused, as beyond its hardware's limits. It should be zero.",

        ["schedule age, mean (blocks)"] =
            "A schedule answers one of the radio's reports, and its age is the number of blocks from that report to "
            + "the block on air. The least possible is 1. Silent blocks are left out.",
        ["worst"] = "This is the greatest age of any schedule that was on air.",
        ["processor load"] =
            "This is the share of the time that the simulated chip was busy. It is zero if computing is free.",

        ["fairness (Jain)"] =
            "Jain's index is 1 if all tags delivered the same number of bits, and 1/n if one of n delivered them all.",
        ["bits/block of each tag"] = "These are the tags' parts of the bits per block, starting with tag 0.",

        ["injected"] = "This counts the faults that the simulator caused on purpose.",
        ["longest wait for a delivery after one (blocks)"] =
            "This is the most blocks in a row that delivered nothing, counted from the end of a fault.",
    };

    /// <summary>The terms among a table's columns and rows.</summary>
    public static IEnumerable<(string Term, string Meaning)> In(TextTable table) => table.Headings
        .Concat(table.Rows.Select(row => row[0]))
        .Where(Meanings.ContainsKey)
        .Select(term => (term, Meanings[term]));

    public static (string Term, string Meaning) Of(InjectedFault fault) => (Choice.Name(fault), fault switch
    {
        InjectedFault.Lost => "Frames on the serial line between the radio and the controller never arrive.",
        InjectedFault.Corrupt => "Frames on the serial line have bits flipped.",
        InjectedFault.CutOff => "Frames on the serial line lose their ends.",
        InjectedFault.Repeated => "Frames on the serial line arrive twice.",
        InjectedFault.Reordered => "Frames on the serial line change places in pairs.",
        InjectedFault.Noise => "Random bytes arrive before or inside the frames on the serial line.",
        InjectedFault.Absurd => "The radio reports gains that are wrong by 30 dB or more.",
        InjectedFault.NonFinite => "The radio's estimates of the gains are infinite, or not numbers.",
        InjectedFault.NoFeedback => "The radio hears nothing from the receiver.",
        InjectedFault.SilentRadio => "Nothing passes between the radio and the controller, either way.",
        InjectedFault.Backlog => "The controller stalls while the radio's reports pile up.",
        InjectedFault.LateSolve => "The controller's schedules are held back until the fault ends.",
        InjectedFault.ControllerReboot => "The controller stops, and then starts again with nothing learnt.",
        InjectedFault.RadioReboot => "The radio goes silent, and forgets its schedule and its count of blocks.",
        InjectedFault.CounterWrap => "The counts of blocks jump to just below where they wrap round.",
        _ => throw new ArgumentOutOfRangeException(nameof(fault)),
    });

    public static (string Term, string Meaning) Of(LossCause cause) => cause switch
    {
        LossCause.BrownOut => ("brown-out", "The tag had too little power to run, so the whole block was lost."),
        LossCause.TooFast => (
            "too fast a rate", "The tag sent more bits than the channel could carry, so the whole block was lost."),
        LossCause.Unusable => ("jammed or idle", "Interference destroyed the block, or its tag had no data."),
        LossCause.Probe => ("probes", "The block was spent on finding or waking a tag, and had no payload."),
        LossCause.Silence => (
            "silence",
            "The HAP sent nothing. It had no schedule in force, or it was switched off or resting between bursts."),
        _ => (
            "caution",
            "The block arrived, but held fewer bits than the best possible. This is the cost of the margins on the "
            + "tag's hop, the relay's hop and the tag's energy. It also holds what is lost to a plan that is old or "
            + "not the best, to the hardware's steps, and to being fair to weaker tags."),
    };
}
