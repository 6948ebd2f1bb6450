using MathNet.Numerics;
using RelayBc.Inputs;
using RelayBc.Inputs.Profiles;

namespace RelayBc.Simulator.Commands;

/// <summary>One `--vary`: a setting and its values, all in the one unit that the user typed.</summary>
internal sealed record SweepAxis(ProfileKey Key, double[] Values, string Suffix)
{
    public const int MaxValues = 200;

    private const string Flag = "--vary";

    public string Name => Key.Flag ?? Key.Name;

    public string Label => ShownUnit is { } unit ? $"{Name} ({unit})" : Name;

    private string? ShownUnit => Suffix.Length > 0 ? Suffix : Key.BaseUnit;

    /// <summary>Reads name=from:to:count, or name=a,b,c.</summary>
    public static SweepAxis Parse(string text)
    {
        if (text.Split('=') is not [var name, var values])
        {
            throw new InputException(Flag, $"'{text}' must be like hap-x=5m:40m:8 or subframes=10,20,50");
        }

        string setting = name.Trim().TrimStart('-');
        if (setting is "solver" or "controller.solver" or "board")
        {
            throw new InputException(Flag, $"it takes numbers; for these, write {Comparison.Flag} {values}");
        }

        ProfileKey key = ProfileKeys.Find(setting) ?? throw new InputException(
            Flag, $"there is no setting '{name}'; use a flag's name, such as hap-x, or a profile's key");
        var (numbers, suffix) = ParseValues(name, values);
        return new SweepAxis(key, [.. numbers.Select(Rounded)], suffix);
    }

    public ProfileDraft Apply(ProfileDraft draft, int index)
        => draft.With(Key.Name, $"{Values[index]:R}{Suffix}", $"{Flag} {Name}");

    private static (double[] Numbers, string Suffix) ParseValues(string name, string values)
    {
        string[] range = values.Split(':');
        bool isRange = range.Length == 3;
        string[] items = isRange ? range[..2] : values.Split(',');
        (double Number, string Suffix)[] typed = [.. items.Select(ParseItem)];
        if (typed.DistinctBy(item => item.Suffix).Count() > 1 || typed.Length > MaxValues)
        {
            throw new InputException(Flag, $"give {name} at most {MaxValues} values, all in one unit");
        }

        double[] numbers = [.. typed.Select(item => item.Number)];
        if (isRange)
        {
            int count = (int)Unit.ParseWhole(range[2], $"{Flag} {name}, the count", 2, MaxValues);
            numbers = Generate.LinearSpaced(count, numbers[0], numbers[1]);
        }

        return (numbers, typed[0].Suffix);
    }

    private static (double Number, string Suffix) ParseItem(string item)
        => Unit.Split(item) is { } quantity && !quantity.Suffix.Contains(':')
            ? quantity
            : throw new InputException(Flag, $"'{item}' is not a number; give from:to:count, or a list");

    /// <summary>To twelve digits, so that 0.30000000000000004 is 0.3.</summary>
    private static double Rounded(double number) => Unit.Number.Parse($"{number:G12}", Flag);
}
