namespace RelayBc.Firmware.Adaptation
{
    /// <summary>What an outcome says of the offset that its block was sent with.</summary>
    internal enum Judgement
    {
        /// <summary>Nothing: it was a sample, or a loss within a burst.</summary>
        None,
        Ack,
        Nack,

        /// <summary>Blocks keep failing at the offset, and arriving at <see cref="ErrorFloor.NeededLevel"/>.</summary>
        TooLow,

        /// <summary>It ended a burst, which moves the offset by <see cref="ErrorFloor.RecoverySteps"/>.</summary>
        Recovery,
    }
}
