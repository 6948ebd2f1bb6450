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

    /// <summary>The index of the highest value that is not above a limit, or −1.</summary>
    public static int IndexAtMost(double[] rising, double limit)
    {
        int at = Array.BinarySearch(rising, limit);
        return at >= 0 ? at : ~at - 1;
    }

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

    /// <summary>The strongest relay that the block's energy leaves room for.</summary>
    public double Relay(int m, double carrierWatts)
    {
        int n = _hardware.Subframes - m;
        double most = n > 0 ? Math.Min(_hardware.MaxRelayWatts, (Energy - m * carrierWatts) / n) : 0;
        int at = IndexAtMost(Powers, most);
        if (at < 0)
        {
            return 0;
        }

        return _isStepped ? Powers[at] : most;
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
