namespace RelayBc.Hal.Protocol
{
    /// <summary>The values are on the wire and in stored settings, so they never change.</summary>
    internal enum SolverKind
    {
        Sca = 0,
        Exact = 1,
    }
}
