using RelayBc.Bench.Ports;

namespace RelayBc.Bench.Tracing;

/// <summary>A port whose bytes are shown to a trace as they pass.</summary>
internal sealed class TracedPort(IPort port, FrameTrace trace, bool isController) : IPort
{
    public int Read(Span<byte> buffer)
    {
        int count = port.Read(buffer);
        trace.Add(isController ? trace.ToController : trace.ToRadio, buffer[..count]);
        return count;
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        int count = port.Write(bytes);
        trace.Add(isController ? trace.ToRadio : trace.ToController, bytes[..count]);
        return count;
    }

    public void WaitForBytes(int milliseconds) => port.WaitForBytes(milliseconds);

    public void Dispose()
    {
        trace.Flush();
        port.Dispose();
    }
}
