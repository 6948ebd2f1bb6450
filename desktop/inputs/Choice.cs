using System.Text.Json;

namespace RelayBc.Inputs;

/// <summary>Enum values as users type them: RoundRobin is round-robin.</summary>
internal static class Choice
{
    public static string Name<T>(T value) where T : struct, Enum
        => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string All<T>() where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(Name));

    public static T Parse<T>(string text, string place) where T : struct, Enum
    {
        foreach (T value in Enum.GetValues<T>())
        {
            if (Name(value).Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        throw new InputException(place, $"'{text}' is not one of {All<T>()}");
    }
}
