namespace RelayBc.Tests.Bench;

/// <summary>A port on which everything has arrived at once. It stops its device when all has been read.</summary>
internal sealed class ScriptedPort(IEnumerable<byte[]> frames) : IPort
{
    private readonly MemoryStream _arrived = new([.. frames.SelectMany(frame => frame)]);
    private readonly CancellationTokenSource _stop = new();

    public List<byte[]> Sent { get; } = [];

    public Action? Sending { get; set; }

    public CancellationToken Stop => _stop.Token;

    public int Read(Span<byte> buffer) => _arrived.Read(buffer);

    public int Write(ReadOnlySpan<byte> bytes)
    {
        Sending?.Invoke();
        Sent.Add(bytes.ToArray());
        return bytes.Length;
    }

    public void WaitForBytes(int milliseconds)
    {
        if (_arrived.Position == _arrived.Length)
        {
            _stop.Cancel();
        }
    }

    public void Dispose() => _stop.Dispose();
}
