using System.Text;

namespace RelayBc.Inputs;

/// <summary>Keeps the control characters of a user's text from the terminal, which would obey them.</summary>
internal sealed class PrintableWriter(TextWriter inner) : TextWriter
{
    public override Encoding Encoding => inner.Encoding;

    /// <summary>Control characters, and those that turn the direction of the text round.</summary>
    public static bool IsUnsafe(char c)
        => char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    public static string OneLine(string text, char replacement = '?')
        => text.Any(IsUnsafe) ? string.Concat(text.Select(c => IsUnsafe(c) ? replacement : c)) : text;

    public override void Write(char value) => inner.Write(value == '\r' ? value : Printable(value));

    public override void Write(string? value) => inner.Write(Printable(value));

    public override void WriteLine(string? value) => inner.WriteLine(Printable(value));

    public override void Flush() => inner.Flush();

    private static char Printable(char c) => IsUnsafe(c) && c is not ('\n' or '\t') ? '?' : c;

    private static string? Printable(string? text)
        => text != null && text.Any(IsUnsafe) ? string.Concat(text.Replace("\r\n", "\n").Select(Printable)) : text;
}
