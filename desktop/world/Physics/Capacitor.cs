using RelayBc.Hal.Settings;

namespace RelayBc.World.Physics;

/// <summary>
/// A tag's store of energy. The tag starts once it is full at a block's end, and stops when it is empty. A running tag
/// sleeps from one block's carrier to the next. Otherwise the store drains at the circuit's power while it is unlit.
/// </summary>
internal sealed class Capacitor(DeviceSettings tag, double fullJoules)
{
    private double _joules;

    public bool PowersTag { get; private set; }

    public void RunBlock(double harvestedWatts, double carrierSeconds)
    {
        bool works = PowersTag && carrierSeconds > 0;
        double drainSeconds = works ? carrierSeconds : tag.BlockSeconds - carrierSeconds;
        double gainedJoules = harvestedWatts * carrierSeconds - tag.CircuitWatts * drainSeconds;
        _joules = Math.Clamp(_joules + gainedJoules, 0, fullJoules);
        PowersTag = PowersTag ? _joules > 0 : _joules == fullJoules;
    }
}
