namespace RelayBc.Hal.Settings
{
    /// <summary>A profile's limits on time on air, as radio rules set them, and the bursts that keep them.</summary>
    internal sealed class AirRules
    {
        /// <summary>The longest that the HAP may send without a break; zero for no limit.</summary>
        public double MaxOnSeconds;

        /// <summary>The shortest break. It is never less than one block.</summary>
        public double MinOffSeconds;

        /// <summary>The largest share of any window that may be on air.</summary>
        public double DutyCycle = 1;

        public double DutyWindowSeconds = 1;

        // A time that is a whole number of blocks must not be rounded to the next one.
        private const double RoundingSlack = 1e-6;

        public bool AreSet => MaxOnSeconds > 0 || DutyCycle < 1;

        /// <summary>The longest burst; zero if not even one block is allowed.</summary>
        public int BurstBlocks(double blockSeconds)
            => DutyCycle < 1 ? AllowedBlocks(blockSeconds) / Bursts(blockSeconds) : MaxOnBlocks(blockSeconds);

        /// <summary>
        /// The rest after each burst. A window then never holds more than its share, wherever it starts.
        /// </summary>
        public int RestBlocks(double blockSeconds)
        {
            int least = MinOffSeconds > blockSeconds ? RoundUp(MinOffSeconds / blockSeconds) : 1;
            int cycle = DutyCycle < 1 ? RoundUp(DutyWindowSeconds / blockSeconds / Bursts(blockSeconds)) : 0;
            int forDuty = cycle - BurstBlocks(blockSeconds);
            return forDuty > least ? forDuty : least;
        }

        private static int RoundUp(double blocks) => (int)(blocks + 1 - RoundingSlack);

        private int MaxOnBlocks(double blockSeconds) => (int)(MaxOnSeconds / blockSeconds + RoundingSlack);

        private int AllowedBlocks(double blockSeconds)
            => (int)(DutyCycle * DutyWindowSeconds / blockSeconds + RoundingSlack);

        /// <summary>The fewest bursts in a window that use its share without passing the on-time.</summary>
        private int Bursts(double blockSeconds)
        {
            int longest = MaxOnBlocks(blockSeconds);
            int bursts = longest > 0 ? (AllowedBlocks(blockSeconds) + longest - 1) / longest : 1;
            return bursts > 1 ? bursts : 1;
        }
    }
}
