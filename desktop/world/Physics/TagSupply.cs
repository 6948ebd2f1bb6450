using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;

namespace RelayBc.World.Physics;

/// <summary>
/// One tag's power. A tag that has lost it needs some carrier before it runs again: its wake time, or its cold start if
/// it has been dark for long. That adds up over blocks in a row that light it.
/// </summary>
internal sealed class TagSupply(DeviceSettings tag, Capacitor? capacitor = null)
{
    /// <summary>By then its capacitor is empty.</summary>
    public const double ColdAfterSeconds = 1;

    private bool _running;
    private double _litSeconds;
    private double _darkSeconds = ColdAfterSeconds;

    /// <summary>
    /// How many times its usual input it needs while it sends a payload. No profile knows of more than 1.
    /// </summary>
    public double PayloadDraw { get; set; } = 1;

    /// <summary>Whether it ran from the start of the last block, as a payload needs.</summary>
    public bool RanThroughout { get; private set; }

    /// <summary>Whether it began the last block on its capacitor, and emptied it.</summary>
    public bool RanDown { get; private set; }

    /// <summary>Whether it ran in the last block's carrier, so that it could send its pilot.</summary>
    public bool Answered => _running || RanDown;

    public static TagSupply Of(Profile profile)
    {
        double joules = profile.Scenario.Flaws.CapacitorJoules;
        return new TagSupply(profile.Settings, joules > 0 ? new Capacitor(profile.Settings, joules) : null);
    }

    public void RunBlock(double inputWatts, double carrierSeconds)
    {
        double harvestedWatts = tag.Harvester.Yield(inputWatts);
        bool wasCharged = capacitor is { PowersTag: true };
        capacitor?.RunBlock(harvestedWatts, carrierSeconds);
        bool powered = capacitor == null ? harvestedWatts >= tag.CircuitWatts : wasCharged && capacitor.PowersTag;
        bool lit = carrierSeconds > 0 && powered;
        RanDown = _running && wasCharged && carrierSeconds > 0 && !powered;
        bool cold = _darkSeconds >= ColdAfterSeconds;
        double neededSeconds = cold ? Math.Max(tag.WakeSeconds, tag.ColdStartSeconds) : tag.WakeSeconds;
        RanThroughout = lit && (_running || neededSeconds == 0);
        _litSeconds = lit ? _litSeconds + carrierSeconds : 0;
        _running = RanThroughout || _litSeconds > neededSeconds;
        if (_running)
        {
            _darkSeconds = 0;
        }
        else if (!lit)
        {
            _darkSeconds += tag.BlockSeconds;
        }
    }
}
