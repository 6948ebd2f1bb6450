using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Hal.Settings;

namespace RelayBc.Bench.RadioCheck;

/// <summary>Fits the check's plans to a profile's modem, or takes them over one of its limits.</summary>
internal sealed class ModemPlans(DeviceSettings hardware)
{
    private const int UndefinedCodeRate = 15;
    private const TagModulation UndefinedModulation = (TagModulation)7;

    private readonly ReflectionGrid _betas = new(hardware.ReflectionStates);

    /// <summary>In the order in which a radio of version 1 or 2 tries them on a payload.</summary>
    private IEnumerable<TagModulation> Modulations => Enumerable.Range(0, 4).Select(Mcs.Preferred)
        .Where(modulation => (hardware.Modulations & Mcs.FlagOf(modulation)) != 0);

    /// <summary>The plan with each MCS that the hardware can send, and a split that suits it.</summary>
    public IEnumerable<Plan> EachMcs(Plan plan)
        => from modulation in Modulations
           from codeRate in Enumerable.Range(0, Mcs.CodeRates)
           let fitted = WithFewerLayers(plan with { Mcs = Mcs.Of(modulation, codeRate) })
           where Fits(fitted)
           select fitted;

    /// <summary>Plans that break one of the modem's limits each, and what each breaks.</summary>
    public IEnumerable<(Plan Plan, string Flaw)> Unfit(Plan good)
    {
        yield return (good with { Mcs = Mcs.Of(Mcs.ModulationOf(good.Mcs), UndefinedCodeRate) }, "code rate 15");
        yield return (good with { Mcs = Mcs.Of(UndefinedModulation, Mcs.CodeRateOf(good.Mcs)) }, "modulation 7");
        Plan[] modulations = [.. EachMcs(good).DistinctBy(plan => Mcs.ModulationOf(plan.Mcs))];
        foreach (Plan plan in modulations)
        {
            double cap = Mcs.MaxReflection(Mcs.ModulationOf(plan.Mcs));
            if (cap < 1 && _betas.Above(Plans.ClearlyOver * cap) is < 1 and var beta)
            {
                yield return (plan with { Beta = beta }, $"β = {beta:G3} in {Mcs.ModulationOf(plan.Mcs)}");
            }
        }

        // Its carrier is as weak as the relay, so that the longer carrier phase keeps to the energy limit.
        Plan deep = good with { M = hardware.Subframes - 1, N = 1, CarrierWatts = good.RelayWatts };
        if (deep.M > 1 && !LayersFit(deep))
        {
            yield return (deep, $"{deep.M} layers in a sample");
        }
    }

    /// <summary>Whether the modem can send this plan's payload.</summary>
    public bool Fits(Plan plan)
        => PayloadBits(plan) > 0 && LayersFit(plan) && plan.Beta <= Mcs.MaxReflection(Mcs.ModulationOf(plan.Mcs));

    public int PayloadBits(Plan plan)
        => Mcs.PayloadBits(plan.Mcs, plan.M * (int)Math.Round(hardware.SymbolsPerSubframe));

    private Plan WithFewerLayers(Plan plan)
    {
        while (!LayersFit(plan) && plan.M > plan.N)
        {
            plan = plan with { M = plan.M - 1, N = plan.N + 1 };
        }

        return plan;
    }

    private bool LayersFit(Plan plan)
    {
        if (hardware.RelayMapping != MappingKind.Layered || plan.RelayWatts == 0)
        {
            return true;
        }

        int layers = (plan.M + plan.N - 1) / plan.N;
        return layers * Mcs.CodedBitsPerSymbol(Mcs.ModulationOf(plan.Mcs)) <= int.Log2(hardware.RelayMaxPoints);
    }
}
