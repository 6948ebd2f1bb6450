using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
using RelayBc.World.Baselines;
using RelayBc.World.Codes;

namespace RelayBc.World.Controllers;

/// <summary>Checks a request against the limits, and rounds it down to what the hardware has.</summary>
internal sealed class RequestFitter(DeviceSettings hardware, Coding coding)
{
    // An optimum lies on its limits, and another program's arithmetic may round it to their far side.
    private const double Slack = 1 + 1e-9;

    // Keeps M times the square of the mapping's scale from being rounded to over 1.
    private const double ScaleShade = 1 - 1e-15;

    private readonly ScheduleGrid _grid = new(hardware);
    private readonly bool _hasLevels = hardware.NewPowerGrid().Levels.Length > 0;

    /// <summary>Fills in the schedule, all but its timing; or returns the key whose limit is broken.</summary>
    public string? Fit(Request request, Schedule schedule)
    {
        if (BrokenLimit(request) is { } key)
        {
            return key;
        }

        (int m, int n) = (request.M, hardware.Subframes - request.M);
        double carrier = Power(request.CarrierWatts);
        double relay = n > 0 ? Power(request.RelayWatts) : 0;
        double beta = hardware.ReflectionStates.Length > 0 ? _grid.Reflection(request.Beta * Slack) : request.Beta;
        schedule.Allocation.Set(m, n, carrier, relay, beta);
        schedule.MappingScale = ScaleShade / Math.Sqrt(m);
        schedule.Mapping = hardware.RelayMapping;
        (schedule.Tag, schedule.PayloadBits) = (request.Tag, request.Bits);
        if (carrier == 0)
        {
            return hardware.PowerLevels.Length > 0 ? "power.levels" : "power.min";
        }

        if (hardware.ReflectionStates is [var least, ..] && beta < least)
        {
            return "tag.beta_states";
        }

        return request.Bits > 0 && coding is FiniteCoding finite ? FitFormat(finite, schedule) : null;
    }

    private string? BrokenLimit(Request request)
    {
        double energy = request.M * request.CarrierWatts + (hardware.Subframes - request.M) * request.RelayWatts;
        (bool Holds, string Key)[] limits =
        [
            (hardware.Transmits, "air.transmit"),
            (request.M > 0 && request.M <= hardware.Subframes, "link.subframes"),
            (request.Tag >= 0 && request.Tag < hardware.Tags, "controller.tags"),
            (Math.Min(request.CarrierWatts, request.RelayWatts) >= 0, "power.min"),
            (Math.Max(request.CarrierWatts, request.RelayWatts) <= hardware.MaxWatts * Slack, "power.max"),
            (request.RelayWatts <= hardware.MaxRelayWatts * Slack, "power.relay_backoff"),
            (energy <= hardware.Subframes * hardware.AverageWatts * Slack, "power.average"),
            (request.Beta is >= 0 and <= 1, "the range of beta"),
            (request.Bits is >= 0 and <= Schedule.MaxPayloadBits, "the range of bits"),
        ];
        return Array.Find(limits, limit => !limit.Holds).Key;
    }

    private double Power(double watts)
    {
        if (_hasLevels)
        {
            return Array.FindLast(_grid.Powers, level => level <= watts * Slack);
        }

        return watts >= hardware.MinWatts ? watts : 0;
    }

    private string? FitFormat(FiniteCoding finite, Schedule schedule)
    {
        Allocation plan = schedule.Allocation;
        bool Fits(Format format) => format.PayloadBits <= schedule.PayloadBits
            && plan.Reflection <= format.MaxReflection
            && (plan.RelayWatts == 0 || format.MaxRelayWatts > 0);
        if (Array.Find(finite.FormatsAt(plan.CarrierSubframes), Fits) is not { } largest)
        {
            return hardware.HasModem ? "modem.tag_modulations" : "tag.rates";
        }

        (schedule.PayloadBits, schedule.Mcs) = (largest.PayloadBits, largest.Mcs);
        return null;
    }
}
