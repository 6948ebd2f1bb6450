using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.World.Physics;

/// <summary>
/// What was on air in one block, and what came of it. The powers are as commanded. All zero is a silent block.
/// </summary>
internal readonly record struct OnAir(
    int M,
    int N,
    double CarrierWatts,
    double RelayWatts,
    double Beta,
    int Tag,
    int BitsSent,
    bool TagAwake,
    int BitsDelivered)
{
    /// <summary>Blocks since the report that the schedule answers: 1 if it came at once.</summary>
    public int ScheduleAge { get; init; }

    /// <summary>
    /// Whether the tag's pilot was heard. A tag that wakes during a block answers, but misses the payload.
    /// </summary>
    public bool TagAnswered { get; init; }

    public bool BrownOut => BitsSent > 0 && !TagAwake;
}

/// <summary>The physics. It is written apart from the controller's model, so that it can judge it.</summary>
internal sealed class Air(Profile profile)
{
    // Keeps a product that should be whole from being floored to one bit less.
    private const double RoundingSlackBits = 1e-9;

    private readonly DeviceSettings _hardware = profile.Settings;
    private readonly double _amplifier = Unit.FromDb(profile.Scenario.PowerErrorDb);
    private readonly double _noiseWatts = profile.Settings.NoiseWatts * Unit.FromDb(profile.Scenario.CodeGapDb);

    public TagSupply[] Tags { get; } =
        [.. Enumerable.Range(0, profile.Settings.Tags).Select(_ => new TagSupply(profile.Settings))];

    public void Silence()
    {
        foreach (TagSupply tag in Tags)
        {
            tag.RunBlock(inputWatts: 0, carrierSeconds: 0);
        }
    }

    public OnAir Transmit(Schedule schedule, Gains[] gains)
    {
        Allocation plan = schedule.Allocation;
        double carrierSeconds = plan.CarrierSubframes * _hardware.BlockSeconds / _hardware.Subframes;
        for (int id = 0; id < Tags.Length; id++)
        {
            double kept = KeptShare(schedule, id);
            Tags[id].RunBlock(kept * _amplifier * plan.CarrierWatts * gains[id].Sr, carrierSeconds);
        }

        TagSupply addressed = Tags[schedule.Tag];
        bool awake = schedule.PayloadBits > 0 ? addressed.RanThroughout : addressed.Answered;
        bool delivered = awake && Carries(schedule, gains[schedule.Tag]);
        return new OnAir(
            plan.CarrierSubframes,
            plan.RelaySubframes,
            plan.CarrierWatts,
            plan.RelayWatts,
            plan.Reflection,
            schedule.Tag,
            schedule.PayloadBits,
            awake,
            delivered ? schedule.PayloadBits : 0)
        {
            TagAnswered = addressed.Answered,
        };
    }

    /// <summary>Which of the tag's listed rates gives the schedule's payload; null if none does.</summary>
    public (double BitsPerSymbol, double NeededDb)? ListedRate(Schedule schedule)
    {
        double symbols = schedule.Allocation.CarrierSubframes * _hardware.SymbolsPerSubframe;
        for (int at = 0; at < _hardware.Rates.Length; at += 2)
        {
            if (schedule.PayloadBits == Math.Floor(symbols * _hardware.Rates[at] + RoundingSlackBits))
            {
                return (_hardware.Rates[at], _hardware.Rates[at + 1]);
            }
        }

        return null;
    }

    /// <summary>The carrier powers every tag, and only the one that is addressed reflects any of it.</summary>
    private double KeptShare(Schedule schedule, int tag)
    {
        if (tag != schedule.Tag)
        {
            return 1;
        }

        double draw = schedule.PayloadBits > 0 ? Tags[tag].PayloadDraw : 1;
        return (1 - schedule.Allocation.Reflection) / draw;
    }

    /// <summary>A listed rate is judged with the noise raised by its own distance from Shannon's bound.</summary>
    private bool Carries(Schedule schedule, Gains gains)
    {
        if (ListedRate(schedule) is not var (bitsPerSymbol, neededDb))
        {
            return schedule.PayloadBits <= Capacity(schedule, gains, _noiseWatts);
        }

        double gap = Unit.FromDb(neededDb) / (Math.Pow(2, bitsPerSymbol) - 1);
        double bits = bitsPerSymbol * schedule.Allocation.CarrierSubframes * _hardware.SymbolsPerSubframe;
        return bits <= Capacity(schedule, gains, gap * _noiseWatts);
    }

    private double Capacity(Schedule schedule, Gains gains, double noiseWatts)
    {
        Allocation plan = schedule.Allocation;
        (int m, int n) = (plan.CarrierSubframes, plan.RelaySubframes);
        double reflected = plan.Reflection * _amplifier * plan.CarrierWatts * gains.Sr / noiseWatts;
        double toHap = m * Math.Log2(1 + reflected * gains.Sr);
        double direct = m * Math.Log2(1 + reflected * gains.Sd);

        // G has min(M, N) eigenvalues, each max(M, N) times its scale squared.
        double eigenvalue = Math.Max(m, n) * schedule.MappingScale * schedule.MappingScale;
        double relaySnr = eigenvalue * _amplifier * plan.RelayWatts * gains.Rd / noiseWatts;
        double combined = direct + Math.Min(m, n) * Math.Log2(1 + relaySnr / (1 + reflected * gains.Sd));
        return _hardware.SymbolsPerSubframe * Math.Max(direct, Math.Min(toHap, combined));
    }
}
