using RelayBc.Core.Coding;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.World.Codes;

/// <summary>The formats that a profile's modem has.</summary>
internal sealed class ModemCode(DeviceSettings hardware) : FiniteCoding(hardware.Subframes)
{
    private readonly int _symbolsPerSubframe = (int)Math.Round(hardware.SymbolsPerSubframe);

    public override IEnumerable<TagRate> Rates => EachMcs().Select(mcs => new TagRate(
        Mcs.BitsPerSymbol(mcs), new ErrorCurve(mcs, layers: 1).NeededSnr, Mcs.MaxReflection(Mcs.ModulationOf(mcs))));

    /// <summary>The tag's, in the order in which they are taken when several give a payload.</summary>
    public static IEnumerable<TagModulation> ModulationsOf(DeviceSettings hardware) => Enumerable
        .Range(0, Enum.GetValues<TagModulation>().Length)
        .Select(Mcs.Preferred)
        .Where(modulation => (hardware.Modulations & Mcs.FlagOf(modulation)) != 0);

    /// <summary>The MCS of a schedule of version 1 or 2, which tells only its payload.</summary>
    public int McsFor(int m, int payloadBits)
        => EachMcs().FirstOrDefault(mcs => Mcs.PayloadBits(mcs, m * _symbolsPerSubframe) == payloadBits, Mcs.None);

    public override Format? FormatOf(Schedule schedule)
    {
        Allocation plan = schedule.Allocation;
        Format? format = Array.Find(FormatsAt(plan.CarrierSubframes), known => known.Mcs == schedule.Mcs);
        bool fits = format?.PayloadBits == schedule.PayloadBits
            && schedule.Mapping == hardware.RelayMapping
            && plan.Reflection <= format.MaxReflection
            && (plan.RelayWatts == 0 || format.MaxRelayWatts > 0);
        return fits ? format : null;
    }

    protected override IEnumerable<Format> List(int m) => EachMcs().Select(mcs => new ModemFormat(hardware, m, mcs));

    private IEnumerable<int> EachMcs() =>
        from modulation in ModulationsOf(hardware)
        from codeRate in Enumerable.Range(0, Mcs.CodeRates)
        select Mcs.Of(modulation, codeRate);
}
