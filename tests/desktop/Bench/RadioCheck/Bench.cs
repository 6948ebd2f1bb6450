using RelayBc.Bench.RadioCheck;

namespace RelayBc.Tests.Bench.RadioCheck;

/// <summary>A line to a radio in simulated time, which passes only while the check waits.</summary>
/// <param name="runBlock">Takes the bytes that reached the radio, and returns those that it sends.</param>
internal sealed class Bench(double blockSeconds, Func<byte[], byte[]> runBlock) : IRadioLink, ICheckClock
{
    private readonly Random _random = new(1);
    private readonly Queue<(double Due, byte Value)> _toRadio = [];
    private readonly Queue<(double Due, byte Value)> _fromRadio = [];
    private long _blocks;

    public Bench(PageRadio radio)
        : this(radio.BlockSeconds, radio.RunBlock)
    {
    }

    public double Seconds { get; private set; }

    /// <summary>Each way.</summary>
    public double DelaySeconds { get; init; }

    /// <summary>Adds up to two blocks to each delay, and now and then holds the line or the PC for thirty.</summary>
    public bool IsLoaded { get; init; }

    /// <summary>Called at each pause.</summary>
    public Action<double>? Meanwhile { get; init; }

    public List<byte[]> Sent { get; } = [];

    public Findings Check(DeviceSettings hardware, double ceilingWatts, CancellationToken cancel = default)
        => new RadioChecker(this, this, hardware, ceilingWatts, patienceSeconds: 10, cancel).Run();

    public void Pause()
    {
        Seconds += blockSeconds / 4 + Stall(chance: 0.001);
        for (; _blocks * blockSeconds <= Seconds; _blocks++)
        {
            double start = _blocks * blockSeconds;
            Post(_fromRadio, runBlock(Arrived(_toRadio, start, int.MaxValue)), start);
        }

        Meanwhile?.Invoke(Seconds);
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        byte[] arrived = Arrived(_fromRadio, Seconds, count);
        arrived.CopyTo(buffer, offset);
        return arrived.Length;
    }

    public void Write(byte[] frame)
    {
        Sent.Add(frame);
        Post(_toRadio, frame, Seconds + Stall(chance: 0.02));
    }

    private static byte[] Arrived(Queue<(double Due, byte Value)> line, double now, int most)
    {
        List<byte> bytes = [];
        while (bytes.Count < most && line.TryPeek(out var next) && next.Due <= now)
        {
            bytes.Add(line.Dequeue().Value);
        }

        return [.. bytes];
    }

    private double Stall(double chance) => IsLoaded && _random.NextDouble() < chance ? 30 * blockSeconds : 0;

    private void Post(Queue<(double, byte)> line, byte[] bytes, double now)
    {
        double due = now + DelaySeconds + (IsLoaded ? 2 * blockSeconds * _random.NextDouble() : 0);
        Array.ForEach(bytes, value => line.Enqueue((due, value)));
    }
}
