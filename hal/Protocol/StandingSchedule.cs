using RelayBc.Core;

namespace RelayBc.Hal.Protocol
{
    /// <summary>A schedule whose split and powers stand for many blocks, with a frame ready for each version.</summary>
    internal class StandingSchedule : ScheduleTerms
    {
        public readonly ScheduleFrame Version1 = new ScheduleFrame(FrameType.Schedule);

        /// <summary>Version 3 uses it too.</summary>
        public readonly ScheduleFrame Version2 = new ScheduleFrame(FrameType.Schedule2);

        /// <summary>The symbols that the tag sends in a block.</summary>
        public double Symbols = 1;

        private readonly double _symbolsPerSubframe;

        /// <summary>It is silent until it is given a split.</summary>
        public StandingSchedule(int lifetimeBlocks, double symbolsPerSubframe)
        {
            Lifetime = lifetimeBlocks;
            _symbolsPerSubframe = symbolsPerSubframe;
        }

        /// <summary>The only way that its split and powers may change, since its frames hold them too.</summary>
        public void Replace(int carrierSubframes, int relaySubframes, double carrierWatts, double relayWatts)
        {
            Allocation.Set(carrierSubframes, relaySubframes, carrierWatts, relayWatts, Allocation.Reflection);
            Symbols = carrierSubframes > 0 ? carrierSubframes * _symbolsPerSubframe : 1;
            Version1.Lifetime = ScheduleFrame.Stale;
            Version2.Lifetime = ScheduleFrame.Stale;
        }
    }

    /// <summary>A schedule's bytes, and what <see cref="ScheduleWriter"/> remembers of them.</summary>
    internal sealed class ScheduleFrame
    {
        public const int Stale = -1;

        public readonly byte[] Bytes;

        /// <summary>The lifetime that it was laid out with.</summary>
        public int Lifetime = Stale;

        /// <summary>Its CRC, less the effect of the fields that change from block to block.</summary>
        public int StandingCrc;

        // The first two words of its tag command, and the CRC of those.
        public int Addressing;
        public int Reflection;
        public int CommandCrc;

        public ScheduleFrame(FrameType type) => Bytes = Wire.NewFrame(type, Wire.ReplyLength);
    }
}
