namespace RelayBc.Inputs.Logs;

/// <summary>A value of `--rssi-unit`.</summary>
internal sealed record RssiUnit(string Name, Func<double, double> ToDb)
{
    public static readonly RssiUnit Decibels = new("dB", value => value);
    public static readonly RssiUnit Tenths = new("0.1dB", value => value / 10);
    public static readonly RssiUnit Hundredths = new("0.01dB", value => value / 100);
    public static readonly RssiUnit Linear = new("linear", Unit.ToDb);

    private static readonly RssiUnit[] All = [Decibels, Tenths, Hundredths, Linear];

    public static RssiUnit Parse(string text)
        => Array.Find(All, unit => unit.Name.Equals(text.TrimEnd('m'), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                "--rssi-unit", $"'{text}' is not one of {string.Join(", ", All.Select(unit => unit.Name))}");

    /// <summary>The unit in which a log with this middle value most likely is.</summary>
    public static RssiUnit LikelyFor(double median) => median switch
    {
        < -1500 => Hundredths,
        < -250 => Tenths,
        (> 0 and < 1.5) or > 300 => Linear,
        _ => Decibels,
    };

    /// <summary>Whether a user who names this unit can be right about a log with this middle value.</summary>
    public bool Allows(double median) => this == Linear ? median > 0
        : this == Decibels ? median is >= -300 and <= 300 and not (> 0 and < 0.01)
        : Math.Abs(median) > 150 && Math.Abs(ToDb(median)) <= 250;
}
