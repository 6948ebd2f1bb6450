using RelayBc.Core.Hardware;
using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Paper;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>The hardware fit against a brute-force search of the same grid.</summary>
internal static class GridSearch
{
    /// <summary>
    /// The fit's share of the grid's best, for each independent draw of the channel in which the grid carries a bit.
    /// </summary>
    public static List<double> Shares(ProfileDraft draft, int draws)
    {
        DeviceSettings settings = draft.Build().Settings;
        PowerGrid powers = settings.NewPowerGrid();
        List<double> shares = [];
        foreach (Link link in Problems.Faded(draft.With("correlation", 0), draws))
        {
            Allocation ideal = Schemes.Solve(new ExactSolver(), link);
            double fitted = ideal.CarrierSubframes == 0 ? 0 : Fit(link, settings.NewHardware(), ideal).Bits;
            double best = BestBits(link, powers.Levels, settings.ReflectionStates, settings.MaxRelayWatts);
            if (best >= 1)
            {
                shares.Add(fitted / best);
            }
        }

        return shares;
    }

    /// <summary>Runs a fit to its end.</summary>
    public static HardwareFit Fit(Link link, HardwareSteps hardware, Allocation ideal)
    {
        var fit = new HardwareFit(link, hardware);
        for (bool done = fit.Begin(ideal); !done;)
        {
            done = fit.Advance();
        }

        return fit;
    }

    /// <summary>
    /// Every M, P0 and β. The rate never falls with P1, so that is the highest that the energy allows.
    /// </summary>
    private static double BestBits(Link link, double[] levels, double[] states, double maxRelayWatts) => (
        from m in Enumerable.Range(1, link.Subframes)
        from carrier in levels
        where m * carrier <= link.Energy
        let n = link.Subframes - m
        let relay = levels.FirstOrDefault(level => level <= maxRelayWatts && m * carrier + n * level <= link.Energy)
        from beta in states
        where (1 - beta) * carrier >= link.WakeWatts
        select link.BitsPerNat * Throughput.Nats(link, m, n, beta * carrier, relay)).DefaultIfEmpty().Max();
}
