namespace RelayBc.Hal
{
    internal interface IClock
    {
        /// <summary>Microseconds since any fixed moment.</summary>
        long Microseconds();
    }
}
