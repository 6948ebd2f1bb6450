namespace RelayBc.Simulator.Output;

/// <summary>Says in words what holds an allocation back.</summary>
internal static class Explanation
{
    private const double Near = 1e-3;

    /// <param name="link">The problem.</param>
    /// <param name="allocation">Its answer.</param>
    /// <param name="wakeWatts">The carrier that a real tag needs, where that is known to be more.</param>
    public static string Of(Link link, Allocation allocation, double? wakeWatts = null)
    {
        (int m, int n) = (allocation.CarrierSubframes, allocation.RelaySubframes);
        if (m == 0)
        {
            return WhyIdle(link, wakeWatts ?? link.WakeWatts);
        }

        (bool Binds, string Name)[] limits =
        [
            (true, WeakerLink(link, allocation)),
            (m * allocation.CarrierWatts + n * allocation.RelayWatts > (1 - Near) * link.Energy, "energy"),
            (allocation.CarrierWatts > (1 - Near) * link.MaxWatts, "peak P0"),
            (allocation.RelayWatts > (1 - Near) * link.MaxWatts, "peak P1"),
        ];
        return string.Join(", ", limits.Where(limit => limit.Binds).Select(limit => limit.Name));
    }

    private static string WeakerLink(Link link, Allocation allocation)
    {
        if (allocation.RelayWatts == 0)
        {
            return "direct link";
        }

        (int m, int n) = (allocation.CarrierSubframes, allocation.RelaySubframes);
        double reflectedWatts = allocation.Reflection * allocation.CarrierWatts;
        double toHap = Throughput.ToHap(link, m, reflectedWatts);
        double toReceiver = Throughput.Combined(link, m, n, reflectedWatts, allocation.RelayWatts);
        double hapLead = toHap / toReceiver - 1;
        return hapLead switch
        {
            > Near => "link to the receiver",
            < -Near => "tag-to-HAP link",
            _ => "both links",
        };
    }

    private static string WhyIdle(Link link, double wakeWatts)
    {
        if (link.TagToHapSnr == 0)
        {
            return "idle: there is no link between the tag and the HAP";
        }

        if (link.WakeWatts >= link.MaxWatts)
        {
            return $"idle: the tag needs a carrier of over {wakeWatts:G4} W to wake, "
                + $"and the peak is {link.MaxWatts:G4} W";
        }

        if (link.WakeWatts >= link.Energy)
        {
            return $"idle: the tag needs a carrier of over {wakeWatts:G4} W, "
                + $"and a block's energy gives one subframe only {link.Energy:G4} W";
        }

        return link.TagToReceiverSnr == 0 && link.HapToReceiverSnr == 0
            ? "idle: the receiver hears neither the tag nor the HAP"
            : "idle: the tag wakes, but no split carries a bit to the receiver";
    }
}
