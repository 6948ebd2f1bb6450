namespace RelayBc.Hal.Protocol
{
    /// <summary>What the flash says of the switch. Firmware before 1.2 always replies with zero.</summary>
    internal enum SwitchStorage
    {
        NotKept = 0,
        KeptOff = 1,

        /// <summary>The flash failed, and may say either. The transmitter is off.</summary>
        Failed = 2,
    }

    /// <summary>The frames that switch the transmitter. The reply has the state in the place of the request.</summary>
    internal static class TransmitSwitch
    {
        public const int At = 2;

        /// <summary>In a reply: where the <see cref="SwitchStorage"/> is.</summary>
        public const int StorageAt = 3;

        public const int Off = 0;
        public const int On = 1;

        /// <summary>In a request: leave it as it is.</summary>
        public const int Ask = 2;

        /// <summary>In a reply: on, but nothing is getting through.</summary>
        public const int BackedOff = 3;

        /// <summary>In a request: off, and stored until <see cref="On"/>. Firmware 1.1 takes it for an ask.</summary>
        public const int KeepOff = 4;
    }
}
