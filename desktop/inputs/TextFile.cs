using System.Text;

namespace RelayBc.Inputs;

/// <summary>
/// The one way a user's file is read: UTF-8, UTF-16 or UTF-32, marked or not, with a limit on a line's length.
/// </summary>
internal sealed class TextFile : TextReader
{
    public const int MaxLineLength = 65536;
    public const string NotText = "this is not a text file; save it as CSV or plain text";

    private const int EncodingSampleBytes = 256;

    private readonly StreamReader _reader;
    private readonly string _path;
    private readonly bool _allowsNul;
    private int _lineLength;
    private long _line = 1;
    private char _previous;

    /// <param name="path">The file.</param>
    /// <param name="allowsNul">For a capture of a serial line, whose noise may hold zero bytes.</param>
    public TextFile(string path, bool allowsNul = false)
    {
        _path = path;
        _allowsNul = allowsNul;
        try
        {
            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            CanReadAgain = stream.CanSeek;
            Encoding unmarked = CanReadAgain ? GuessUnmarked(stream) : Encoding.UTF8;
            _reader = new StreamReader(stream, unmarked, detectEncodingFromByteOrderMarks: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, WhyUnreadable(path, e));
        }
    }

    /// <summary>False for a pipe.</summary>
    public bool CanReadAgain { get; }

    /// <summary>Whether the last character read was the end of a line.</summary>
    public bool AtLineStart => _lineLength == 0;

    private string Place => $"{_path}, line {_line}";

    public override int Peek() => _reader.Peek();

    public override int Read()
    {
        int c = _reader.Read();
        if (c >= 0)
        {
            Check((char)c);
        }

        return c;
    }

    public override int Read(char[] buffer, int index, int count)
    {
        int read = _reader.Read(buffer, index, count);
        foreach (char c in buffer.AsSpan(index, read))
        {
            Check(c);
        }

        return read;
    }

    protected override void Dispose(bool disposing)
    {
        _reader.Dispose();
        base.Dispose(disposing);
    }

    private static string WhyUnreadable(string path, Exception failure)
    {
        if (Directory.Exists(path))
        {
            return "is a folder, not a file";
        }

        return File.Exists(path) ? failure.Message : "no such file";
    }

    private static Encoding GuessUnmarked(FileStream stream)
    {
        byte[] start = new byte[EncodingSampleBytes];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        byte[][] pairs = [.. start.Chunk(2).Take(length / 2)];
        if (IsUtf16(pairs, highByteAt: 1))
        {
            return Encoding.Unicode;
        }

        return IsUtf16(pairs, highByteAt: 0) ? Encoding.BigEndianUnicode : Encoding.UTF8;
    }

    /// <summary>In UTF-16 every other byte of a table is zero. One zero byte is only noise.</summary>
    private static bool IsUtf16(byte[][] pairs, int highByteAt)
    {
        int fitting = pairs.Count(pair => pair[highByteAt] == 0 && pair[1 - highByteAt] > 0);
        return 2 * fitting > pairs.Length;
    }

    private void Check(char c)
    {
        if (c is '\n' or '\r')
        {
            bool endsCrLf = c == '\n' && _previous == '\r';
            _line += endsCrLf ? 0 : 1;
            _lineLength = 0;
        }
        else if (c == '\0' && !_allowsNul)
        {
            throw new InputException(Place, NotText);
        }
        else if (++_lineLength > MaxLineLength)
        {
            throw new InputException(Place, $"the line is longer than the limit of {MaxLineLength} characters");
        }

        _previous = c;
    }
}
