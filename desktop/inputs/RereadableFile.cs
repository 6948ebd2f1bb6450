namespace RelayBc.Inputs;

/// <summary>A file that can be read more than once: the user's own, or a passing copy of a pipe.</summary>
internal sealed class RereadableFile : IDisposable
{
    private readonly DirectoryInfo? _folder;

    public RereadableFile(string path)
    {
        Path = path;
        using FileStream? source = TryOpen(path);
        if (source is { CanSeek: false })
        {
            _folder = Directory.CreateTempSubdirectory("relaybc");
            Path = System.IO.Path.Combine(_folder.FullName, "piped-input");
            using FileStream copy = File.Create(Path);
            source.CopyTo(copy);
        }
    }

    public string Path { get; }

    public void Dispose() => _folder?.Delete(recursive: true);

    /// <summary>Null if it does not open, which whoever reads <see cref="Path"/> will explain.</summary>
    private static FileStream? TryOpen(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
