using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;

namespace RelayBc.World.Codes;

/// <summary>A format, and the bits that it delivers over some blocks. It is null if none delivers any.</summary>
internal readonly record struct FormatYield(Format? Format, double Bits);

/// <summary>One of the tag's rates, and the SNR that it needs over a single hop.</summary>
internal readonly record struct TagRate(double BitsPerSymbol, double NeededSnr, double MaxReflection = 1);

/// <summary>How the tag's bits are coded: which formats it has.</summary>
internal abstract class Coding
{
    /// <summary>Empty if the tag can send at any rate.</summary>
    public virtual IEnumerable<TagRate> Rates => [];

    public static Coding Of(DeviceSettings hardware) => hardware switch
    {
        { HasModem: true } => new ModemCode(hardware),
        { Rates.Length: > 0 } => new ListedRates(hardware),
        _ => new IdealCode(hardware),
    };

    /// <summary>The format of a schedule with a payload; null if the hardware has none.</summary>
    public abstract Format? FormatOf(Schedule schedule);

    /// <summary>The different values of <see cref="Format.MaxRelayWatts"/> among a split's formats.</summary>
    public virtual IEnumerable<double> RelayLimits(int m) => [double.PositiveInfinity];

    /// <summary>The one format that delivers the most over these blocks, if that is more than a rival's bits.</summary>
    public abstract FormatYield BestFormat(Allocation plan, ReadOnlySpan<Snrs> blocks, double toBeat = 0);
}

/// <summary>A coding with a few formats for each split.</summary>
internal abstract class FiniteCoding(int subframes) : Coding
{
    private readonly Format[]?[] _formats = new Format[]?[subframes + 1];

    /// <summary>The largest payload first.</summary>
    public Format[] FormatsAt(int m)
        => _formats[m] ??= [.. List(m).Where(format => format.PayloadBits > 0).OrderByDescending(f => f.PayloadBits)];

    public override IEnumerable<double> RelayLimits(int m) => FormatsAt(m).Select(f => f.MaxRelayWatts).Distinct();

    public override FormatYield BestFormat(Allocation plan, ReadOnlySpan<Snrs> blocks, double toBeat = 0)
    {
        FormatYield best = default;
        foreach (Format format in FormatsAt(plan.CarrierSubframes))
        {
            bool fits = plan.Reflection <= format.MaxReflection && plan.RelayWatts <= format.MaxRelayWatts;
            double bits = fits ? (double)format.PayloadBits * blocks.Length : 0;

            // Losses are taken off as they come, so that a format is dropped as soon as it cannot win.
            for (int i = 0; i < blocks.Length && bits > toBeat; i++)
            {
                bits -= format.PayloadBits * (1 - format.ChancesAt(blocks[i]).AtReceiver);
            }

            if (bits > toBeat)
            {
                (best, toBeat) = (new FormatYield(format, bits), bits);
            }
        }

        return best;
    }

    protected abstract IEnumerable<Format> List(int m);
}
