using MathNet.Numerics.Distributions;
using RelayBc.Hal.Protocol;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Physics;

namespace RelayBc.World.Radios;

/// <summary>
/// What a radio knows of each block and when: its own estimates at once, and the receiver's as they are fed back.
/// </summary>
internal sealed class Reporter(Profile profile, int seed)
{
    /// <summary>Spoils an estimate before it is coded; for injecting faults.</summary>
    public Func<double, double>? Distort;

    /// <summary>Whether the receiver's gains and outcomes reach the HAP.</summary>
    public bool HearsReceiver = true;

    private readonly Scenario _world = profile.Scenario;
    private readonly Meters _meters = Meters.Of(profile);
    private readonly Random _noise = new(seed ^ 0x5EED5EED);

    // What the receiver saw in the last blocks, on its way back.
    private readonly Feedback?[] _underWay = new Feedback?[profile.Scenario.FeedbackDelayBlocks + 2];
    private readonly Feedback?[] _gainsByTag = new Feedback?[profile.Settings.Tags];
    private Feedback? _outcome;
    private int _tag;
    private long _now = -1;

    /// <summary>Fills in a report of the block that was just run, whose version is set, all but its counter.</summary>
    public void Describe(OnAir block, Gains gains, Report report)
    {
        _now++;
        _tag = block.M > 0 ? block.Tag : _tag;

        // A dark tag reflects nothing, but the receiver still hears the HAP.
        bool reflected = block.TagAnswered && block.Beta > 0;
        bool hapHeard = _world.RelayEstimate == RelayEstimate.Always ? block.M > 0 : block.RelayWatts > 0;
        double reflectedWatts = reflected ? block.Beta * block.CarrierWatts : 0;
        double hapWatts = block.RelayWatts > 0 ? block.RelayWatts : block.CarrierWatts;
        PilotReadings pilots = block.Pilots;
        report.RoundTripLoss = Measure(_meters.RoundTrip, gains.Sr * gains.Sr, pilots.RoundTrip, reflectedWatts);
        int cascadeLoss = Measure(_meters.Cascade, gains.Sr * gains.Sd, pilots.Cascade, reflectedWatts);
        int relayLoss = Measure(_meters.Relay, gains.Rd, pilots.Relay, hapHeard ? hapWatts : 0);
        bool feedsBack = block.M > 0 && _now % _world.FeedbackEveryBlocks == 0;
        _underWay[_now % _underWay.Length] = feedsBack ? new Feedback(_now, block, cascadeLoss, relayLoss) : null;
        Receive(report.Version);

        Feedback? fedBack = _gainsByTag[_tag];
        report.Tag = _tag;
        report.ScheduleAge = block.ScheduleAge;
        report.CascadeLoss = fedBack?.CascadeLoss ?? Report.NoLoss;
        report.RelayLoss = fedBack?.RelayLoss ?? Report.NoLoss;
        report.FeedbackAge = AgeOf(fedBack);
        report.OutcomeAge = AgeOf(_outcome);
        report.OutcomeTag = _outcome?.Air.Tag ?? 0;
        report.Outcome = _outcome is { } known ? OutcomeOf(known.Air, report.Version) : Outcome.None;
    }

    public void Forget()
    {
        Array.Clear(_underWay);
        Array.Clear(_gainsByTag);
        _outcome = null;
    }

    /// <summary>
    /// Gains are measured as a block starts and its outcome as it ends, so the outcome is a block behind them.
    /// </summary>
    private void Receive(int version)
    {
        if (!HearsReceiver)
        {
            Forget();
        }

        if (Sent(_world.FeedbackDelayBlocks) is { } gains)
        {
            _gainsByTag[gains.Air.Tag] = gains;
        }

        if (Sent(_world.FeedbackDelayBlocks + 1) is { } outcome && OutcomeOf(outcome.Air, version) != Outcome.None)
        {
            _outcome = outcome;
        }
    }

    /// <summary>A tag that wakes during a block sends its pilot late, and no payload, so that has no outcome.</summary>
    private Outcome OutcomeOf(OnAir block, int version) => block switch
    {
        { BitsSent: 0 } or { TagAnswered: false } or { TagAwake: false, TagRanDown: false } => Outcome.None,
        { BitsDelivered: > 0 } or { UndetectedError: true } => Outcome.Delivered,
        { TagIdle: true } when version < 3 && _world.Flaws.IdleOutcome == IdleOutcome.None => Outcome.None,
        _ when version < 3 => Outcome.Lost,
        { TagIdle: true } => Outcome.NoData,
        { TagRanDown: true } => Outcome.PowerLost,
        { HapDecoded: false, RelayWatts: > 0 } => Outcome.LostAtHap,
        _ => Outcome.LostAtReceiver,
    };

    private Feedback? Sent(int blocksAgo)
        => _now >= blocksAgo ? _underWay[(_now - blocksAgo) % _underWay.Length] : null;

    private int AgeOf(Feedback? feedback) => (int)Math.Min(_now - (feedback?.Block ?? _now), int.MaxValue);

    /// <summary>A pilot that was not heard has no power sent.</summary>
    private int Measure(LevelMeter meter, double gain, double pilotReading, double sentWatts)
    {
        // Drawn whether used or not, so that runs which share a seed share their errors.
        double errorDb = _world.EstimateErrorDb > 0 ? Normal.Sample(_noise, 0, _world.EstimateErrorDb) : 0;
        if (sentWatts == 0 || pilotReading == 0)
        {
            return Report.NoLoss;
        }

        // A link too weak to code is reported as the weakest that can be.
        gain = meter.Read(gain * pilotReading, sentWatts);
        double lossDb = errorDb - _world.EstimateBiasDb - Unit.ToDb(Distort?.Invoke(gain) ?? gain);
        double code = Math.Ceiling(lossDb * Report.UnitsPerDb);
        return code > 0 ? (int)Math.Min(code, ushort.MaxValue) : Report.NoLoss;
    }

    private readonly record struct Feedback(long Block, OnAir Air, int CascadeLoss, int RelayLoss);
}
