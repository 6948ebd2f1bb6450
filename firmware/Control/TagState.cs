using RelayBc.Core;

namespace RelayBc.Firmware
{
    /// <summary>All that the controller remembers of one tag. Times are in blocks since start-up.</summary>
    internal sealed class TagState
    {
        public readonly int Id;
        public readonly TagChannel Channel;

        /// <summary>The solver's last answer.</summary>
        public readonly Allocation Ideal = new Allocation();

        public long NextSolve;

        /// <summary>The payload of its last schedule. Zero marks a dark tag.</summary>
        public int PayloadBits;

        /// <summary>A moving sum of the bits scheduled for it.</summary>
        public double RecentBits = 1;

        /// <summary>When it gets a block whatever its rate.</summary>
        public long Due;

        /// <summary>The most blocks from one turn to the next, while it is dark and while it is lit.</summary>
        public int ProbeWait = 1;
        public int ServiceWait = TagPicker.MaxWait;

        public TagState(int id, TagChannel channel)
        {
            Id = id;
            Channel = channel;
        }
    }
}
