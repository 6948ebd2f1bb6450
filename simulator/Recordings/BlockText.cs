using System.Text.Json;
using RelayBc.Inputs;
using RelayBc.Modem.Blocks;

namespace RelayBc.Simulator.Recordings;

/// <summary>A block's format and bits, as flags, test vectors and recordings spell them.</summary>
internal static class BlockText
{
    public static string Of(ReadOnlySpan<byte> bits) => string.Concat(bits.ToArray());

    public static byte[] ParseBits(string text, string place, int count)
    {
        int stray = text.AsSpan().IndexOfAnyExcept('0', '1');
        if (stray >= 0)
        {
            throw new InputException(place, $"character {stray + 1} is '{text[stray]}'; write each bit as 0 or 1");
        }

        return text.Length == count
            ? [.. text.Select(digit => (byte)(digit - '0'))]
            : throw new InputException(place, $"there are {text.Length} bits, and this format's payload has {count}");
    }

    public static CodeRate ParseRate(string text, string place)
    {
        CodeRate[] rates = Enum.GetValues<CodeRate>();
        int index = Array.FindIndex(rates, rate => rate.Name() == text.Trim());
        string all = string.Join(", ", rates.Select(rate => rate.Name()));
        return index >= 0 ? rates[index] : throw new InputException(place, $"'{text}' is not one of {all}");
    }

    public static void WriteFormat(this Utf8JsonWriter json, in BlockFormat format, string prefix = "")
    {
        json.WriteString($"{prefix}modulation", Choice.Name(format.Modulation));
        json.WriteString($"{prefix}code_rate", format.Rate.Name());
        json.WriteString($"{prefix}mapping", Choice.Name(format.Mapping));
        json.WriteNumber($"{prefix}m", format.CarrierSubframes);
        json.WriteNumber($"{prefix}n", format.RelaySubframes);
        json.WriteNumber($"{prefix}s", format.SymbolsPerSubframe);
        json.WriteNumber($"{prefix}pilots", format.Pilots);
    }
}
