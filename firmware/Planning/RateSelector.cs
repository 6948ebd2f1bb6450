using RelayBc.Firmware.Adaptation;
using RelayBc.Firmware.Tags;

namespace RelayBc.Firmware.Planning
{
    /// <summary>Inner-loop link adaptation: fits β and the payload of a plan to the predicted channel.</summary>
    internal abstract class RateSelector
    {
        /// <summary>The share of the last payload that the next rung down lacks; zero without a ladder.</summary>
        public virtual double RungCost => 0;

        /// <summary>
        /// Whether the last payload was less than its plan was made for, so that another may do better.
        /// </summary>
        public virtual bool FellShortOf(Plan plan) => false;

        /// <summary>Whether the last schedule had the largest β that the tag has for its rate.</summary>
        public abstract bool IsBrightest(Plan plan);

        /// <summary>The parts of a <see cref="Transmission"/> that say what bound the last payload.</summary>
        public abstract int DescribeBounds(Plan plan);

        /// <summary>Returns whether the plan carries anything.</summary>
        /// <param name="plan">Its β, payload and MCS are set.</param>
        /// <param name="level">Of the extra margin that the predicted channel has.</param>
        /// <param name="insists">
        /// Whether to send the least payload if none fits. With none, there would be no outcome to learn from.
        /// </param>
        public abstract bool TryFit(Plan plan, int level, bool insists);

        /// <summary>Takes by how much more the receiver's hop could fade than the tag's, before it failed.</summary>
        protected static int BoundsOf(double receiverLeadDb)
        {
            double slackDb = receiverLeadDb < 0 ? -receiverLeadDb : receiverLeadDb;
            int slack = (int)((slackDb < 100 ? slackDb : 100) * Transmission.SlackUnitsPerDb);
            return (slack << Transmission.SlackShift) | (receiverLeadDb < 0 ? Transmission.ReceiverBound : 0);
        }
    }
}
