using RelayBc.Inputs;

namespace RelayBc.Simulator.Recordings;

/// <summary>The names that a recording's reader and writer share.</summary>
internal static class Sigmf
{
    public const string Extension = "relaybc";
    public const string Prefix = $"{Extension}:";
    public const string MetaEnding = ".sigmf-meta";
    public const string DataEnding = ".sigmf-data";

    /// <summary>A recording may be named by either of its files, or by what their names share.</summary>
    public static string BaseName(string path)
        => Path.GetExtension(path) is MetaEnding or DataEnding ? path[..path.LastIndexOf('.')] : path;

    public static InputException Unreadable(string path, Exception failure)
        => new(path, Path.Exists(path) ? failure.Message : "no such file");
}
