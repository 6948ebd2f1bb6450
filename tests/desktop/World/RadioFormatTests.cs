using RelayBc.Core.Coding;

namespace RelayBc.Tests.World;

/// <summary>A radio with a modem, from a schedule's frame to the report's.</summary>
[TestClass]
public class RadioFormatTests
{
    private static readonly int Qam = Mcs.Of(TagModulation.Qam16, codeRate: 5);

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void EveryVersionCarriesAModemsBlock(int version)
    {
        (Radio radio, OnAir block) = Send(version, Qam, payloadBits: 211);
        Assert.AreEqual((Qam, 211, 0L), (block.Mcs, block.BitsDelivered, radio.LimitViolations));
        Assert.AreEqual(0x10 * version + 1, radio.ReportFrame[1]);
    }

    [TestMethod]
    [DataRow(2, 0, 212)]
    [DataRow(3, 0, 211)]
    [DataRow(3, 0x46, 211)]
    [DataRow(3, 0x7F, 211)]
    public void AFormatThatTheModemLacksSilencesTheRadio(int version, int mcs, int payloadBits)
    {
        (Radio radio, OnAir block) = Send(version, mcs, payloadBits);
        Assert.AreEqual((0, 1L), (block.M, radio.LimitViolations));
    }

    private static (Radio Radio, OnAir Block) Send(int version, int mcs, int payloadBits)
    {
        Profile profile = ProfileFile.Load("esp32-modem").With("protocol", version).Build();
        var frames = new ByteQueue();
        var radio = new Radio(profile, new MemoryLink(frames, _ => { }), seed: 1);
        Gains[] gains = [profile.Scenario.MeanGains(0)];
        radio.RunBlock(gains);

        DeviceSettings settings = profile.Settings;
        var schedule = new StandingSchedule(settings.LifetimeBlocks, settings.SymbolsPerSubframe)
        {
            Mapping = settings.RelayMapping,
        };
        schedule.Replace(13, 7, carrierWatts: 1, profile.Settings.NewPowerGrid().AtMost(0.35));
        (schedule.Allocation.Reflection, schedule.PayloadBits, schedule.Mcs) = (0.55, payloadBits, mcs);
        var answered = new Report { Version = version, Block = radio.Block };
        frames.Add(new ScheduleWriter(new Crc16()).Write(schedule, answered, tag: 0));
        radio.Listen();
        return (radio, radio.RunBlock(gains));
    }
}
