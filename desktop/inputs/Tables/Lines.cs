namespace RelayBc.Inputs.Tables;

/// <summary>A file's lines, with a look ahead that works on a pipe too.</summary>
internal sealed class Lines(TextFile file)
{
    private readonly List<string> _ahead = [];

    /// <summary>The number of the line that was last taken, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the file stops in the line that was last taken, without ending it.</summary>
    public bool StopsInLine => Peek(0) == null && !file.AtLineStart;

    public string? Peek(int offset)
    {
        while (_ahead.Count <= offset && file.ReadLine() is { } line)
        {
            _ahead.Add(line);
        }

        return offset < _ahead.Count ? _ahead[offset] : null;
    }

    public void Skip(int count)
    {
        _ahead.RemoveRange(0, count);
        Number += count;
    }
}
