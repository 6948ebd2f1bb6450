using System.Globalization;
using System.Text.RegularExpressions;

namespace RelayBc.Inputs;

/// <summary>A kind of quantity, and the ways people type it. A bare number is in the base unit.</summary>
internal sealed partial class Unit(string example, params (string Suffix, Func<double, double> ToBase)[] suffixes)
{
    public static readonly Unit Number = new("2.7");
    public static readonly Unit Fraction = new("0.5 or 50%", ("%", v => v / 100));
    public static readonly Unit Ratio = new("1e-6 or -60dB", ("db", FromDb));
    public static readonly Unit Decibels = new("0.25dB", ("db", v => v));
    public static readonly Unit Length = new("20m", ("m", v => v), ("cm", v => v / 100), ("km", v => v * 1e3));

    public static readonly Unit Time = new(
        "10ms",
        ("s", v => v),
        ("ms", v => v / 1e3),
        ("us", v => v / 1e6),
        ("ns", v => v / 1e9));

    public static readonly Unit Frequency = new(
        "10kHz",
        ("hz", v => v),
        ("khz", v => v * 1e3),
        ("mhz", v => v * 1e6),
        ("ghz", v => v * 1e9));

    public static readonly Unit Power = new(
        "20W, 43dBm or 200uW",
        ("w", v => v),
        ("kw", v => v * 1e3),
        ("mw", v => v / 1e3),
        ("uw", v => v / 1e6),
        ("nw", v => v / 1e9),
        ("pw", v => v / 1e12),
        ("dbm", v => FromDb(v - 30)),
        ("dbw", FromDb));

    public static double FromDb(double db) => Math.Pow(10, db / 10);

    public static double ToDb(double ratio) => 10 * Math.Log10(ratio);

    /// <summary>Splits "43 dBm" into 43 and "dBm". Null if it does not start with a finite number.</summary>
    public static (double Number, string Suffix)? Split(string text)
    {
        Match match = Quantity().Match(text.Replace('−', '-'));
        if (!match.Success)
        {
            return null;
        }

        double number = double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        return double.IsFinite(number) ? (number, match.Groups[2].Value) : null;
    }

    /// <summary>Null if the suffix is not one of this kind's.</summary>
    public double? ToBase(double number, string suffix)
    {
        string plain = suffix.ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u');
        return Array.Find(suffixes, known => known.Suffix == plain).ToBase?.Invoke(number);
    }

    public double Parse(string text, string place)
    {
        var (number, suffix) = Split(text)
            ?? throw new InputException(place, $"'{text}' is not a finite number; write it like {example}");
        if (suffix.Length == 0)
        {
            return number;
        }

        if (suffix == "MW" && this == Power)
        {
            throw new InputException(place, $"'{text}' reads as megawatts; write mW for milliwatts");
        }

        string hint = suffix.StartsWith(',') ? "has a comma where a decimal point is needed" : "has the wrong unit";
        return ToBase(number, suffix)
            ?? throw new InputException(place, $"'{text}' {hint}; write it like {example}");
    }

    public double Parse(string text, string place, double least, double most)
    {
        double value = Parse(text, place);
        return value >= least && value <= most
            ? value
            : throw new InputException(place, $"{text} is out of range; it must be from {least:G10} to {most:G10}");
    }

    public static long ParseWhole(string text, string place, long least, long most)
    {
        double value = Number.Parse(text, place, least, most);
        return double.IsInteger(value) ? (long)value : throw new InputException(place, $"{text} is not a whole number");
    }

    [GeneratedRegex(@"^\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*(.*?)\s*$")]
    private static partial Regex Quantity();
}
