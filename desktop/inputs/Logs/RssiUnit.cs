namespace RelayBc.Inputs.Logs;

/// <summary>A value of `--rssi-unit`, and the middle readings that a log in this unit can have.</summary>
internal sealed record RssiUnit(string Name, Func<double, double> ToDb, Predicate<double> Allows)
{
    public static readonly RssiUnit Decibels = new("dB", v => v, v => v is >= -250 and <= 300 and not (> 0 and < 0.01));
    public static readonly RssiUnit Linear = new("linear", Unit.ToDb, v => v > 0);
    public static readonly RssiUnit Tenths = new("0.1dB", v => v / 10, v => Math.Abs(v) <= 2500);
    public static readonly RssiUnit Hundredths = new("0.01dB", v => v / 100, v => Math.Abs(v) <= 25_000);
    public static readonly RssiUnit Loss = new("loss", v => -v, v => v is >= 0 and <= 300);

    private static readonly RssiUnit[] All = [Decibels, Linear, Tenths, Hundredths, Loss];

    public static RssiUnit Parse(string text)
        => Array.Find(All, unit => unit.Name.Equals(text.TrimEnd('m'), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                "--rssi-unit", $"'{text}' is not one of {string.Join(", ", All.Select(unit => unit.Name))}");

    public static RssiUnit LikelyFor(double median) => median < -1500 ? Hundredths : All.First(u => u.Allows(median));
}
