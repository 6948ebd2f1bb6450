namespace RelayBc.Bench.Ports;

/// <summary>The board, or the line to it, failed. The exit code is 1.</summary>
internal sealed class DeviceException(string message) : Exception(message)
{
    public DeviceException WithLogKeptIn(IEnumerable<string> files)
        => new(Message + string.Concat(files.Select(name => $" The log so far is in {name}.")));
}
