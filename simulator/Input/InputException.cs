namespace RelayBc.Simulator;

/// <summary>Something the user gave is wrong. The message names the place and the cause, and the exit code is 2.</summary>
internal sealed class InputException(string place, string cause) : Exception($"{place}: {Printable(cause)}")
{
    // A cause may quote a file, which may hold anything.
    private static string Printable(string text) => string.Concat(text.Take(600).Select(c => char.IsControl(c) ? '?' : c));
}
