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

    /// <summary>Fills in a report of the block that was just run, all but its version and counter.</summary>
    public void Describe(OnAir block, Gains gains, Report report)
    {
        _now++;
        _tag = block.M > 0 ? block.Tag : _tag;

        // A dark tag reflects nothing, but the receiver still hears the HAP.
        bool reflected = block.TagAnswered && block.Beta > 0;
        bool hapHeard = _world.RelayEstimate == RelayEstimate.Always ? block.M > 0 : block.RelayWatts > 0;
        double reflectedWatts = reflected ? block.Beta * block.CarrierWatts : 0;
        double hapWatts = block.RelayWatts > 0 ? block.RelayWatts : block.CarrierWatts;
        report.RoundTripLoss = Measure(_meters.RoundTrip, gains.Sr * gains.Sr, reflectedWatts);
        int cascadeLoss = Measure(_meters.Cascade, gains.Sr * gains.Sd, reflectedWatts);
        int relayLoss = Measure(_meters.Relay, gains.Rd, hapHeard ? hapWatts : 0);
        bool feedsBack = block.M > 0 && _now % _world.FeedbackEveryBlocks == 0;
        _underWay[_now % _underWay.Length] = feedsBack ? new Feedback(_now, block, cascadeLoss, relayLoss) : null;
        Receive();

        Feedback? fedBack = _gainsByTag[_tag];
        report.Tag = _tag;
        report.ScheduleAge = block.ScheduleAge;
        report.CascadeLoss = fedBack?.CascadeLoss ?? Report.NoLoss;
        report.RelayLoss = fedBack?.RelayLoss ?? Report.NoLoss;
        report.FeedbackAge = AgeOf(fedBack);
        report.OutcomeAge = AgeOf(_outcome);
        report.OutcomeTag = _outcome?.Air.Tag ?? 0;
        report.Delivered = _outcome?.Air.BitsDelivered > 0;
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
    private void Receive()
    {
        if (!HearsReceiver)
        {
            Forget();
        }

        if (Sent(_world.FeedbackDelayBlocks) is { } gains)
        {
            _gainsByTag[gains.Air.Tag] = gains;
        }

        if (Sent(_world.FeedbackDelayBlocks + 1) is { } outcome && HasOutcome(outcome.Air))
        {
            _outcome = outcome;
        }
    }

    /// <summary>A radio that heard the pilot cannot tell a tag that ran down from a payload that was lost.</summary>
    private bool HasOutcome(OnAir block) => block is { BitsSent: > 0, TagAnswered: true }
        && (block.TagAwake || block.TagRanDown)
        && (!block.TagIdle || _world.Flaws.IdleOutcome == IdleOutcome.Lost);

    private Feedback? Sent(int blocksAgo)
        => _now >= blocksAgo ? _underWay[(_now - blocksAgo) % _underWay.Length] : null;

    private int AgeOf(Feedback? feedback) => (int)Math.Min(_now - (feedback?.Block ?? _now), int.MaxValue);

    /// <summary>A pilot that was not heard has no power sent.</summary>
    private int Measure(LevelMeter meter, double gain, double sentWatts)
    {
        // Drawn whether used or not, so that runs which share a seed share their errors.
        double errorDb = _world.EstimateErrorDb > 0 ? Normal.Sample(_noise, 0, _world.EstimateErrorDb) : 0;
        if (sentWatts == 0)
        {
            return Report.NoLoss;
        }

        // A link too weak to code is reported as the weakest that can be.
        gain = meter.Read(gain, sentWatts);
        double lossDb = errorDb - _world.EstimateBiasDb - Unit.ToDb(Distort?.Invoke(gain) ?? gain);
        double code = Math.Ceiling(lossDb * Report.UnitsPerDb);
        return code > 0 ? (int)Math.Min(code, ushort.MaxValue) : Report.NoLoss;
    }

    private readonly record struct Feedback(long Block, OnAir Air, int CascadeLoss, int RelayLoss);
}
