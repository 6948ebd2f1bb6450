using RelayBc.Core.Solvers.Exact;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.World.Radios;

/// <summary>Reads a pilot's received level, and divides it by the power that was sent to give a gain.</summary>
internal sealed class LevelMeter(double ceilingWatts, double stepDb)
{
    public double Read(double gain, double sentWatts)
    {
        double watts = gain * sentWatts;
        if (stepDb == 0)
        {
            return watts > ceilingWatts ? ceilingWatts / sentWatts : gain;
        }

        double steps = Math.Round(Unit.ToDb(Math.Min(watts, ceilingWatts)) / stepDb);
        return Unit.FromDb(steps * stepDb) / sentWatts;
    }
}

/// <summary>The meters of g², g·d and r.</summary>
internal sealed record Meters(LevelMeter RoundTrip, LevelMeter Cascade, LevelMeter Relay)
{
    /// <summary>Each saturates relative to its level under the best schedule for the first tag's mean gains.</summary>
    public static Meters Of(Profile profile)
    {
        Flaws flaws = profile.Scenario.Flaws;
        if (flaws.MeterSaturationDb is not { } saturationDb)
        {
            var unlimited = new LevelMeter(double.PositiveInfinity, flaws.MeterStepDb);
            return new Meters(unlimited, unlimited, unlimited);
        }

        var best = new Allocation();
        new ExactSolver().Solve(profile.MeanLink(), best);

        // A phase that the best schedule leaves out is taken at the peak power.
        double amplifier = Unit.FromDb(profile.Scenario.PowerErrorDb);
        double Commanded(double watts) => watts > 0 ? watts / amplifier : profile.Settings.MaxWatts;
        LevelMeter Meter(double meanWatts) => new(meanWatts * Unit.FromDb(saturationDb), flaws.MeterStepDb);
        Gains mean = profile.Scenario.MeanGains(0);
        double reflected = Commanded(best.Reflection * best.CarrierWatts) * mean.Sr;
        return new Meters(
            Meter(reflected * mean.Sr), Meter(reflected * mean.Sd), Meter(Commanded(best.RelayWatts) * mean.Rd));
    }
}
