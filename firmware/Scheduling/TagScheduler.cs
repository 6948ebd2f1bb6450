using RelayBc.Firmware.Tags;

namespace RelayBc.Firmware.Scheduling
{
    /// <summary>
    /// Shares the air among several tags: by round robin, or by proportional fairness with an exponential back-off for
    /// tags that are dark or lose every payload.
    /// </summary>
    internal sealed class TagScheduler
    {
        private readonly TagShare[] _shares;
        private readonly bool _roundRobin;
        private long _turn;
        private bool _anyAnswers;

        public TagScheduler(TagState[] tags, bool roundRobin)
        {
            _roundRobin = roundRobin;
            _shares = new TagShare[tags.Length];
            for (int id = 0; id < tags.Length; id++)
            {
                _shares[id] = new TagShare(tags[id]);
            }
        }

        /// <summary>Called as a tag's estimates take a report, and again once its link adaptation has.</summary>
        public void NoteReport(int tag)
        {
            bool hasReturned = _shares[tag].NoteReport(_turn, _shares.Length);
            if (hasReturned && !_anyAnswers)
            {
                // The first tag is back after an outage of all, so the others may be too.
                foreach (TagShare share in _shares)
                {
                    share.EndBackoff(_turn + _shares.Length);
                }
            }
        }

        /// <summary>
        /// Gives the next turn. Silent blocks are no turns, or a rest could always fall on the same tags.
        /// </summary>
        public TagState Next()
        {
            _turn++;
            TagShare chosen = _shares[(int)(_turn % _shares.Length)];
            if (_roundRobin)
            {
                return chosen.Tag;
            }

            // With no tag servable and none due, round robin decides.
            double highest = 0;
            _anyAnswers = false;
            foreach (TagShare share in _shares)
            {
                double priority = share.Priority(_turn);
                _anyAnswers |= share.IsServable && share.Tag.Estimates.MissedPilots == 0;
                if (priority > highest)
                {
                    highest = priority;
                    chosen = share;
                }
            }

            return chosen.Tag;
        }

        /// <summary>Books the last turn to the tag that got it.</summary>
        public void Charge(int tag, int payloadBits, bool isRetry)
            => _shares[tag].Charge(_turn, payloadBits, isRetry, _anyAnswers);
    }
}
