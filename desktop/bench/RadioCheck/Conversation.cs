using RelayBc.Hal.Board;
using RelayBc.Hal.Settings;

namespace RelayBc.Bench.RadioCheck;

/// <summary>A schedule that the radio has taken, and the first report of it on air.</summary>
internal sealed record Taken(int Sequence, int Lifetime, Heard First);

/// <summary>The controller's part: the steps that trials are made of, and what they have learnt of the line.</summary>
internal sealed class Conversation(IRadioLink link, Listener listener, DeviceSettings hardware)
{
    /// <summary>A stall of the PC can make a good schedule stale, so one that is not taken proves nothing.</summary>
    public const int Attempts = 3;

    public static readonly Verdict NotTaken = Verdict.NotTried("the radio did not take the good schedule before it");

    private readonly Frames _frames = new(hardware);
    private readonly List<int> _latencies = [];

    /// <summary>About a second: longer than a stall, and short enough for a report to give the age.</summary>
    public int Lifetime { get; } = (int)Math.Clamp(1 / hardware.BlockSeconds, 64, 200);

    /// <summary>The age up to which a schedule of that lifetime was seen to stay on air.</summary>
    public int StandsFor { get; set; }

    /// <summary>Whether one schedule can be seen to follow another. If not, each starts from silence.</summary>
    public bool FollowsNames { get; set; }

    /// <summary>The median age of a schedule in its first block on air: 1 on a line with no delay.</summary>
    public int Latency => _latencies.Count > 0 ? _latencies.Order().ElementAt(_latencies.Count / 2) : 1;

    /// <summary>The blocks within which a frame shows its effect, unless something stalls.</summary>
    public int Window => 2 * Latency + 4;

    /// <summary>That of the radio's reports.</summary>
    public int Version { get; private set; }

    public Heard Fresh()
    {
        Heard now = listener.Fresh();
        Version = now.Report.Version;
        return now;
    }

    /// <summary>Whether an s from before the counter's last wrap is within the longest lifetime.</summary>
    public bool IsNearWrap() => Fresh().Block < DeviceSettings.MaxLifetimeBlocks;

    public IEnumerable<Heard> After(Heard report, int count) => listener.After(report).Take(count);

    /// <summary>The answer to a report, in its version. By default it is fresh and has the usual lifetime.</summary>
    public byte[] Frame(Plan plan, Heard now, int? sequence = null, int? lifetime = null)
        => _frames.Write(plan, now.Report.Version, sequence ?? now.Block, lifetime ?? Lifetime);

    /// <summary>What the controller sends as it starts, whatever the radio's version.</summary>
    public byte[] Version1Stop() => _frames.Write(new Plan(), version: 1, sequence: 0, lifetime: 0);

    public void Send(byte[] bytes) => link.Write(bytes);

    public bool Shows(Heard report, int sequence) => report.OnAir && (!FollowsNames || report.Sequence == sequence);

    /// <summary>
    /// Puts a schedule on air; null if the radio will not. Frames keep their order, so all that were sent before it
    /// have had their effect by then.
    /// </summary>
    public Taken? Start(Plan plan, int? lifetime = null)
    {
        for (int attempt = 0; attempt < Attempts && (FollowsNames || Quieten()); attempt++)
        {
            Heard now = Fresh();
            int blocks = lifetime ?? Lifetime;
            Send(Frame(plan, now, lifetime: blocks));
            if (After(now, blocks).FirstOrDefault(report => Shows(report, now.Block)) is { } first)
            {
                _latencies.Add(first.Index - now.Index);
                return new Taken(now.Block, blocks, first);
            }
        }

        return null;
    }

    /// <summary>Returns whether the radio is silent, at M = 0 or else at the end of its schedule.</summary>
    public bool Quieten()
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            Heard now = Fresh();
            if (!now.OnAir)
            {
                return true;
            }

            Send(Frame(new Plan(), now));
            if (After(now, Lifetime).Any(report => !report.OnAir))
            {
                return true;
            }
        }

        return false;
    }
}
