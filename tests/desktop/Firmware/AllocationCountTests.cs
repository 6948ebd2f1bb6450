namespace RelayBc.Tests.Firmware;

[TestClass]
public class AllocationCountTests
{
    /// <summary>
    /// A background collection takes the unused rest of each thread's allocation buffer away, and the thread's count
    /// then rises by that much. So the projects that count allocations turn background collections off.
    /// </summary>
    [TestMethod]
    public void ACollectionAddsNothingToAThreadsCount()
    {
        object[] heap = [.. Enumerable.Range(0, 300_000).Select(_ => new object())];
        for (int round = 0; round < 5; round++)
        {
            var collector = new Thread(() => GC.Collect(2, GCCollectionMode.Forced, blocking: false));
            collector.Start();
            collector.Join();
            heap[round] = new object();
            long before = GC.GetAllocatedBytesForCurrentThread();
            Thread.Sleep(30);
            Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }
}
