using RelayBc.Hal.Settings;
using RelayBc.Inputs;

namespace RelayBc.World.Baselines;

/// <summary>The powers and values of β that the hardware has. Where it is continuous, fine steps stand in.</summary>
internal sealed class ScheduleGrid
{
    private const double FineStepDb = 0.05;
    private const int FinePowers = 1200;

    // Continuous β is stepped in β/(1 − β), from 30 dB under 1 to 30 dB over.
    private const int FineReflectionsEachWay = 600;

    private readonly DeviceSettings _hardware;
    private readonly bool _isStepped;

    public ScheduleGrid(DeviceSettings hardware)
    {
        _hardware = hardware;
        double[] levels = hardware.NewPowerGrid().Levels;
        _isStepped = levels.Length > 0;
        Powers = _isStepped ? [.. levels.Reverse()] : [.. FineLevels(hardware).Reverse()];
        Reflections = hardware.ReflectionStates.Length > 0 ? hardware.ReflectionStates : [.. FineReflections()];
    }

    /// <summary>Rising.</summary>
    public double[] Powers { get; }

    /// <summary>Rising.</summary>
    public double[] Reflections { get; }

    private double Energy => _hardware.Subframes * _hardware.AverageWatts;

    /// <summary>The carrier so many steps under the strongest that M subframes can have; zero if none.</summary>
    public double Carrier(int m, int stepsDown)
    {
        double most = Math.Min(_hardware.MaxWatts, Energy / m);
        int at = IndexAtMost(Powers, most) - stepsDown;
        if (at < 0)
        {
            return 0;
        }

        return _isStepped || stepsDown > 0 ? Powers[at] : most;
    }

    /// <summary>The most steps down that leave the carrier above a power; negative if the strongest is not.</summary>
    public int StepsDownTo(int m, double watts)
        => IndexAtMost(Powers, Math.Min(_hardware.MaxWatts, Energy / m)) - IndexAtMost(Powers, watts) - 1;

    /// <summary>The largest β within a limit; zero if there is none.</summary>
    public double Reflection(double most) => IndexAtMost(Reflections, most) is >= 0 and var at ? Reflections[at] : 0;

    /// <summary>The strongest relay that a limit and the block's energy leave room for.</summary>
    public double Relay(int m, double carrierWatts, double limitWatts = double.PositiveInfinity)
    {
        int n = _hardware.Subframes - m;
        double most = Math.Min(limitWatts, _hardware.MaxRelayWatts);
        most = n > 0 ? Math.Min(most, (Energy - m * carrierWatts) / n) : 0;
        int at = IndexAtMost(Powers, most);
        if (at < 0)
        {
            return 0;
        }

        return _isStepped ? Powers[at] : most;
    }

    /// <summary>The index of the highest value that is not above a limit, or −1.</summary>
    private static int IndexAtMost(double[] rising, double limit)
    {
        int at = Array.BinarySearch(rising, limit);
        return at >= 0 ? at : ~at - 1;
    }

    private static IEnumerable<double> FineLevels(DeviceSettings hardware)
    {
        double most = Math.Min(hardware.MaxWatts, hardware.Subframes * hardware.AverageWatts);
        return Enumerable.Range(0, FinePowers)
            .Select(step => most * Unit.FromDb(-step * FineStepDb))
            .Where(watts => watts >= hardware.MinWatts);
    }

    private static IEnumerable<double> FineReflections() => Enumerable
        .Range(-FineReflectionsEachWay, 2 * FineReflectionsEachWay + 1)
        .Select(step => 1 / (1 + Unit.FromDb(-step * FineStepDb)));
}
