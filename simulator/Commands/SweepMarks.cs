using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Charts;

namespace RelayBc.Simulator.Commands;

/// <summary>The stations to mark on a sweep's map, where that is a map of the ground.</summary>
internal static class SweepMarks
{
    /// <summary>Each station that no point moves. There are none unless the axes are an x and a y.</summary>
    public static Mark[] Of(SweepAxis[] axes, IEnumerable<Profile> points)
    {
        string coordinates = string.Concat(axes.Select(axis => axis.Key.Name.Split('_')[^1]));
        if (coordinates is not ("xy" or "yx"))
        {
            return [];
        }

        return
        [
            .. points.SelectMany(Stations).Distinct()
                .GroupBy(station => station.Name)
                .Where(places => places.Count() == 1)
                .Select(places => places.Single())
                .Select(station => new Mark(station.Name, Along(axes[0], station), Along(axes[1], station))),
        ];
    }

    private static IEnumerable<Mark> Stations(Profile profile)
    {
        Scenario scenario = profile.Scenario;
        yield return new Mark("HAP", scenario.HapX, scenario.HapY);
        yield return new Mark("receiver", scenario.ReceiverX, scenario.ReceiverY);
        for (int tag = 0; tag < profile.Settings.Tags; tag++)
        {
            (double x, double y) = scenario.TagPosition(tag);
            yield return new Mark($"tag {tag}", x, y);
        }
    }

    /// <summary>In the unit that the axis was typed in.</summary>
    private static double Along(SweepAxis axis, Mark station)
        => (axis.Key.Name.EndsWith('x') ? station.X : station.Y) / (Unit.Length.ToBase(1, axis.Suffix) ?? 1);
}
