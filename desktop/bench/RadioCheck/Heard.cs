using RelayBc.Bench.Tracing;
using RelayBc.Hal.Protocol;

namespace RelayBc.Bench.RadioCheck;

/// <summary>A report as it arrived.</summary>
/// <param name="Index">Its place among the reports.</param>
/// <param name="StrayBytes">The bytes just before it that were no frame.</param>
internal sealed record Heard(int Index, double Seconds, int StrayBytes, Report Report)
{
    public int Block => Report.Block;

    public bool OnAir { get; private init; }

    /// <summary>The s that it names. It means nothing while the radio is silent.</summary>
    public int Sequence { get; private init; }

    /// <summary>Version 1: whether it calls a loss of 0 valid.</summary>
    public bool ClaimsNoLoss { get; private init; }

    public static Heard Read(byte[] frame, int index, double seconds, int strayBytes)
    {
        var report = Reports.Read(frame);
        var heard = new Heard(index, seconds, strayBytes, report);
        if (frame[1] == (byte)FrameType.Report)
        {
            return heard with
            {
                ClaimsNoLoss = !ReportVersion1.Read(frame, report),
                OnAir = !ReportVersion1.SaysSilent(frame),
                Sequence = Wire.Get16(frame, 4),
            };
        }

        return heard with { OnAir = report.ScheduleAge > 0, Sequence = heard.Back(report.ScheduleAge) };
    }

    /// <summary>Blocks since an earlier one, modulo 65,536.</summary>
    public int Since(int block) => (ushort)(Block - block);

    /// <summary>The counter so many blocks earlier.</summary>
    public int Back(int blocks) => (ushort)(Block - blocks);
}
