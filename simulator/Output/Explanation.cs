namespace RelayBc.Simulator;

/// <summary>Says in words what holds an allocation back.</summary>
internal static class Explanation
{
    private const double Near = 1e-3;

    public static string Of(Link link, Allocation allocation)
    {
        (int m, int n) = (allocation.CarrierSubframes, allocation.RelaySubframes);
        if (m == 0)
        {
            return WhyIdle(link);
        }

        double x = allocation.Reflection * allocation.CarrierWatts;
        double lead = Throughput.ToHap(link, m, x) / Throughput.Combined(link, m, n, x, allocation.RelayWatts) - 1;
        (bool Binds, string Name)[] limits =
        [
            (true, allocation.RelayWatts == 0 ? "direct link" : lead > Near ? "link to the receiver" : lead < -Near ? "tag-to-HAP link" : "both links"),
            (m * allocation.CarrierWatts + n * allocation.RelayWatts > (1 - Near) * link.Energy, "energy"),
            (allocation.CarrierWatts > (1 - Near) * link.MaxWatts, "peak P0"),
            (allocation.RelayWatts > (1 - Near) * link.MaxWatts, "peak P1"),
        ];
        return string.Join(", ", limits.Where(limit => limit.Binds).Select(limit => limit.Name));
    }

    private static string WhyIdle(Link link)
        => link.TagToHapSnr == 0 ? "idle: there is no link between the tag and the HAP"
        : link.WakeWatts >= link.MaxWatts ? $"idle: the tag needs a carrier of over {link.WakeWatts:G4} W to wake, and the peak is {link.MaxWatts:G4} W"
        : link.WakeWatts >= link.Energy ? $"idle: the tag needs a carrier of over {link.WakeWatts:G4} W, and a block's energy gives one subframe only {link.Energy:G4} W"
        : link.TagToReceiverSnr == 0 && link.HapToReceiverSnr == 0 ? "idle: the receiver hears neither the tag nor the HAP"
        : "idle: the tag wakes, but no split carries a bit to the receiver";
}
