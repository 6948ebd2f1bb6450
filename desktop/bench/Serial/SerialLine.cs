using RelayBc.Bench.Ports;
using RelayBc.Bench.Tracing;
using RelayBc.Hal.Board;

namespace RelayBc.Bench.Serial;

/// <summary>The PC's end of the line to a board. It turns I/O errors into messages for the user.</summary>
internal sealed class SerialLine(string name, IPort port) : IRadioLink, IDisposable
{
    private const double WriteTimeoutSeconds = 2;
    private const int MaxBacklogReads = 64;

    public SerialLine(string name, int baud)
        : this(name, SystemPorts.Open(name, baud))
    {
    }

    public string Name => name;

    /// <summary>Copies every later byte, in both directions, to a frame trace.</summary>
    public void Trace(FrameTrace trace, bool isController) => port = new TracedPort(port, trace, isController);

    public int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            return port.Read(buffer.AsSpan(offset, count));
        }
        catch (IOException)
        {
            throw Stopped();
        }
    }

    public void Write(byte[] frame)
    {
        double end = Waiter.Real.Seconds + WriteTimeoutSeconds;
        try
        {
            if (!port.WriteAll(frame, keepTrying: () => Waiter.Real.Seconds < end))
            {
                throw Stopped();
            }
        }
        catch (IOException)
        {
            throw Stopped();
        }
    }

    /// <summary>Drops stale input, which a pseudo-terminal keeps and which could pass for an answer.</summary>
    public void DropBacklog()
    {
        byte[] bytes = new byte[4096];
        for (int reads = 0; reads < MaxBacklogReads && Read(bytes, 0, bytes.Length) > 0; reads++)
        {
        }
    }

    public void Dispose() => port.Dispose();

    private DeviceException Stopped() => new($"{Name} stopped working; was it unplugged?");
}
