using RelayBc.Hal.Protocol;

namespace RelayBc.Bench.Tracing;

/// <summary>Reads a report of any version.</summary>
internal static class Reports
{
    public static bool IsReport(byte[] frame)
        => (FrameType)frame[1] is FrameType.Report or FrameType.Report2 or FrameType.Report3;

    public static Report Read(byte[] frame)
    {
        var report = new Report { Block = Wire.Get16(frame, 2) };
        switch ((FrameType)frame[1])
        {
            case FrameType.Report:
                ReportVersion1.Read(frame, report);
                break;
            case FrameType.Report2:
                ReportVersion2.Read(frame, report);
                break;
            default:
                ReportVersion3.Read(frame, report);
                break;
        }

        return report;
    }
}
