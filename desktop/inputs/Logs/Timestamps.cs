using System.Globalization;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

/// <summary>Reads a log's time column as seconds: counts in some unit, clock times, or dates with times.</summary>
internal sealed class Timestamps(TraceFormat format, TableReader table)
{
    private const double Day = 86400;

    private readonly Dates _dates = new(format.DateOrder, table);
    private double? _secondsPerUnit = format.SecondsPerUnit;
    private Form? _form;

    private enum Form
    {
        Count,
        Minutes,
        Clock,
        Date,
        ZonedDate,
    }

    /// <summary>Whether the times are bare numbers, which mean nothing without a unit.</summary>
    public bool AreCounts => _form == Form.Count;

    /// <summary>The seconds after which this clock starts again, and the longest gap that may hide that.</summary>
    public (double Period, double Gap)? Wrap => _form switch
    {
        Form.Count when _secondsPerUnit * (1L << 32) is { } period => (period, period / 128),
        Form.Minutes => (3600, 900),
        Form.Clock => (Day, Day / 4),
        _ => null,
    };

    /// <summary>This row's time. Null if it has none, or one of another form than the first row's.</summary>
    public double? Read()
    {
        (Form Form, double Seconds)? time = table.Quantity(0) is { } count ? FromCount(count) : FromText(table.Cell(0));
        _form ??= time?.Form;
        return time?.Form == _form ? time?.Seconds : null;
    }

    private (Form, double)? FromCount(Quantity count)
    {
        if (Math.Abs(count.Value) > 1e20)
        {
            return null;
        }

        if (count.Words.Length > 0)
        {
            return Unit.Time.ToBase(count.Value, count.Words) is { } seconds ? (Form.Count, seconds) : null;
        }

        return _form is null or Form.Count ? (Form.Count, count.Value * (_secondsPerUnit ??= OwnUnit(count))) : null;
    }

    /// <summary>Two kinds of count are plainly seconds: time_s, and Unix time with decimals.</summary>
    private double OwnUnit(Quantity first)
    {
        bool unixTime = first.Value is > 1e9 and < 4e9 && first.Digits.AsSpan().IndexOfAny('.', ',') == 10;
        return unixTime || Column.Plain(table.Name(0)) == "time_s" ? 1 : throw new InputException(
            "--time-column", $"needs --time-unit: s, ms, us or ns (the first time is {first.Digits})");
    }

    private (Form, double)? FromText(string cell)
    {
        if (TimeText.Pattern().Match(cell) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        double hours = Part("h");
        if (parts["half"].Success)
        {
            hours = hours % 12 + (parts["half"].Value[0] is 'P' or 'p' ? 12 : 0);
        }

        double zone = (parts["zone"].Value == "-" ? -60 : 60) * (60 * Part("zoneH") + Part("zoneM"));
        double seconds = 3600 * hours + 60 * (Part("m") + Part("minutes")) - zone
            + Part("s") + Part("fraction") + Part("ms") / 1000;
        if (!parts["date"].Success)
        {
            return (parts["minutes"].Success ? Form.Minutes : Form.Clock, seconds);
        }

        Form form = parts["zone"].Success ? Form.ZonedDate : Form.Date;
        return _dates.Days(parts["date"].Value) is { } days ? (form, days * Day + seconds) : null;

        double Part(string name) => parts[name] is { Success: true, Value: var digits }
            ? double.Parse(digits.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
    }
}
