namespace RelayBc.Firmware
{
    /// <summary>Shares the blocks among several tags: proportional fairness for the lit ones, and ever rarer probes for the dark.</summary>
    internal sealed class TagPicker
    {
        /// <summary>Seven dark tags then cost the eighth 5% of the blocks.</summary>
        public const int MaxProbeWait = 128;

        // Fairness is judged over about 100 blocks.
        private const double Forgetting = 0.99;

        private readonly TagState[] _tags;
        private readonly bool _roundRobin;
        private int _turn;

        public TagPicker(TagState[] tags, bool roundRobin)
        {
            _tags = tags;
            _roundRobin = roundRobin;
        }

        /// <summary>A dark tag whose probe is due, or else the tag with the highest rate against its own recent share.</summary>
        public TagState Pick(long now)
        {
            TagState[] tags = _tags;
            _turn = (_turn + 1) % tags.Length;
            TagState best = tags[_turn];
            if (_roundRobin)
            {
                return best;
            }

            // With no tag lit and no probe due, the turn decides.
            double bestClaim = 0;
            foreach (TagState tag in tags)
            {
                // The added 0.01 keeps the divisor off zero.
                tag.RecentBits = tag.RecentBits * Forgetting + 0.01;
                double claim = tag.PayloadBits > 0 ? tag.PayloadBits / tag.RecentBits : now >= tag.NextProbe ? 1e9 + (now - tag.NextProbe) : 0;
                if (claim > bestClaim)
                {
                    bestClaim = claim;
                    best = tag;
                }
            }

            return best;
        }

        /// <summary>Books the block to the tag that got it.</summary>
        public static void Charge(TagState tag, long now)
        {
            tag.RecentBits += tag.PayloadBits;
            if (tag.PayloadBits > 0)
            {
                tag.ProbeWait = 1;
            }
            else
            {
                tag.ProbeWait = tag.ProbeWait < MaxProbeWait ? 2 * tag.ProbeWait : MaxProbeWait;
                tag.NextProbe = now + tag.ProbeWait;
            }
        }
    }
}
