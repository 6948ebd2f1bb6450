using MathNet.Numerics.Statistics;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>What a log's readings mean, and which of them cannot be true, as judged from its first rows.</summary>
internal sealed class RssiScale
{
    private const int SampleSize = 10_000;

    // No receiver reports more than a watt.
    private const double MaxDbm = 30;

    // A log with a tenth of its readings below this is in dBm, whatever the others are.
    private const double PlainlyDbm = -40;

    private readonly RssiUnit _unit;

    public RssiScale(TraceFormat format, CancellationToken cancel)
    {
        RssiUnit? named = format.Rssi!.Unit;
        _unit = named ?? RssiUnit.Decibels;
        using TableReader table = format.Open();
        Quantity[] sample = [.. Readings(format, table, cancel).Take(SampleSize)];
        double[] bare = [.. sample.Where(reading => OwnDb(reading) == null).Select(reading => reading.Value)];
        string place = $"{format.Path}, column {table.Name(1)}";
        if (bare.Length > sample.Length / 2 && bare.Median() is var median
            && !(named?.Allows(median) ?? RssiUnit.LikelyFor(median) == _unit))
        {
            throw new InputException(
                place,
                $"readings such as {median:G5} cannot be in {_unit.Name}; "
                + $"they look like --rssi-unit {RssiUnit.LikelyFor(median).Name}");
        }

        TypicalDb = Typical([.. sample.Select(ToDb).Where(double.IsFinite)]);
        bool isRatio = Column.Plain(table.Name(1)) is var name && (name.Contains("snr") || name.Contains("sinr"));
        if (named == null && TypicalDb > MaxDbm && !isRatio)
        {
            throw new InputException(
                place,
                $"most readings, such as {TypicalDb:G5}, are impossible in dBm; add --rssi-unit dB if they are "
                + "decibels that rise with the signal, or --rssi-unit linear if they are powers");
        }
    }

    public double TypicalDb { get; }

    public double ToDb(Quantity reading) => OwnDb(reading) ?? _unit.ToDb(reading.Value);

    /// <summary>Why a reading cannot be used, given the last one that could; or null.</summary>
    public string? FindProblem(Quantity reading, bool endsRow, double previousDb)
    {
        double db = ToDb(reading);
        double rise = db - Math.Max(previousDb, TypicalDb);
        if (_unit == RssiUnit.Linear)
        {
            return double.IsFinite(db) && rise < 40 ? null : "an impossible reading";
        }

        bool tooHigh = rise > 30 && (db > MaxDbm || (db >= 0 && TypicalDb < -30));
        bool tooLow = (db < -150 && TypicalDb - db > 50) || (IsMarker(db) && Math.Abs(db - previousDb) > 20);
        return tooHigh || tooLow || !double.IsFinite(db) ? "an impossible reading"
            : endsRow && LooksCut(reading, db, Math.Max(previousDb, TypicalDb)) ? "cut off in a number"
            : null;
    }

    /// <summary>-61 that has lost its last digit is -6: a whole number, and about a tenth of its neighbour.</summary>
    public static bool LooksCut(Quantity reading, double db, double neighbourDb)
        => reading.Words.Length == 0 && double.IsInteger(reading.Value)
            && db - neighbourDb > 20 && db > neighbourDb / 5;

    /// <summary>The ends of a byte, which radios report when they have no reading.</summary>
    private static bool IsMarker(double value) => value is 127 or 255 or -127 or -128;

    /// <summary>A reading such as "0.2 mW" says its own unit.</summary>
    private static double? OwnDb(Quantity reading)
    {
        if (reading.Words.Length == 0 || reading.Words[0] is 'd' or 'D')
        {
            return null;
        }

        return Unit.Power.ToBase(reading.Value, reading.Words) is { } watts ? Unit.ToDb(watts) + 30 : null;
    }

    private static double Typical(double[] values)
    {
        double[] low = Array.FindAll(values, value => value is < PlainlyDbm and > -250);
        double[] telling = 10 * low.Length >= values.Length ? low : values;
        return telling.Length == 0 ? 0 : telling.Median();
    }

    private static IEnumerable<Quantity> Readings(TraceFormat format, TableReader table, CancellationToken cancel)
    {
        var filter = new RowFilter(format, table);
        while (table.Next())
        {
            cancel.ThrowIfCancellationRequested();
            if (table.Flaw == null && filter.KeepsRow() && Numbers.IsValue(table.Cell(0))
                && table.Quantity(1) is { } reading && !IsMarker(reading.Value))
            {
                yield return reading;
            }
        }
    }
}
