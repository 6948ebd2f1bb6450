namespace RelayBc.Bench.Device;

/// <summary>The real firmware behind a port, with the PC standing in for its board.</summary>
internal interface IDevice
{
    /// <summary>How long an idle device waits for bytes before it looks at its clock, and for Ctrl-C.</summary>
    const int IdleMilliseconds = 5;

    /// <summary>Boots, and serves the port until it is told to stop.</summary>
    void Run();
}
