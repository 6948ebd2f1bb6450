using RelayBc.Inputs.Tables;
using RelayBc.Simulator.Output;
using RelayBc.World.Charts;

namespace RelayBc.Simulator.Symbols;

/// <summary>What `link` writes and prints.</summary>
internal sealed class ErrorReport(ErrorStudy study, List<ErrorPoint> points)
{
    public const string SnrLabel = "SNR of the direct link, γSD (dB)";

    private static readonly (string Column, string Name, Func<ErrorRates, double> Rate)[] Curves =
    [
        ("direct", "without the relay", rates => rates.Direct),
        ("relayed", "with the relay", rates => rates.Relayed),
        ("hap", "at the HAP", rates => rates.AtHap),
    ];

    private string BackedOffName => $"{study.BackoffDb:G3} dB back-off";

    public void WriteCsv(TextWriter csv)
    {
        var headings = Curves.SelectMany(curve => new[] { curve.Column, $"{curve.Column}_theory" });
        csv.WriteRow(["direct_snr_db", .. headings, "clipped", "backed_off", "backoff_db"]);
        foreach (ErrorPoint point in points)
        {
            var rates = Curves.SelectMany(curve => new[] { curve.Rate(point.Measured), curve.Rate(point.Theory) });
            csv.WriteRow([point.SnrDb, .. rates, point.Clipped, point.BackedOff, study.BackoffDb]);
        }
    }

    public TextTable Table() => new(
        ["direct SNR (dB)", .. Curves.Select(curve => $"{curve.Name} (theory)"), "clipped", BackedOffName],
        points.ConvertAll(point => (string[])
        [
            $"{point.SnrDb}",
            .. Curves.Select(curve => $"{curve.Rate(point.Measured):F5} ({curve.Rate(point.Theory):F5})"),
            $"{point.Clipped:F5}",
            $"{point.BackedOff:F5}",
        ]));

    public Chart[] Charts(string title, long symbols)
    {
        double Visible(double rate) => rate * symbols > 0.01 ? rate : 0;
        IEnumerable<Series> linear = Curves.SelectMany((curve, colour) => new[]
        {
            Along(curve.Name, point => curve.Rate(point.Measured), Stroke.Markers, colour),
            Along("", point => Visible(curve.Rate(point.Theory)), Stroke.Line, colour),
        });
        Series[] clipping =
        [
            Along("never clipped", point => point.Measured.Relayed, Stroke.LineAndMarkers, 1),
            Along($"clipped, P1 = {study.RelayWatts:G3} W", point => point.Clipped, Stroke.LineAndMarkers, 3),
            Along($"{BackedOffName}, P1 = {study.BackedOffWatts:G3} W", p => p.BackedOff, Stroke.LineAndMarkers, 4),
        ];
        return
        [
            Panel($"{title}: markers are measured, lines are theory", [.. linear]),
            Panel($"With the relay, through an amplifier that clips at {study.MaxWatts:G3} W", clipping),
        ];
    }

    public string Clipping()
    {
        string Share(double relayWatts) => $"{100 * study.Peaks.ShareAbove(study.MaxWatts / relayWatts):F2}%";
        return $"The relay's samples peak {study.Peaks.PeakToMeanDb:F1} dB above their mean (99.9th percentile). "
            + $"The amplifier's peak is {study.MaxWatts:G4} W.{Environment.NewLine}"
            + $"At P1 = {study.RelayWatts:G4} W, {Share(study.RelayWatts)} of them clip. "
            + $"With --relay-backoff {study.BackoffDb:G3}, P1 = {study.BackedOffWatts:G4} W "
            + $"and {Share(study.BackedOffWatts)} clip.";
    }

    private static LineChart Panel(string title, Series[] series)
        => new(title, SnrLabel, "symbol error rate", series) { LogY = true };

    private Series Along(string name, Func<ErrorPoint, double> rate, Stroke stroke, int colour)
        => new(name, study.SnrsDb, [.. points.Select(rate)], stroke, colour);
}
