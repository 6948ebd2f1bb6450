using RelayBc.Core.Hardware;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs.Curves;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Profiles;

/// <summary>
/// Every setting, once. Profiles, flags and sweeps all go through this table. Ranges that the device checks are in
/// <see cref="SettingsRules"/>.
/// </summary>
internal static class ProfileKeys
{
    private enum Scheduler
    {
        ProportionalFair,
        RoundRobin,
    }

    /// <summary>In the order they are applied: the noise needs the bandwidth.</summary>
    public static readonly ProfileKey[] All =
    [
        new("description", null, "A line about the profile.", (p, e) => p.Description = e.Text),
        new("board.target", null, "The nanoff target.", (p, e) => p.Target = e.Text.ToUpperInvariant()),
        new("board.rx_pin", null, "The GPIO that hears the radio.", (p, e) => p.Settings.ReceivePin = e.Whole()),
        new("board.tx_pin", null, "The GPIO that talks to the radio.", (p, e) => p.Settings.TransmitPin = e.Whole()),
        new("board.heartbeat_pin", null, "The GPIO for a watchdog.", (p, e) => p.Settings.HeartbeatPin = e.Whole()),
        new("board.baud", null, "The UART's rate.", (p, e) => p.Settings.Baud = e.Whole()),
        new("board.service_rx_pin", null,
            "The GPIO that hears the host, on a second UART for status and provisioning.",
            (p, e) => p.Settings.ServiceReceivePin = e.Whole()),
        new("board.service_tx_pin", null,
            "The GPIO that talks to the host.",
            (p, e) => p.Settings.ServiceTransmitPin = e.Whole()),
        new("board.service_baud", null, "The second UART's rate.", (p, e) => p.Settings.ServiceBaud = e.Whole()),

        new("controller.solver", "solver",
            "exact or sca.",
            (p, e) => p.Settings.Solver = e.OneOf<SolverKind>(), Required: true),
        new("controller.coherence_blocks", "coherence-blocks",
            "Blocks from one solve to the next.",
            (p, e) => p.Settings.CoherenceBlocks = e.Whole(), Required: true),
        new("controller.lifetime_blocks", "lifetime-blocks",
            "How many blocks after its report a schedule may still be on air.",
            (p, e) => p.Settings.LifetimeBlocks = e.Whole()),
        new("controller.adaptive", "adaptive",
            "true, or false for the paper's behaviour: no tracking, no margins.",
            (p, e) => p.Settings.Adaptive = e.IsTrue()),
        new("controller.tags", "tags", "Tags that share the HAP, 1 to 8.", (p, e) => p.Settings.Tags = e.Whole()),
        new("controller.scheduler", "scheduler",
            "proportional-fair or round-robin.",
            (p, e) => p.Settings.RoundRobin = e.OneOf<Scheduler>() == Scheduler.RoundRobin),

        new("link.subframes", "subframes", "L, 1 to 1000.", (p, e) => p.Settings.Subframes = e.Whole(), Required: true),
        new("link.block", "block",
            "Ts, such as 10ms.",
            (p, e) => p.Settings.BlockSeconds = e.In(Unit.Time), Required: true),
        new("link.bandwidth", "bandwidth",
            "W, such as 10kHz.",
            (p, e) => p.Settings.BandwidthHz = e.In(Unit.Frequency), Required: true),
        new("link.noise", "noise",
            "A density (-100dBm/Hz) or a power (1nW).",
            (p, e) => p.Settings.NoiseWatts = Noise(e, p.Settings.BandwidthHz), Required: true),
        new("link.code_gap_db", "known-gap-db",
            "The code's distance from Shannon's bound as far as it is known. "
                + "The controller plans with it from the start.",
            (p, e) => p.Settings.CodeGapDb = e.In(Unit.Decibels)),

        new("power.max", "max-power",
            "Pmax, such as 20W or 43dBm.",
            (p, e) => p.Settings.MaxWatts = e.In(Unit.Power), Required: true),
        new("power.average", "average-power",
            "P, the limit on a block's mean power.",
            (p, e) => p.Settings.AverageWatts = e.In(Unit.Power), Required: true),
        new("power.min", "min-power",
            "The least power that is not off.",
            (p, e) => p.Settings.MinWatts = e.In(Unit.Power)),
        new("power.step", "power-step",
            "The step down from Pmax, such as 0.25dB; 0 for continuous.",
            (p, e) => p.Settings.PowerStepDb = e.In(Unit.Decibels)),
        new("power.levels", "power-levels",
            "In place of even steps: the amplifier's levels, such as 10dBm,17dBm,24dBm,30dBm.",
            (p, e) => p.Settings.PowerLevels = [.. e.List(Unit.Power).Order()]),
        new("power.relay_backoff", "relay-backoff",
            "How far P1 stays below Pmax, in dB, so that the mapping's highest samples do not clip.",
            (p, e) => p.Settings.RelayBackOffDb = e.In(Unit.Decibels)),

        new("air.transmit", "transmit",
            "true, or false to start with the transmitter off until `relaybc transmit on`.",
            (p, e) => p.Settings.Transmits = e.IsTrue()),
        new("air.max_on_time", "max-on-time",
            "The longest that the HAP may send without a break, such as 400ms.",
            (p, e) => p.Settings.Air.MaxOnSeconds = e.In(Unit.Time)),
        new("air.min_off_time", "min-off-time",
            "The shortest break.",
            (p, e) => p.Settings.Air.MinOffSeconds = e.In(Unit.Time)),
        new("air.duty_cycle", "duty-cycle",
            "The largest share of any duty window that may be on air, such as 10%.",
            (p, e) => p.Settings.Air.DutyCycle = e.In(Unit.Fraction)),
        new("air.duty_window", "duty-window",
            "The time over which the duty cycle is measured.",
            (p, e) => p.Settings.Air.DutyWindowSeconds = e.In(Unit.Time)),

        new("tag.circuit", "circuit-power",
            "Pc, such as 200uW.",
            (p, e) => p.Settings.CircuitWatts = e.In(Unit.Power), Required: true),
        new("tag.wake_time", "wake-time",
            "The carrier that a tag needs after a brown-out before it answers, such as 1.5ms.",
            (p, e) => p.Settings.WakeSeconds = e.In(Unit.Time)),
        new("tag.cold_start", "cold-start",
            "The same after a second or more in the dark.",
            (p, e) => p.Settings.ColdStartSeconds = e.In(Unit.Time)),
        new("tag.rates", "tag-rates",
            "The tag's rates in bits a symbol, each with the SNR that it needs, such as 1,8.4dB,2,11.4dB.",
            (p, e) => p.Settings.Rates = RisingRates(e)),
        new("tag.beta_states", "beta-states",
            "The tag's values of beta, such as 0.1,0.5,0.9.",
            (p, e) => p.Settings.ReflectionStates = [.. e.List(Unit.Fraction).Order()]),

        new("harvester.model", null,
            "linear, logistic or table.",
            (p, e) => p.Settings.Harvester.Model = e.OneOf<HarvesterModel>()),
        new("harvester.efficiency", "efficiency",
            "Eta of a linear harvester, such as 0.5.",
            (p, e) => p.Settings.Harvester.Efficiency = e.In(Unit.Fraction)),
        new("harvester.sensitivity", "sensitivity",
            "The input below which nothing is harvested.",
            (p, e) => p.Settings.Harvester.SensitivityWatts = e.In(Unit.Power)),
        new("harvester.saturation", null,
            "A logistic harvester's top output.",
            (p, e) => p.Settings.Harvester.SaturationWatts = e.In(Unit.Power)),
        new("harvester.steepness_per_watt", null,
            "Its steepness.",
            (p, e) => p.Settings.Harvester.SteepnessPerWatt = e.In(Unit.Number)),
        new("harvester.midpoint", null,
            "The input at its steepest.",
            (p, e) => p.Settings.Harvester.MidpointWatts = e.In(Unit.Power)),
        new("harvester.points", null,
            "A table's pairs of input and output.",
            (p, e) => p.Settings.Harvester.Table = e.Pairs(Unit.Power)),
        new("harvester.where", "harvester-where",
            "The rows of one curve in a file of several, such as frequency=915. Semicolons join conditions.",
            (p, e) => p.CurveChoice = new([.. e.Text.Split(';').Select(text => Condition.Parse(text, e.Place))])),
        new("harvester.column", "harvester-column",
            "The heading or position of one curve, in a file that has several side by side.",
            (p, e) => p.CurveChoice = p.CurveChoice with { Column = e.Text }),
        new("harvester.curve", "harvester-curve",
            "A measured curve: a table of input power and efficiency, in place of the harvester's model.",
            FitCurve),

        new("scenario.tag_x", "tag-x", "The tag's x, in metres.", (p, e) => p.Scenario.TagX = Coordinate(e)),
        new("scenario.tag_y", "tag-y", "The tag's y.", (p, e) => p.Scenario.TagY = Coordinate(e)),
        new("scenario.hap_x", "hap-x", "The HAP's x.", (p, e) => p.Scenario.HapX = Coordinate(e)),
        new("scenario.hap_y", "hap-y", "The HAP's y.", (p, e) => p.Scenario.HapY = Coordinate(e)),
        new("scenario.receiver_x", "receiver-x", "The receiver's x.", (p, e) => p.Scenario.ReceiverX = Coordinate(e)),
        new("scenario.receiver_y", "receiver-y", "The receiver's y.", (p, e) => p.Scenario.ReceiverY = Coordinate(e)),
        new("scenario.tag_positions", "tag-positions",
            "x,y of each of several tags, such as 0,0,5,-5.",
            (p, e) => p.Scenario.TagPositions = e.Pairs(Unit.Length)),
        new("scenario.alpha_sd", "alpha-sd",
            "Path-loss exponent, tag to receiver (the paper's alpha 1).",
            (p, e) => p.Scenario.AlphaSd = e.In(Unit.Number, 0, 10)),
        new("scenario.alpha_sr", "alpha-sr",
            "Tag to HAP (alpha 2).",
            (p, e) => p.Scenario.AlphaSr = e.In(Unit.Number, 0, 10)),
        new("scenario.alpha_rd", "alpha-rd",
            "HAP to receiver (alpha 3).",
            (p, e) => p.Scenario.AlphaRd = e.In(Unit.Number, 0, 10)),
        new("scenario.reference_loss", "reference-loss",
            "The loss at 1 m, in dB.",
            (p, e) => p.Scenario.ReferenceLossDb = e.In(Unit.Decibels, 0, 200)),
        new("scenario.gain_sd", "gain-sd",
            "The mean power gain from tag to receiver, in place of the geometry's, such as 1e-6 or -60dB.",
            (p, e) => p.Scenario.GainSd = e.In(Unit.Ratio, 0, 1)),
        new("scenario.gain_sr", "gain-sr",
            "The same between tag and HAP.",
            (p, e) => p.Scenario.GainSr = e.In(Unit.Ratio, 0, 1)),
        new("scenario.gain_rd", "gain-rd",
            "The same from HAP to receiver.",
            (p, e) => p.Scenario.GainRd = e.In(Unit.Ratio, 0, 1)),
        new("scenario.fading", "fading", "none, rayleigh or rician.", (p, e) => p.Scenario.Fading = e.OneOf<Fading>()),
        new("scenario.k_factor", "k-factor",
            "Rician K, such as 10 or 6dB.",
            (p, e) => p.Scenario.KFactor = e.In(Unit.Ratio, 0, 1e6)),
        new("scenario.correlation", "correlation",
            "Of the fading from block to block, 0 to 1.",
            (p, e) => p.Scenario.Correlation = e.In(Unit.Number, 0, 1)),
        new("scenario.coherence_time", "coherence-time",
            "In place of a correlation: the time in which it halves.",
            (p, e) => p.Scenario.CoherenceSeconds = e.In(Unit.Time, 1e-9, 1e9)),
        new("scenario.estimate_error_db", "estimate-error-db",
            "The deviation of the error in each reported gain, in dB.",
            (p, e) => p.Scenario.EstimateErrorDb = e.In(Unit.Decibels, 0, 30)),
        new("scenario.estimate_bias_db", "estimate-bias-db",
            "How much higher than the truth each reported gain is, in dB.",
            (p, e) => p.Scenario.EstimateBiasDb = e.In(Unit.Decibels, -30, 30)),
        new("scenario.code_gap_db", "code-gap-db",
            "The code's true distance from Shannon's bound: a block is judged with the noise this much higher.",
            (p, e) => p.Scenario.CodeGapDb = e.In(Unit.Decibels, -30, 60)),
        new("scenario.power_error_db", "power-error-db",
            "How much more than it is told the amplifier sends, in dB.",
            (p, e) => p.Scenario.PowerErrorDb = e.In(Unit.Decibels, -30, 30)),
        new("scenario.feedback_delay", "feedback-delay",
            "Blocks by which the receiver's gains and outcomes come late.",
            (p, e) => p.Scenario.FeedbackDelayBlocks = e.Whole(0, ReportVersion2.MaxOutcomeAge - 1)),
        new("scenario.feedback_every", "feedback-every",
            "The receiver tells of one block in this many; in between, the radio repeats it.",
            (p, e) => p.Scenario.FeedbackEveryBlocks = e.Whole(1, 1_000_000)),
        new("scenario.relay_estimate", "relay-estimate",
            "When r can be measured: always, or while-relaying.",
            (p, e) => p.Scenario.RelayEstimate = e.OneOf<RelayEstimate>()),
        new("scenario.protocol", "protocol",
            "The version of the protocol that the radio speaks, 1 to 3.",
            (p, e) => p.Scenario.Protocol = e.Whole(1, 3)),
        new("scenario.us_per_instruction", "us-per-instruction",
            "The chip's speed, in microseconds for each IL instruction; 0 makes its time free.",
            (p, e) => p.Scenario.MicrosecondsPerInstruction = e.In(Unit.Number, 0, 1000)),
        new("scenario.link_latency", "link-latency",
            "Delay added between a report leaving and its answer arriving, such as 20ms.",
            (p, e) => p.Scenario.LinkLatencySeconds = e.In(Unit.Time, 0, 10)),
        .. AntennaKeys.All,
        .. FlawKeys.All,
        .. ModemKeys.All,
    ];

