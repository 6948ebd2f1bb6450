using RelayBc.World.Baselines;

namespace RelayBc.Tests.World;

/// <summary>The world's air and reports, with schedules from the test in place of a controller's.</summary>
internal sealed class ScriptedRadio
{
    public const int Seed = 1;

    private readonly Air _air;
    private readonly Reporter _reporter;
    private readonly Func<Gains[]> _next;

    /// <summary>The channel is static unless the settings say otherwise.</summary>
    public ScriptedRadio(string settings, string board = "esp32")
    {
        Profile = ProfileFile.Load(board).WithAll($"fading=none {settings}").Build();
        _air = new Air(Profile, Seed);
        _reporter = new Reporter(Profile, Seed);
        _next = new FadingChannel(Profile, Seed).Next;
        Report.Version = Profile.Scenario.Protocol;
    }

    public Profile Profile { get; }

    public Gains Gains => Profile.Scenario.MeanGains(0);

    /// <summary>Of the last block.</summary>
    public Report Report { get; } = new();

    public OnAir[] Play(FixedSchedule plan, int count)
    {
        var schedule = new Schedule { PayloadBits = plan.PayloadBits, Mcs = plan.Mcs };
        schedule.MappingScale = 1 / Math.Sqrt(plan.M);
        schedule.Allocation.Set(
            plan.M, Profile.Settings.Subframes - plan.M, plan.CarrierWatts, plan.RelayWatts, plan.Beta);
        var blocks = new OnAir[count];
        for (int i = 0; i < count; i++)
        {
            Gains[] gains = _next();
            blocks[i] = _air.Transmit(schedule, gains);
            _reporter.Describe(blocks[i], gains[0], Report);
        }

        return blocks;
    }
}
