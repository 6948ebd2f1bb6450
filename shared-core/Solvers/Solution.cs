namespace RelayBc.Core.Solvers
{
    /// <summary>One tag's last answer, and what its next solve starts from. A new one means a cold start.</summary>
    internal sealed class Solution
    {
        public readonly Allocation Allocation = new Allocation();
        public readonly WarmStart WarmStart = new WarmStart();
    }
}
