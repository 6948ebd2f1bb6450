namespace RelayBc.Tests.World;

[TestClass]
public class UartFifoTests
{
    [TestMethod]
    public void AWriteWaitsUntilItsLastByteIsInTheFifo()
    {
        var wire = new SerialWire(microsecondsPerByte: 100, latencyMicroseconds: 5000, new FaultyLine(new Random(1)));
        var chip = new SimulatedChip(0, wire, wire, new SimulatedBoard());
        long TimeAfterWrite()
        {
            chip.Write(new byte[Wire.ReplyLength]);
            return chip.Microseconds();
        }

        long[] times = [.. Enumerable.Range(0, 6).Select(_ => TimeAfterWrite())];
        CollectionAssert.AreEqual(new long[] { 0, 0, 0, 0, 3200, 6400 }, times);
    }
}
