using RelayBc.Inputs;
using RelayBc.World.Faults;
using RelayBc.World.Physics;
using RelayBc.World.Radios;

namespace RelayBc.World.Runs;

/// <summary>One controller with a radio of its own: the firmware, or a user's program.</summary>
internal interface IRun
{
    int Seed { get; }

    Radio Radio { get; }

    Tally Tally { get; }

    InjectedFault Fault { get; }

    /// <summary>The schedules that broke a limit, and so were not sent.</summary>
    long LimitViolations { get; }

    /// <summary>The share of the time that the simulated chip was busy.</summary>
    double ProcessorLoad { get; }

    /// <summary>One block: the radio acts on its schedule and reports, and the controller answers.</summary>
    OnAir Step(Gains[] gains);
}
