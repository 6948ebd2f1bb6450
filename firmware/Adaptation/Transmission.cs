namespace RelayBc.Firmware.Adaptation
{
    /// <summary>
    /// What link adaptation must remember of a schedule until its outcome comes, packed into an int: a struct would
    /// allocate on nanoCLR. Zero is a probe, or silence.
    /// </summary>
    internal static class Transmission
    {
        public const int HasPayload = 1;

        /// <summary>
        /// Its outcome says nothing of the margins: it was a beacon, or the estimates had just jumped.
        /// </summary>
        public const int Untypical = 1 << 1;

        /// <summary>The receiver's hop had less to spare than the tag's.</summary>
        public const int ReceiverBound = 1 << 2;

        /// <summary>No smaller margin would have raised the payload.</summary>
        public const int AtTopRate = 1 << 3;

        /// <summary>No larger margin would have left the tag more power.</summary>
        public const int AtMostEnergy = 1 << 4;

        /// <summary>No larger margin would have lowered the payload.</summary>
        public const int AtLeastRate = 1 << 5;

        /// <summary>The levels of <see cref="MarginSampler"/> that it was sent at.</summary>
        public const int RateLevelShift = 8;
        public const int EnergyLevelShift = 12;
        public const int LevelMask = 7;

        /// <summary>What the other hop had to spare beyond the one that bound it, in sixteenths of a dB.</summary>
        public const int SlackShift = 16;
        public const double SlackUnitsPerDb = 16;
    }
}
