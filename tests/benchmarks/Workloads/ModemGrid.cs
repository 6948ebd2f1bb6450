using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Core.Solvers;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>A solver's answer rounded to the modem, against a brute force over every MCS, split and carrier.</summary>
internal static class ModemGrid
{
    /// <summary>For each draw in which some MCS can be carried: the payload over the brute force's.</summary>
    public static List<double> Shares(ProfileDraft draft, int draws)
    {
        DeviceSettings settings = draft.Build().Settings;
        HardwareSteps hardware = settings.NewHardware();
        RateLadder ladder = settings.NewLadder(hardware)!;

        // The ladder leaves out the schemes that are seldom best. The brute force has them all.
        int[] schemes =
        [
            .. from modulation in Enum.GetValues<TagModulation>()
               where (settings.Modulations & Mcs.FlagOf(modulation)) != 0
               from codeRate in Enumerable.Range(0, Mcs.CodeRates)
               select Mcs.Of(modulation, codeRate),
        ];
        var all = new ModemRates(schemes, settings.RelayMapping, settings.RelayMaxPoints, settings.MaxWatts, hardware);
        return
        [
            .. from link in Problems.Faded(draft.With("correlation", 0), draws)
               let best = Best(link, settings, hardware, all)
               where best > 0
               select (double)Planned(link, settings, hardware, ladder) / best,
        ];
    }

    private static int Planned(Link link, DeviceSettings settings, HardwareSteps hardware, RateLadder ladder)
    {
        Link shown = settings.NewLink();
        (shown.TagToHapSnr, shown.TagToReceiverSnr) = (link.TagToHapSnr, link.TagToReceiverSnr);
        (shown.HapToReceiverSnr, shown.WakeWatts) = (link.HapToReceiverSnr, link.WakeWatts);
        ladder.ShowToSolver(shown, hardware.StrongestCarrier);
        var ideal = new Allocation();
        SolverFactory.Create(settings.Solver).Solve(shown, ideal);

        var search = new RateSearch(link, hardware, ladder);
        search.Begin(ideal.CarrierSubframes);
        while (!search.Advance())
        {
        }

        return Math.Max(0, Payload(ladder.McsOf[search.Rung], search.Plan.CarrierSubframes, settings));
    }

    private static int Best(Link link, DeviceSettings settings, HardwareSteps hardware, RateLadder all)
    {
        var splits =
            from rung in Enumerable.Range(0, all.McsOf.Length)
            from m in Enumerable.Range(1, link.Subframes)
            let payload = Payload(all.McsOf[rung], m, settings)
            orderby payload descending
            where hardware.Powers.Levels.Any(carrier => Carries(rung, m, carrier))
            select payload;
        return splits.FirstOrDefault();

        bool Carries(int rung, int m, double carrier)
        {
            int n = link.Subframes - m;
            double reflection = hardware.ReflectionFor(carrier, link.WakeWatts);
            double reflected = carrier * Math.Min(all.MaxReflection[rung], reflection);
            double direct = link.TagToReceiverSnr * reflected;
            if (m * carrier > link.Energy || link.BestTagSnr * reflected < all.NeededSnr[rung])
            {
                return false;
            }

            double mostRelay = Math.Min(hardware.RelayFor(m, carrier), all.MaxRelayWatts(rung, m, n));
            double relay = hardware.Powers.AtMost(mostRelay);
            return direct >= all.NeededSnr[rung]
                || link.HapToReceiverSnr * relay >= all.RelaySnrNeeded(rung, m, n, direct);
        }
    }

    private static int Payload(int mcs, int m, DeviceSettings settings)
        => Mcs.PayloadBits(mcs, (int)Math.Round(m * settings.SymbolsPerSubframe));
}
