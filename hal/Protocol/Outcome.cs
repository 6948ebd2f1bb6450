namespace RelayBc.Hal.Protocol
{
    /// <summary>What became of a block. The values are on the wire in version 3, so they never change.</summary>
    internal enum Outcome
    {
        None = 0,
        Delivered = 1,

        /// <summary>The HAP could not decode the tag, and the receiver did not manage without it.</summary>
        LostAtHap = 2,

        /// <summary>The HAP decoded the tag, or was not to relay, and the receiver failed.</summary>
        LostAtReceiver = 3,

        /// <summary>The tag sent its pilot and no payload.</summary>
        NoData = 4,

        /// <summary>The tag sent its pilot, and stopped part-way through its payload.</summary>
        PowerLost = 5,

        /// <summary>Lost, for a reason that the radio does not know. Versions 1 and 2 can say no more.</summary>
        Lost = 6,
    }

    internal static class Outcomes
    {
        /// <summary>Whether it is of a payload that the tag sent whole. An unknown value is taken for a loss.</summary>
        public static bool IsOfDecoding(Outcome outcome)
            => outcome != Outcome.None && outcome != Outcome.NoData && outcome != Outcome.PowerLost;
    }
}
