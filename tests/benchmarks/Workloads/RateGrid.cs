using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.Benchmarks.Workloads;

/// <summary>The search over a tag's listed rates, against a brute force that shares no code with it.</summary>
internal static class RateGrid
{
    /// <summary>
    /// For each draw in which some rate can be carried: the bits and the energy, each over the brute force's.
    /// </summary>
    public static List<(double Bits, double Energy)> Shares(ProfileDraft draft, int draws)
    {
        DeviceSettings settings = draft.Build().Settings;
        HardwareSteps hardware = settings.NewHardware();
        List<(double, double)> shares = [];
        foreach (Link link in Problems.Faded(draft.With("correlation", 0), draws))
        {
            var search = new RateSearch(link, hardware, settings.NewLadder(hardware)!);
            search.Begin(split: 0);
            while (!search.Advance())
            {
            }

            Allocation plan = search.Plan;
            double energy = plan.CarrierSubframes * plan.CarrierWatts + plan.RelaySubframes * plan.RelayWatts;
            if (Best(link, settings, hardware.Powers.Levels) is { Bits: > 0 } best)
            {
                double bits = settings.Rates[2 * search.Rung] * plan.CarrierSubframes * settings.SymbolsPerSubframe;
                shares.Add((bits / best.Bits, energy / best.Energy));
            }
        }

        return shares;
    }

    /// <summary>
    /// The SINR that decides a block: after an MMSE combiner, if the HAP decodes well enough to relay.
    /// </summary>
    public static double LinearSinr(Link link, int m, double reflectedWatts, double relayWatts)
    {
        int n = link.Subframes - m;
        double direct = link.TagToReceiverSnr * reflectedWatts;
        double relayed = link.HapToReceiverSnr * relayWatts;
        double combined = m <= n
            ? direct + relayed * n / m
            : m / (n / (1 + direct + relayed) + (m - n) / (1 + direct)) - 1;
        return Math.Max(direct, Math.Min(link.TagToHapSnr * reflectedWatts, combined));
    }

    /// <summary>Every rate, M, P0 and P1, with the largest β that runs the tag.</summary>
    private static (double Bits, double Energy) Best(Link link, DeviceSettings settings, double[] levels)
    {
        double[] relays = [0, .. levels.Where(level => level <= settings.MaxRelayWatts).Reverse()];
        var splitsByBits =
            from rate in settings.Rates.Chunk(2)
            from m in Enumerable.Range(1, link.Subframes)
            let bits = m * rate[0] * settings.SymbolsPerSubframe
            group (BitsPerSymbol: rate[0], NeededDb: rate[1], M: m) by bits;
        foreach (var ties in splitsByBits.OrderByDescending(group => group.Key))
        {
            var energies =
                from split in ties
                let gap = Unit.FromDb(split.NeededDb) / (Math.Pow(2, split.BitsPerSymbol) - 1)
                from carrier in levels
                let energy = LeastEnergy(ties.Key, split.M, gap, carrier)
                where energy <= link.Energy
                select energy;
            double least = energies.DefaultIfEmpty().Min();
            if (least > 0)
            {
                return (ties.Key, least);
            }
        }

        return default;

        // With the lowest P1 that carries the bits; NaN if none does.
        double LeastEnergy(double bits, int m, double gap, double carrier)
        {
            int n = link.Subframes - m;
            double beta = settings.ReflectionStates.LastOrDefault(state => (1 - state) * carrier >= link.WakeWatts);
            double reflected = carrier * beta;
            double neededSnr = gap * (Math.Pow(2, bits / (m * settings.SymbolsPerSubframe)) - 1);
            bool Carries(double relay) => settings.JointDecoding
                ? link.BitsPerNat * Throughput.Nats(link, m, n, reflected / gap, relay / gap) >= bits
                : LinearSinr(link, m, reflected, relay) >= neededSnr;
            return m * carrier + n * relays.FirstOrDefault(Carries, double.NaN);
        }
    }
}
