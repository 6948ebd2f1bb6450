using RelayBc.Firmware.Tags;

namespace RelayBc.Firmware.Planning
{
    /// <summary>Inner-loop link adaptation: fits β and the payload of a plan to the predicted channel.</summary>
    internal abstract class RateSelector
    {
        /// <summary>How much weaker than predicted each hop could be, and still carry the payload.</summary>
        public double HapSlackDb;
        public double ReceiverSlackDb;

        /// <summary>
        /// Whether the last payload was less than its plan was made for, so that another may do better.
        /// </summary>
        public virtual bool FellShortOf(Plan plan) => false;

        /// <summary>Sets the two slacks for the plan that was fitted last. It waits until that is sent.</summary>
        public abstract void MeasureSlack(Plan plan);

        /// <summary>Returns whether the plan carries anything.</summary>
        /// <param name="plan">Its β, payload and MCS are set.</param>
        /// <param name="insists">
        /// Whether to send the least payload if none fits. With none, there would be no outcome to learn from.
        /// </param>
        public abstract bool TryFit(Plan plan, bool insists);
    }
}
