using System.Globalization;
using System.Reflection;
using RelayBc.Hal.Settings;
using RelayBc.Inputs.Profiles;

namespace RelayBc.Bench.Provisioning;

/// <summary>
/// Writes firmware/Boot/BuiltInProfile.cs. The settings stay encoded there, since the board needs them before its first
/// heartbeat and has no time to encode them. A comment lists their values.
/// </summary>
internal static class BuiltInSource
{
    private const string Indent = "        ";
    private const int BytesPerLine = 16;
    private const int NumbersPerLine = 4;

    /// <summary>It depends on the bytes alone, so a profile gives the same source wherever its file is.</summary>
    public static string Of(byte[] encoded)
    {
        DeviceSettings settings = SettingsCodec.Decode(encoded)
            ?? throw new ArgumentException("these are not valid settings", nameof(encoded));
        string? board = ProfileFile.BuiltInNames.FirstOrDefault(name => EncodedBoard(name).SequenceEqual(encoded));
        string origin = board == null ? "a profile of your own" : $"boards/{board}.toml";
        var values = ValueLines(settings, "").Select(line => $"{Indent}//   {line}");
        var rows = encoded.Chunk(BytesPerLine)
            .Select(row => $"{Indent}    {string.Join(' ', row.Select(value => $"0x{value:X2},"))}");
        string source = $$"""
            // Written by `relaybc built-in` from {{origin}}. To change it, run that command again.
            namespace RelayBc.Firmware.Boot
            {
                /// <summary>The settings that a board runs on while its flash is empty.</summary>
                internal static class BuiltInProfile
                {
                    // The bytes hold these values, in SI units. Every other is zero, false or empty.
            {{string.Join('\n', values)}}
                    public static byte[] Bytes() => new byte[]
                    {
            {{string.Join('\n', rows)}}
                    };
                }
            }

            """;
        return source.ReplaceLineEndings("\n");
    }

    public static byte[] EncodedBoard(string name) => SettingsCodec.Encode(ProfileFile.Load(name).Build().Settings);

    private static IEnumerable<string> ValueLines(object owner, string prefix) => owner.GetType()
        .GetFields(BindingFlags.Public | BindingFlags.Instance)
        .OrderBy(field => field.MetadataToken)
        .SelectMany(field => FieldLines(prefix + field.Name, field.GetValue(owner)));

    private static IEnumerable<string> FieldLines(string name, object? value) => value switch
    {
        false when name != nameof(DeviceSettings.Transmits) => [],
        null or 0 or 0.0 or Array { Length: 0 } => [],
        ValueType => [$"{name} = {Text(value)}"],
        Array list => list.Cast<object>().Chunk(NumbersPerLine)
            .Select(row => $"    {string.Join(' ', row.Select(Text))}")
            .Prepend($"{name} ="),
        _ => ValueLines(value, $"{name}."),
    };

    private static string Text(object value) => value is double number
        ? number.ToString("G12", CultureInfo.InvariantCulture)
        : $"{value}";
}
