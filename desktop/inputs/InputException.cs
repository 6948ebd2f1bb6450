namespace RelayBc.Inputs;

/// <summary>
/// Something the user gave is wrong. The message names the place and the cause, and the exit code is 2.
/// </summary>
internal sealed class InputException(string place, string cause)
    : Exception(PrintableWriter.OneLine($"{place}: {cause[..Math.Min(cause.Length, MaxLength)]}"))
{
    // A cause may quote a file, which may hold anything.
    private const int MaxLength = 1000;
}
