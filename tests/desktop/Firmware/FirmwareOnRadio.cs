namespace RelayBc.Tests.Firmware;

/// <summary>
/// The firmware with the simulated radio on its first link and a user on its second. Unlike a <see cref="LinkRun"/>, it
/// lets a test reach the application and move the clock. A block is 10 ms, and the chip's work takes no time.
/// </summary>
internal sealed class FirmwareOnRadio
{
    public const long BlockMicroseconds = 10_000;

    private readonly ByteQueue _reports = new();
    private readonly ByteQueue _schedules = new();
    private readonly Queue<byte[]> _schedulesUnderWay = new();
    private readonly int _latencyFrames;
    private readonly Func<Gains[]> _nextGains;

    public FirmwareOnRadio(Profile profile, long startMicroseconds = 0)
    {
        var (requests, replies) = (new ByteQueue(), new ByteQueue());
        Hardware.Now = startMicroseconds;
        new SettingsStore(Hardware).Save(SettingsCodec.Encode(profile.Settings));
        _latencyFrames = (int)(profile.Scenario.LinkLatencySeconds / profile.Settings.BlockSeconds + 0.5);
        var radioLink = new MemoryLink(_reports, SendToRadio);
        var userLink = new MemoryLink(requests, frame => replies.Add(frame));
        Application = new Application(radioLink, Hardware, Hardware, Hardware, userLink);
        Application.Start();

        // Its status at start-up would pass for the reply to the first request.
        replies.Clear();
        _nextGains = new FadingChannel(profile, seed: 1).Next;
        Radio = new Radio(profile, new MemoryLink(_schedules, _ => { }), seed: 1);
        Client = new DeviceClient(new MemoryLink(replies, Ask), TimeSpan.FromSeconds(10), default);

        void Ask(byte[] request)
        {
            requests.Add(request);
            Application.PollUntilIdle();
        }
    }

    public SimulatedBoard Hardware { get; } = new();

    public Application Application { get; }

    public Radio Radio { get; }

    public DeviceClient Client { get; }

    public OnAir[] Run(int count)
    {
        var blocks = new OnAir[count];
        for (int block = 0; block < count; block++)
        {
            Radio.Listen();
            blocks[block] = Radio.RunBlock(_nextGains());
            _reports.Add(Radio.ReportFrame);
            Hardware.Now += BlockMicroseconds;
            Application.PollUntilIdle();
        }

        return blocks;
    }

    /// <summary>What the user sees after so many more blocks.</summary>
    public BoardState After(int blocks)
    {
        Run(blocks);
        return BoardState.Read(Client);
    }

    /// <summary>Drops the frames that the radio has not yet taken.</summary>
    public void LoseSchedules()
    {
        _schedulesUnderWay.Clear();
        _schedules.Clear();
    }

    /// <summary>The link's latency holds back one frame for each of its blocks.</summary>
    private void SendToRadio(byte[] frame)
    {
        _schedulesUnderWay.Enqueue([.. frame]);
        if (_schedulesUnderWay.Count > _latencyFrames)
        {
            _schedules.Add(_schedulesUnderWay.Dequeue());
        }
    }
}
