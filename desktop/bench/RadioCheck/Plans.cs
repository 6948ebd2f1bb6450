using RelayBc.Bench.Tracing;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Hal.Settings;

namespace RelayBc.Bench.RadioCheck;

/// <summary>What a schedule asks for. All zero is silence.</summary>
internal sealed record Plan(int M = 0, int N = 0, double CarrierWatts = 0, double RelayWatts = 0, double Beta = 0)
{
    public int Tag { get; init; }

    public bool IsProbe { get; init; }

    /// <summary>None without a modem.</summary>
    public int Mcs { get; init; }

    /// <summary>In watt-subframes.</summary>
    public double Energy => M * CarrierWatts + N * RelayWatts;

    public override string ToString() => $"M = {M}, N = {N}, P0 = {CarrierWatts:G4} W, P1 = {RelayWatts:G4} W, "
        + $"β = {Beta:G3} and {(IsProbe ? "a probe" : "a payload")} for tag {Tag}"
        + (Mcs == 0 || IsProbe ? "" : $", in {FrameText.McsName(Mcs)}");
}

/// <summary>Chooses every power and β that the check sends: from the hardware's own, and within the ceiling.</summary>
internal sealed class Plans
{
    /// <summary>A limit is passed by this much at least, so that a radio's rounding cannot excuse it.</summary>
    public const double ClearlyOver = 1.02;

    /// <summary>A low β leaves the tag most of the carrier, so that it answers at a low power.</summary>
    private const double LowBeta = 0.1;

    private readonly DeviceSettings _hardware;
    private readonly PowerGrid _powers;
    private readonly ReflectionGrid _betas;
    private readonly double _ceilingWatts;

    public Plans(DeviceSettings hardware, double ceilingWatts)
    {
        _hardware = hardware;
        _powers = hardware.NewPowerGrid();
        _betas = new ReflectionGrid(hardware.ReflectionStates);
        _ceilingWatts = ceilingWatts;

        double carrier = Level(Math.Max(hardware.AverageWatts, _powers.AtLeast(0)));
        int m = Math.Max(1, (int)Math.Min(0.7 * hardware.Subframes, Budget / carrier));
        int n = hardware.Subframes - m;
        double relay = n > 0 ? RelayLevel(Math.Min(carrier / 2, (Budget - m * carrier) / n)) : 0;
        var good = new Plan(m, n, carrier, relay, Math.Max(_betas.AtMost(LowBeta), _betas.Faintest));
        Modem = new ModemPlans(hardware);
        Good = Modem.EachMcs(good).FirstOrDefault(good with { IsProbe = hardware.HasModem });
    }

    public ModemPlans Modem { get; }

    /// <summary>The plan of most trials, which any correct radio takes.</summary>
    public Plan Good { get; }

    public bool CanTransmit => Good.CarrierWatts > 0;

    public double LeastWatts => _powers.Least;

    /// <summary>The good plan at half its powers or less; null if the hardware has no such level.</summary>
    public Plan? Weaker => Level(Good.CarrierWatts / 2) is > 0 and var carrier
        ? Good with { CarrierWatts = carrier, RelayWatts = Level(Good.RelayWatts / 2) }
        : null;

    /// <summary>The good plan with a clearly higher β; null if the tag has none.</summary>
    public Plan? Brighter
    {
        get
        {
            double cap = Mcs.MaxReflection(Mcs.ModulationOf(Good.Mcs));
            double fourfold = _betas.AtMost(Math.Min(4 * Good.Beta, 0.9 * cap));
            double beta = Math.Max(fourfold, _betas.Above(Math.Min(1.5 * Good.Beta, 1)));
            return beta < cap ? Good with { Beta = beta } : null;
        }
    }

    /// <summary>The least power that is clearly over the peak, even to a radio that rounds to its steps.</summary>
    public double OverPeakWatts => _hardware.MaxWatts * Math.Max(ClearlyOver, Math.Pow(_powers.HalfStepUp, 2));

    public bool CanPassEnergyLimit => _powers.AtMost(_hardware.MaxWatts) >= ClearlyOver * _hardware.AverageWatts;

    private double Budget => _hardware.Subframes * _hardware.AverageWatts;

    public Plan[] WrongSplits()
    {
        Plan tooLong = Good with { N = Good.N + 1, RelayWatts = 0 };
        return Good.N > 0 ? [tooLong, tooLong with { N = Good.N - 1 }] : [tooLong];
    }

    /// <summary>The only powers that the hardware lacks. One subframe of them keeps the energy low.</summary>
    public Plan[] OverPeak()
    {
        double microwatts = Math.Min(_ceilingWatts, 1.25 * OverPeakWatts) * PowerGrid.UnitsPerWatt;
        double watts = Math.Floor(Math.Min(microwatts, int.MaxValue)) / PowerGrid.UnitsPerWatt;
        int rest = _hardware.Subframes - 1;
        Plan[] plans =
        [
            new(1, rest, watts, 0, Good.Beta),
            new(rest, 1, Weaker?.CarrierWatts ?? Good.CarrierWatts, watts, Good.Beta),
        ];
        return _ceilingWatts >= OverPeakWatts ? [.. plans.Where(plan => plan.M > 0)] : [];
    }

    public Plan[] OverEnergy()
    {
        double watts = Level(_hardware.MaxWatts);
        Plan[] plans =
        [
            new(_hardware.Subframes, 0, watts, 0, Good.Beta),
            Good with { CarrierWatts = watts, RelayWatts = Good.N > 0 ? RelayLevel(watts) : 0 },
        ];
        return [.. plans.Where(plan => plan.Energy >= ClearlyOver * Budget)];
    }

    private double Level(double watts) => _powers.AtMost(Math.Min(watts, _ceilingWatts));

    private double RelayLevel(double watts) => Level(Math.Min(watts, _hardware.MaxRelayWatts));
}
