using System.Text.Json;
using RelayBc.Inputs;

namespace RelayBc.Simulator.Recordings;

/// <summary>An object of a user's JSON file. A missing or wrong field is an error that names its place.</summary>
internal sealed class JsonFields
{
    // A double holds every whole number up to this.
    public const long MaxWhole = 1L << 53;

    private readonly Dictionary<string, JsonElement> _fields = [];

    public JsonFields(JsonElement element, string place)
    {
        Place = element.ValueKind == JsonValueKind.Object ? place : throw new InputException(place, "is not an object");
        foreach (JsonProperty field in element.EnumerateObject())
        {
            _fields[Unescaped(() => field.Name, place)] = field.Value;
        }
    }

    public string Place { get; }

    public string PlaceOf(string key) => $"{Place}, {key}";

    public bool Has(string key) => _fields.TryGetValue(key, out var value) && value.ValueKind != JsonValueKind.Null;

    public bool HasKeyStarting(string prefix)
        => _fields.Keys.Any(key => key.StartsWith(prefix, StringComparison.Ordinal));

    public JsonFields Object(string key) => new(Field(key), PlaceOf(key));

    /// <summary>The objects of an array, which a place counts from 0.</summary>
    public IEnumerable<JsonFields> Objects(string key) => Field(key) is { ValueKind: JsonValueKind.Array } array
        ? array.EnumerateArray().Select((item, index) => new JsonFields(item, $"{PlaceOf(key)}[{index}]"))
        : throw new InputException(PlaceOf(key), "is not an array");

    /// <summary>A string, or any other value as it is written.</summary>
    public string Text(string key) => Unescaped(Field(key).ToString, PlaceOf(key));

    public long Whole(string key, long least, long most, long? otherwise = null)
        => otherwise is { } value && !Has(key) ? value : Unit.ParseWhole(Text(key), PlaceOf(key), least, most);

    public T OneOf<T>(string key) where T : struct, Enum => Choice.Parse<T>(Text(key), PlaceOf(key));

    public bool Flag(string key, bool otherwise) => !Has(key) ? otherwise : Field(key).ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw new InputException(PlaceOf(key), $"{Field(key).GetRawText()} is neither true nor false"),
    };

    /// <summary>JSON can spell half of a character, which no string holds.</summary>
    private static string Unescaped(Func<string> read, string place)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw new InputException(place, "has an escape that is not text");
        }
    }

    private JsonElement Field(string key)
        => Has(key) ? _fields[key] : throw new InputException(Place, $"{key} is missing");
}
