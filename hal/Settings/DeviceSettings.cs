using RelayBc.Core;

namespace RelayBc.Hal
{
    /// <summary>The part of a board profile that the device keeps. <see cref="SettingsRules"/> says what is allowed.</summary>
    internal sealed class DeviceSettings
    {
        public const int MaxTags = 8;
        public const int MaxCoherenceBlocks = 10000;

        public SolverKind Solver;

        /// <summary>Transmission blocks from one solve to the next.</summary>
        public int CoherenceBlocks;

        /// <summary>Whether to track the channel and keep margins. Off is the paper's behaviour.</summary>
        public bool Adaptive;

        public int Tags;

        /// <summary>Tags take turns, in place of proportional fairness.</summary>
        public bool RoundRobin;

        public int Subframes;
        public double BlockSeconds;
        public double BandwidthHz;
        public double NoiseWatts;

        public double AverageWatts;
        public double MaxWatts;
        public double MinWatts;

        /// <summary>Zero for continuous power.</summary>
        public double PowerStepDb;

        public double CircuitWatts;

        /// <summary>Rising; empty for continuous β.</summary>
        public double[] ReflectionStates = new double[0];

        public Harvester Harvester = new Harvester();

        public int ReceivePin;
        public int TransmitPin;
        public int HeartbeatPin;
        public int Baud;

        public double CoherenceMicroseconds => CoherenceBlocks * BlockSeconds * 1e6;

        public Link NewLink() => new Link(Subframes, BlockSeconds, BandwidthHz, NoiseWatts, AverageWatts, MaxWatts);

        public PowerGrid NewPowerGrid() => new PowerGrid(MaxWatts, MinWatts, PowerStepDb);
    }
}
