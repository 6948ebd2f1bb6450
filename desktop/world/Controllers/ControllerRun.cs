using RelayBc.Hal.Protocol;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Chip;
using RelayBc.World.Faults;
using RelayBc.World.Physics;
using RelayBc.World.Radios;
using RelayBc.World.Runs;

namespace RelayBc.World.Controllers;

/// <summary>
/// A user's controller with the radio and the world that the firmware has. Its computing takes no time, and each of
/// its answers is on air for one block: the first that starts after the link's latency.
/// </summary>
internal sealed class ControllerRun : IRun
{
    // In blocks. An answer that arrives just as a block starts is too late for it.
    private const double Instant = 1e-6;

    private readonly IController _controller;
    private readonly RequestFitter _fitter;
    private readonly AirTimeLedger _airTime;
    private readonly int _lifetimeBlocks;
    private readonly int _ageOnAir;
    private readonly Queue<Request> _underWay = [];
    private long _refused;

    public ControllerRun(Profile profile, int seed, IController controller)
    {
        Seed = seed;
        Tally = new Tally(profile.Settings.Tags);
        Radio = new Radio(profile, new MemoryLink(new ByteQueue(), _ => { }), seed);
        _controller = controller;
        _fitter = new RequestFitter(profile.Settings, Radio.Air.Coding);
        _airTime = new AirTimeLedger(profile.Settings.Air, profile.Settings.BlockSeconds);
        _lifetimeBlocks = profile.Settings.LifetimeBlocks;
        _ageOnAir = 1 + (int)(profile.Scenario.LinkLatencySeconds / profile.Settings.BlockSeconds + Instant);
    }

    public int Seed { get; }

    public Radio Radio { get; }

    public Tally Tally { get; }

    public InjectedFault Fault => InjectedFault.None;

    public long LimitViolations => _refused + Radio.LimitViolations;

    public double ProcessorLoad => 0;

    /// <summary>The block whose report got the first answer that broke a limit, and that limit.</summary>
    public (long Block, string Limit)? FirstViolation { get; private set; }

    public OnAir Step(Gains[] gains)
    {
        long now = Tally.Blocks;
        if (_underWay.Count == _ageOnAir)
        {
            Offer(_underWay.Dequeue(), now);
        }

        OnAir block = Radio.RunBlock(gains);
        Tally.Add(block, Fault);
        _underWay.Enqueue(_controller.Answer(now, Radio.Report));
        return block;
    }

    private void Offer(Request request, long now)
    {
        if (request.M == 0 || _ageOnAir > _lifetimeBlocks)
        {
            return;
        }

        var schedule = new Schedule { Answers = (ushort)(now - _ageOnAir), Lifetime = _ageOnAir };
        if ((_fitter.Fit(request, schedule) ?? _airTime.Book(now)) is { } limit)
        {
            _refused++;
            FirstViolation ??= (now - _ageOnAir, limit);
            return;
        }

        Radio.Take(schedule);
    }
}
