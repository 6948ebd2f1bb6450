using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;
using RelayBc.World.Codes;
using RelayBc.World.Physics;

namespace RelayBc.World.Baselines;

/// <summary>The best schedule for one known block, among the powers, values of β and rates that there are.</summary>
internal static class HardwareBest
{
    /// <summary>It has no schedule if less than a bit is to be expected.</summary>
    public static BestFixed Find(Profile profile, Gains gains)
    {
        BestFixed best = Coding.Of(profile.Settings) is FiniteCoding finite
            ? new BestFormatSearch(profile, finite).Find(gains)
            : AtAnyRate(profile, gains);
        return best.Bits >= 1 ? best : new BestFixed(null, 0);
    }

    private static BestFixed AtAnyRate(Profile profile, Gains gains)
    {
        DeviceSettings hardware = profile.Settings;
        var (grid, budget) = (new ScheduleGrid(hardware), new LinkBudget(profile));
        var best = new BestFixed(null, 0);
        for (int m = 1; m <= hardware.Subframes; m++)
        {
            for (int steps = grid.StepsDownTo(m, budget.WakeWatts(gains)); steps >= 0; steps--)
            {
                double carrier = grid.Carrier(m, steps);
                double relay = grid.Relay(m, carrier);
                double beta = grid.Reflection(budget.MostReflection(gains, carrier));
                Snrs snrs = budget.SnrsOf(gains, carrier, relay, beta);
                Capacity capacity = Capacity.Joint(m, hardware.Subframes - m, snrs);
                int bits = (int)Math.Min(hardware.SymbolsPerSubframe * capacity.EndToEnd, Schedule.MaxPayloadBits);
                if (bits > best.Bits)
                {
                    best = new BestFixed(new FixedSchedule(Tag: 0, m, carrier, relay, beta, bits), bits);
                }
            }
        }

        return best;
    }
}
