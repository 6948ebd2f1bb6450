using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;

namespace RelayBc.World.Physics;

/// <summary>The physics. It is written apart from the controller's model, so that it can judge it.</summary>
internal sealed class Air
{
    private readonly DeviceSettings _hardware;
    private readonly LinkBudget _budget;
    private readonly FlawDraws _draws;

    public Air(Profile profile, int seed)
    {
        _hardware = profile.Settings;
        _budget = new LinkBudget(profile);
        _draws = new FlawDraws(profile, seed);
        Modem = _hardware.HasModem ? new ModemAir(profile, _draws, seed) : null;
        Coding = Coding.Of(_hardware);
        Tags = [.. Enumerable.Range(0, _hardware.Tags).Select(_ => TagSupply.Of(profile))];
    }

    public Coding Coding { get; }

    public ModemAir? Modem { get; }

    public TagSupply[] Tags { get; }

    public void Silence()
    {
        _draws.Advance();
        foreach (TagSupply tag in Tags)
        {
            tag.RunBlock(inputWatts: 0, carrierSeconds: 0);
        }
    }

    public OnAir Transmit(Schedule schedule, Gains[] gains)
    {
        _draws.Advance();
        Allocation plan = schedule.Allocation;
        double carrierSeconds = plan.CarrierSubframes * _hardware.BlockSeconds / _hardware.Subframes;
        for (int id = 0; id < Tags.Length; id++)
        {
            double inputWatts = _budget.TagInputWatts(gains[id], plan.CarrierWatts, KeptShare(schedule, id));
            Tags[id].RunBlock(inputWatts, carrierSeconds);
        }

        TagSupply addressed = Tags[schedule.Tag];
        bool sendsPilot = addressed.Answered && !_draws.StaysSilent(schedule.Tag);
        var block = new OnAir(
            plan.CarrierSubframes,
            plan.RelaySubframes,
            plan.CarrierWatts,
            plan.RelayWatts,
            plan.Reflection,
            schedule.Tag,
            schedule.PayloadBits,
            TagAwake: schedule.PayloadBits > 0 ? addressed.RanThroughout : addressed.Answered,
            BitsDelivered: 0)
        {
            TagAnswered = sendsPilot && !_draws.Jams(InterferenceTarget.Pilot),
            TagRanDown = addressed.RanDown,
            TagIdle = !_draws.HasData(schedule.Tag),
            Jammed = _draws.Jammed,
            Mcs = schedule.Mcs,
            Pilots = PilotReadings.Exact,
        };
        if (Modem != null)
        {
            return Modem.Send(block, gains[schedule.Tag], sendsPilot);
        }

        return block.PayloadSent ? Judge(block, schedule, gains[schedule.Tag]) : block;
    }

    /// <summary>Without a modem, a block arrives if its SNRs are enough.</summary>
    private OnAir Judge(OnAir block, Schedule schedule, Gains gains)
    {
        Snrs snrs = _budget.SnrsOf(gains, schedule.Allocation).Over(_draws.NoiseRise);

        // The mapping's scale is rounded down on the wire, and the relay's power with it.
        snrs = snrs with { Relay = snrs.Relay * block.M * schedule.MappingScale * schedule.MappingScale };
        Chances chances = Coding.FormatOf(schedule)?.ChancesAt(snrs) ?? default;
        return block with
        {
            HapDecoded = chances.AtHap > 0 && (!block.Jammed || _draws.Jams(InterferenceTarget.Receiver)),
            BitsDelivered = chances.AtReceiver > 0 && !block.Jammed ? block.BitsSent : 0,
        };
    }

    /// <summary>The carrier powers every tag, and only the one that is addressed reflects any of it.</summary>
    private double KeptShare(Schedule schedule, int tag)
    {
        if (tag != schedule.Tag || _draws.StaysSilent(tag))
        {
            return 1;
        }

        double draw = schedule.PayloadBits > 0 ? Tags[tag].PayloadDraw : 1;
        return (1 - schedule.Allocation.Reflection) / draw;
    }
}
