using System;
using RelayBc.Core;
using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Core.Model;
using RelayBc.Hal.Protocol;

namespace RelayBc.Hal.Settings
{
    /// <summary>
    /// The part of a board profile that the device keeps. <see cref="SettingsRules"/> says what is allowed.
    /// </summary>
    internal sealed class DeviceSettings
    {
        public const int MaxTags = 8;
        public const int MaxCoherenceBlocks = 10000;
        public const int MaxLifetimeBlocks = 2 * MaxCoherenceBlocks;

        public SolverKind Solver;

        /// <summary>Transmission blocks from the start of one solve to the next, where there is time.</summary>
        public int CoherenceBlocks;

        /// <summary>How many blocks after its report a schedule may still be on air.</summary>
        public int LifetimeBlocks;

        /// <summary>Whether to track the channel and keep margins. Off is the paper's behaviour.</summary>
        public bool Adaptive;

        public int Tags;

        /// <summary>Tags take turns, in place of proportional fairness.</summary>
        public bool RoundRobin;

        public int Subframes;
        public double BlockSeconds;
        public double BandwidthHz;
        public double NoiseWatts;

        /// <summary>
        /// How far the code is known to be from Shannon's bound. What is not known of that is learnt.
        /// </summary>
        public double CodeGapDb;

        public double AverageWatts;
        public double MaxWatts;
        public double MinWatts;

        /// <summary>Zero for continuous power.</summary>
        public double PowerStepDb;

        /// <summary>Rising; in place of even steps, if there are any.</summary>
        public double[] PowerLevels = new double[0];

        /// <summary>How far P1 stays below the peak, to leave room for the mapping's highest samples.</summary>
        public double RelayBackOffDb;

        /// <summary>Whether the transmitter is on after a reset.</summary>
        public bool Transmits = true;

        public AirRules Air = new AirRules();

        public double CircuitWatts;

        /// <summary>
        /// The carrier that a tag needs before it answers: after a brown-out, and after a long time in the dark.
        /// </summary>
        public double WakeSeconds;
        public double ColdStartSeconds;

        /// <summary>Rising; empty for continuous β.</summary>
        public double[] ReflectionStates = new double[0];

        /// <summary>
        /// Bits a symbol and the dB of SNR that they need, in turn and rising; empty if the tag can send any rate.
        /// </summary>
        public double[] Rates = new double[0];

        /// <summary>
        /// Whether listed rates are decoded jointly, as the paper assumes, and not by a linear receiver.
        /// </summary>
        public bool JointDecoding;

        /// <summary>The tag's modulations, as a sum of <see cref="Mcs.FlagOf"/>; zero without a modem.</summary>
        public int Modulations;

        public MappingKind RelayMapping;

        /// <summary>The size of the largest constellation that the layered mapping may form.</summary>
        public int RelayMaxPoints = 256;

        public Harvester Harvester = new Harvester();

        public int ReceivePin;
        public int TransmitPin;
        public int HeartbeatPin;
        public int Baud;

        /// <summary>A second UART, for status and provisioning. All three are zero if there is none.</summary>
        public int ServiceReceivePin;
        public int ServiceTransmitPin;
        public int ServiceBaud;

        /// <summary>What <see cref="NewHardware"/> returns, if it has been made ahead. It is not stored.</summary>
        public HardwareSteps? ReadyHardware;

        /// <summary>The same for <see cref="NewLadder"/>.</summary>
        public RateLadder? ReadyLadder;

        public bool HasModem => Modulations != 0;

        public bool HasServicePort => ServiceBaud != 0 || ServiceReceivePin != 0 || ServiceTransmitPin != 0;

        /// <summary>Format 1 has no lifetime of its own.</summary>
        public int Format1LifetimeBlocks => 2 * CoherenceBlocks;

        public double SymbolsPerSubframe => BlockSeconds * BandwidthHz / Subframes;

        public double MaxRelayWatts
            => RelayBackOffDb == 0 ? MaxWatts : MaxWatts * Math.Exp(-RelayBackOffDb * Numerics.NatsPerDb);

        public Link NewLink() => new Link(Subframes, BlockSeconds, BandwidthHz, NoiseWatts, AverageWatts, MaxWatts)
        {
            MaxRelayWatts = MaxRelayWatts,
        };

        public PowerGrid NewPowerGrid() => PowerLevels.Length > 0
            ? new PowerGrid(MaxWatts, PowerLevels)
            : new PowerGrid(MaxWatts, MinWatts, PowerStepDb);

        /// <summary>Null if the tag can send any rate.</summary>
        public RateLadder? NewLadder(HardwareSteps hardware)
        {
            if (ReadyLadder != null)
            {
                return ReadyLadder;
            }

            if (HasModem)
            {
                int[] schemes = ModemRates.Choose(Modulations, hardware.Reflections.Faintest);
                return new ModemRates(schemes, RelayMapping, RelayMaxPoints, MaxWatts, hardware);
            }

            return Rates.Length > 0 ? new ListedRates(Rates, JointDecoding, hardware) : null;
        }

        public HardwareSteps NewHardware()
            => ReadyHardware ?? new HardwareSteps(NewLink(), NewPowerGrid(), ReflectionStates);
    }
}
