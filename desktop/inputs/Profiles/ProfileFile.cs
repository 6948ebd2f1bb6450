namespace RelayBc.Inputs.Profiles;

/// <summary>Reads a profile from TOML: a built-in board by name, or a file.</summary>
internal static class ProfileFile
{
    private const int MaxLength = 1 << 20;
    private const string Extension = ".toml";
    private const string VersionKey = "format_version";

    public static IEnumerable<string> BuiltInNames => typeof(ProfileFile).Assembly.GetManifestResourceNames()
        .Where(name => name.EndsWith(Extension, StringComparison.Ordinal))
        .Select(name => name[..^Extension.Length])
        .Order();

    public static string? BuiltInText(string name)
    {
        string resource = name.ToLowerInvariant() + Extension;
        using Stream? stream = typeof(ProfileFile).Assembly.GetManifestResourceStream(resource);
        return stream == null ? null : new StreamReader(stream).ReadToEnd();
    }

    public static ProfileDraft Load(string nameOrPath)
    {
        if (BuiltInText(nameOrPath) is { } text)
        {
            return Parse(text, nameOrPath);
        }

        if (!Path.Exists(nameOrPath))
        {
            string builtIn = string.Join(", ", BuiltInNames);
            throw new InputException("--board", $"'{nameOrPath}' is neither a file nor one of {builtIn}");
        }

        using var file = new TextFile(nameOrPath);
        char[] buffer = new char[MaxLength + 1];
        int length = file.ReadBlock(buffer, 0, buffer.Length);
        return length <= MaxLength
            ? FromFile(Parse(new string(buffer, 0, length), nameOrPath), nameOrPath)
            : throw new InputException(nameOrPath, $"a profile may have at most {MaxLength} characters");
    }

    public static ProfileDraft Parse(string text, string name)
    {
        var entries = TomlEntries.Read(text, name);

        // The version comes first, as it would explain an unknown key.
        int version = VersionOf(entries.GetValueOrDefault(VersionKey), name);
        entries = entries.Remove(VersionKey);
        foreach (var (key, entry) in entries.OrderBy(pair => pair.Key))
        {
            RequireKnown(key, entry.Place);
        }

        return new ProfileDraft(name, entries) { FormatVersion = version };
    }

    private static int VersionOf(Entry? version, string name)
    {
        const int newest = Profile.FormatVersion;
        if (version == null)
        {
            throw new InputException(name, $"{VersionKey} is missing; start the file with {VersionKey} = {newest}");
        }

        return version.Whole() is >= 1 and <= newest
            ? version.Whole()
            : throw new InputException(version.Place, $"this relaybc reads formats 1 to {newest}, not {version.Text}");
    }

    private static void RequireKnown(string key, string place)
    {
        if (ProfileKeys.Find(key)?.Name == key)
        {
            return;
        }

        string table = key.Split('.')[0];
        var siblings = ProfileKeys.All.Select(known => known.Name).Where(known => known.Split('.')[0] == table);
        string hint = siblings.Any() ? $"; this table takes {string.Join(", ", siblings)}" : "";
        throw new InputException(place, $"unknown key{hint}");
    }

    /// <summary>A file that a profile names is found beside the profile, wherever the command is run from.</summary>
    private static ProfileDraft FromFile(ProfileDraft draft, string path)
    {
        const string key = "harvester.curve";
        var entries = draft.Entries;
        if (entries.TryGetValue(key, out Entry? curve))
        {
            string besideProfile = Path.Combine(Path.GetDirectoryName(path)!, curve.Text);
            entries = entries.SetItem(key, curve with { Text = besideProfile });
        }

        return draft with { Path = path, Entries = entries };
    }
}
