namespace RelayBc.Firmware
{
    /// <summary>Shares the blocks among several tags: proportional fairness for the lit ones, and ever rarer probes for the dark.</summary>
    internal sealed class TagPicker
    {
        /// <summary>Only the tag on air is measured, so none waits longer. Seven dark tags then cost the eighth 5% of the blocks.</summary>
        public const int MaxWait = 128;

        // Fairness is judged over about 100 blocks.
        private const double Forgetting = 0.99;

        private readonly TagState[] _tags;
        private readonly bool _roundRobin;
        private int _turn;
        private bool _anyLit;

        public TagPicker(TagState[] tags, bool roundRobin)
        {
            _tags = tags;
            _roundRobin = roundRobin;
        }

        /// <summary>The tag that is longest overdue, or else the tag with the highest rate against its own recent share.</summary>
        public TagState Pick(long now, int reportedTag)
        {
            TagState[] tags = _tags;
            _turn = (_turn + 1) % tags.Length;
            TagState best = tags[_turn];
            if (_roundRobin)
            {
                return best;
            }

            // Only the reported tag has been measured, and a report may name one that does not exist.
            if (reportedTag < tags.Length && tags[reportedTag].Channel.TakeJump())
            {
                LookAgainSoon(tags[reportedTag], now);
            }

            // With no tag lit and no probe due, the turn decides.
            double bestClaim = 0;
            _anyLit = false;
            foreach (TagState tag in tags)
            {
                // The added 0.01 keeps the divisor off zero.
                tag.RecentBits = tag.RecentBits * Forgetting + 0.01;
                _anyLit |= tag.PayloadBits > 0;
                double claim = now >= tag.Due ? 1e9 + (now - tag.Due) : tag.PayloadBits / tag.RecentBits;
                if (claim > bestClaim)
                {
                    bestClaim = claim;
                    best = tag;
                }
            }

            return best;
        }

        /// <summary>Books the block to the tag that got it.</summary>
        public void Charge(TagState tag, long now)
        {
            tag.RecentBits += tag.PayloadBits;
            if (tag.PayloadBits > 0)
            {
                tag.ProbeWait = 1;
                tag.Due = now + tag.ServiceWait;
                tag.ServiceWait = Doubled(tag.ServiceWait);
            }
            else
            {
                // While all are dark, as in a fault, a probe costs no tag a block, and a longer wait would only delay the return.
                tag.ProbeWait = _anyLit ? Doubled(tag.ProbeWait) : tag.ProbeWait;
                tag.Due = now + tag.ProbeWait;
            }
        }

        /// <summary>After a jump its rate rests on one measurement, which may be absurd: look again within a round, and then ever less often.</summary>
        private void LookAgainSoon(TagState tag, long now)
        {
            int round = _tags.Length;
            tag.ProbeWait = 1;
            tag.ServiceWait = round;
            tag.Due = tag.Due < now + round ? tag.Due : now + round;
        }

        private static int Doubled(int wait) => 2 * wait < MaxWait ? 2 * wait : MaxWait;
    }
}
