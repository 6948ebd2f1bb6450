using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>What a log's readings mean, and which of them cannot be true, as judged from its first rows.</summary>
internal sealed partial class RssiScale
{
    private const int SampleSize = 10_000;

    // No receiver reports more than a watt, or far less than the thermal noise in one hertz.
    private const double MaxDbm = 30;
    private const double MinDbm = -200;
    private const double MaxDb = 300;

    // Radios report these when they have no reading: the ends of a byte, and in dBm also zero.
    private static readonly double[] Markers = [127, 255, -127, -128];

    private readonly double[] _markers;
    private readonly RssiUnit _unit;
    private readonly bool _isDbm;

    public RssiScale(TraceFormat format, CancellationToken cancel)
    {
        using TableReader table = format.Open();
        Quantity[] sample = [.. Readings(format, table, cancel).Take(SampleSize)];
        double[] bare = [.. sample.Where(reading => OwnDb(reading) == null).Select(reading => reading.Value)];
        double? median = bare.Length > sample.Length / 2 ? bare.Median() : null;
        RssiUnit? named = format.Rssi!.Unit;
        _unit = named ?? (median > 1 && LossHeading().IsMatch(table.Name(1)) ? RssiUnit.Loss : RssiUnit.Decibels);
        if (median is { } middle && !_unit.Allows(middle))
        {
            throw new InputException(
                $"{format.Path}, column {table.Name(1)}",
                $"readings such as {middle:G5} cannot be in {_unit.Name}; "
                + $"they look like --rssi-unit {RssiUnit.LikelyFor(middle).Name}");
        }

        // A log with a tenth of its readings under -20 is in dBm, whatever the others are. An SNR never is.
        double[] levels = [.. sample.Select(ToDb).Where(db => Math.Abs(db) <= MaxDb).Order()];
        bool isSnr = Column.Plain(table.Name(1)) is var name && (name.Contains("snr") || name.Contains("sinr"));
        _isDbm = levels.ElementAtOrDefault(levels.Length / 10) < -20 && !isSnr && _unit != RssiUnit.Linear;
        TypicalDb = levels.Where(db => db < 0 || !_isDbm).DefaultIfEmpty().Median();

        // A marker's value is a reading in a log whose other readings come near it.
        double[] markers = _isDbm ? [0, .. Markers] : Markers;
        _markers = Array.FindAll(markers, marker => !levels.Any(db => db != marker && Math.Abs(db - marker) < 5));
        if (named == null && TypicalDb > 0 && !isSnr)
        {
            Doubt = "the readings are positive, and are taken as dB that rise with the signal; "
                + "if they are not, add --rssi-unit loss or --rssi-unit linear.";
        }
        else if (median is > -150 and < -15 && _unit != RssiUnit.Decibels)
        {
            Doubt = $"readings such as {median:G5} look like --rssi-unit dB, and not {_unit.Name}.";
        }
    }

    public bool IsLoss => _unit == RssiUnit.Loss;

    public double TypicalDb { get; }

    /// <summary>Why the unit may be wrong; or null.</summary>
    public string? Doubt { get; }

    [GeneratedRegex("rss|snr|sinr|rsrp|lqi|quality|strength|loss", RegexOptions.IgnoreCase)]
    public static partial Regex SignalHeading();

    /// <summary>-61 that has lost its last digit is -6: a whole number, and about a tenth of its neighbour.</summary>
    public static bool LooksCut(Quantity reading, double db, double neighbourDb)
        => reading.Words.Length == 0 && double.IsInteger(reading.Value)
            && db - neighbourDb > 20 && db > neighbourDb / 5;

    public double ToDb(Quantity reading) => OwnDb(reading) ?? _unit.ToDb(reading.Value);

    public bool IsImpossible(double db, double previousDb)
    {
        if (_unit == RssiUnit.Linear || IsLoss)
        {
            return !double.IsFinite(db) || (IsLoss && db is > 0 or -255 or < -MaxDb);
        }

        bool isMarker = _markers.Contains(db) && Math.Abs(db - previousDb) > 20;
        var (least, most) = _isDbm ? (Math.Min(MinDbm, TypicalDb - 50), MaxDbm) : (-MaxDb, MaxDb);
        return isMarker || !(db >= least && db <= most);
    }

    public bool IsSurprising(double db, double previousDb) => _isDbm && db - Math.Max(previousDb, TypicalDb) > 30;

    /// <summary>A reading such as "0.2 mW" says its own unit.</summary>
    private static double? OwnDb(Quantity reading)
        => reading.Words is [not ('d' or 'D'), ..] && Unit.Power.ToBase(reading.Value, reading.Words) is { } watts
            ? Unit.ToDb(watts) + 30
            : null;

    private static IEnumerable<Quantity> Readings(TraceFormat format, TableReader table, CancellationToken cancel)
    {
        var filter = new RowFilter(format.Where, table);
        while (table.Next())
        {
            cancel.ThrowIfCancellationRequested();
            if (table.Flaw == null && filter.KeepsRow() && Numbers.IsValue(table.Cell(0))
                && table.Quantity(1) is { } reading && !Markers.Contains(reading.Value))
            {
                yield return reading;
            }
        }
    }

    [GeneratedRegex(@"loss(?!y|less)|atten|^\W*pl(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex LossHeading();
}