    /// <summary>Finds a key by its name or its flag.</summary>
    public static ProfileKey? Find(string name)
    {
        bool Matches(string? known) => name.Equals(known, StringComparison.OrdinalIgnoreCase);
        return Array.Find(All, key => Matches(key.Name) || Matches(key.Flag));
    }

    private static void FitCurve(Profile profile, Entry entry)
    {
        FittedHarvester fitted = HarvesterFile.Read(entry.Text, profile.Settings.CircuitWatts, profile.CurveChoice);
        profile.Settings.Harvester.Model = HarvesterModel.Table;
        profile.Settings.Harvester.Table = fitted.Table;
        profile.HarvesterFit = fitted;
    }

    private static double Coordinate(Entry entry) => entry.In(Unit.Length, -1e6, 1e6);

    private static double[] RisingRates(Entry entry)
        => [.. entry.Pairs(Unit.Decibels).Chunk(2).OrderBy(pair => pair[0]).SelectMany(pair => pair)];

    private static double Noise(Entry entry, double bandwidthHz)
    {
        string text = entry.Text.TrimEnd();
        bool isDensity = text.EndsWith("/Hz", StringComparison.OrdinalIgnoreCase);
        return isDensity ? Unit.Power.Parse(text[..^3], entry.Place) * bandwidthHz : entry.In(Unit.Power);
    }
}
