using System.Text;
using RelayBc.Inputs;

namespace RelayBc.Simulator.Output;

/// <summary>
/// A command's output files. Each is written beside its place and moved there by <see cref="Commit"/>, so a run that
/// fails or is stopped leaves earlier files whole. None may be an input, or another output.
/// </summary>
internal sealed class OutputFiles(params string?[] inputs) : IDisposable
{
    private const int TextBufferLength = 1 << 16;

    private static readonly StringComparer PathComparer =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    private readonly HashSet<string> _taken = new(inputs.OfType<string>().Select(Resolve), PathComparer);
    private readonly List<(Stream Stream, string? Draft, string Path)> _files = [];
    private readonly List<StreamWriter> _writers = [];

    public Stream Create(string path, string flag)
    {
        try
        {
            string target = Resolve(path);
            if (Directory.Exists(target))
            {
                throw new InputException(flag, $"{path} is a folder");
            }

            if (!_taken.Add(target))
            {
                throw new InputException(flag, $"{path} is also an input or another output of this run");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            Stream? direct = OpenIfNotAFile(path, target);
            string? draft = direct == null ? $"{target}.{Environment.ProcessId}.part" : null;
            _files.Add((direct ?? File.Create(draft!), draft, target));
            return _files[^1].Stream;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(flag, $"cannot write {path}: {e.Message}");
        }
    }

    public TextWriter CreateText(string path, string flag)
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var writer = new StreamWriter(Create(path, flag), encoding, TextBufferLength) { NewLine = "\n" };
        _writers.Add(writer);
        return writer;
    }

    public void Commit() => MoveDrafts(path => path);

    /// <summary>Keeps what a failed run wrote, under names that no file has. Returns them.</summary>
    public List<string> KeepPartial() => MoveDrafts(UnusedPartialName);

    public void Dispose()
    {
        foreach (var (stream, draft, _) in _files)
        {
            try
            {
                stream.Dispose();
            }
            catch (IOException)
            {
                // A full disk, which the run has already reported. The draft still has to go.
            }

            if (draft != null)
            {
                File.Delete(draft);
            }
        }
    }

    private static string UnusedPartialName(string path)
    {
        string name = $"{path}.partial";
        for (int n = 2; Path.Exists(name); n++)
        {
            name = $"{path}.partial{n}";
        }

        return name;
    }

    /// <summary>A device or a pipe is written in place: moving a file over it would replace it.</summary>
    private static FileStream? OpenIfNotAFile(string path, string target)
    {
        string? typedFolder = Path.GetDirectoryName(Path.GetFullPath(path));
        bool device = Path.GetDirectoryName(target) == "/dev" || typedFolder is "/dev" or "/dev/fd";
        if (!device && !File.Exists(target))
        {
            return null;
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (device || !stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    private List<string> MoveDrafts(Func<string, string> nameFor)
    {
        _writers.ForEach(writer => writer.Flush());
        _files.ForEach(file => file.Stream.Dispose());
        List<string> names = [];
        foreach (var (_, draft, path) in _files.Where(file => file.Draft != null))
        {
            names.Add(nameFor(path));
            File.Move(draft!, names[^1], overwrite: true);
        }

        return names;
    }

    /// <summary>The path with every link in it followed.</summary>
    private static string Resolve(string path)
    {
        var file = new FileInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (file.DirectoryName == null)
        {
            return file.FullName;
        }

        file = new FileInfo(Path.Combine(Resolve(file.DirectoryName), file.Name));
        if (file.LinkTarget == null)
        {
            return file.FullName;
        }

        return Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
