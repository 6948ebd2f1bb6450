using RelayBc.Core.Coding;
using RelayBc.Core.Hardware;
using RelayBc.Hal.Protocol;
using RelayBc.Inputs;

namespace RelayBc.Bench.Tracing;

/// <summary>A frame's fields in words, with the symbols of docs/protocol.md.</summary>
internal static class FrameText
{
    private static readonly string[] CodeRates = ["1/3", "1/2", "2/3", "3/4", "5/6", "7/8", "1"];

    public static string Of(Report report)
    {
        string onAir = report.ScheduleAge > 0 ? $"s={(ushort)(report.Block - report.ScheduleAge)}" : "silent";
        string feedbackAge = report.Version > 1 ? $" feedback-age={report.FeedbackAge}" : "";
        string outcome = report.OutcomeAge == 0
            ? "none"
            : $"{Choice.Name(report.Outcome)} (k={(ushort)(report.Block - report.OutcomeAge)} tag={report.OutcomeTag})";
        return $"report v{report.Version} k={report.Block} {onAir} tag={report.Tag} g2={Gain(report.RoundTripLoss)} "
            + $"gd={Gain(report.CascadeLoss)} r={Gain(report.RelayLoss)}{feedbackAge} outcome={outcome}";
    }

    public static string Of(Schedule schedule, int version)
    {
        Allocation plan = schedule.Allocation;
        string start = $"schedule v{version} s={schedule.Answers} lifetime={schedule.Lifetime} "
            + $"M={plan.CarrierSubframes}";
        if (plan.CarrierSubframes == 0)
        {
            return $"{start} (go silent)";
        }

        string payload = schedule.PayloadBits == 0 ? "probe" : $"bits={schedule.PayloadBits}";
        string coding = version switch
        {
            1 => "",
            2 => $" rate={schedule.BitsPerSymbol}",
            _ => $" mcs={McsName(schedule.Mcs)} mapping={Choice.Name(schedule.Mapping)}",
        };
        return $"{start} N={plan.RelaySubframes} P0={plan.CarrierWatts}W P1={plan.RelayWatts}W "
            + $"beta={plan.Reflection:F5} tag={schedule.Tag} {payload}{coding} "
            + $"shape={Choice.Name(schedule.Shape)} scale={schedule.MappingScale:F5}";
    }

    /// <summary>Any other frame of a known type. The bytes are as docs/service.md has them.</summary>
    public static string OfService(byte[] frame)
    {
        var type = (FrameType)frame[1];
        if (type != FrameType.Status)
        {
            return $"{Choice.Name(type)} [{Hex(frame[2..^2])}]";
        }

        var status = new Status();
        status.Read(frame);
        return $"status firmware={frame[2]}.{frame[3]}.{frame[4]} blocks={(uint)status.Blocks} "
            + $"bad-frames={(uint)status.BadFrames} last-fault={Choice.Name(status.LastFault)}";
    }

    public static string Hex(byte[] bytes) => BitConverter.ToString(bytes).Replace('-', ' ');

    public static string McsName(int mcs) => mcs == Mcs.None
        ? "none"
        : $"{Choice.Name(Mcs.ModulationOf(mcs))},{CodeRates.ElementAtOrDefault(Mcs.CodeRateOf(mcs)) ?? "undefined"}";

    private static string Gain(int loss) => loss == Report.NoLoss ? "none" : $"{-loss / Report.UnitsPerDb:F2}dB";
}
