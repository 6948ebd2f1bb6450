using System.Globalization;
using System.Text.RegularExpressions;
using RelayBc.Inputs.Tables;

namespace RelayBc.Inputs.Logs;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>Reads one log's dates as days from its first. It never guesses which number is the month.</summary>
internal sealed partial class Dates(DateOrder? order, TableReader table)
{
    private (string Text, DateOnly? Date) _last;
    private int? _firstDay;

    public int? Days(string text)
    {
        _last = text == _last.Text ? _last : (text, Parse(text));
        _firstDay ??= _last.Date?.DayNumber;
        return _last.Date?.DayNumber - _firstDay;
    }

    [GeneratedRegex(@"^([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{2})$")]
    private static partial Regex YearLast();

    // The year comes first, or the month has a name.
    [GeneratedRegex(@"^[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}$|\p{L}{3}")]
    private static partial Regex Unambiguous();

    /// <summary>A number over 12 cannot be the month.</summary>
    private static DateOrder? EvidentOrder(int first, int second) => (first, second) switch
    {
        ( > 12, _) => DateOrder.DayFirst,
        (_, > 12) => DateOrder.MonthFirst,
        _ => null,
    };

    private DateOnly? Parse(string text)
    {
        if (YearLast().Match(text) is { Success: true, Groups: var parts })
        {
            int[] numbers = [.. parts.Values.Skip(1).Select(p => int.Parse(p.Value, CultureInfo.InvariantCulture))];
            (int first, int second, int year) = (numbers[0], numbers[1], numbers[2]);

            // With a year of two digits, the first number may be the year as well.
            order ??= year < 100 ? null : EvidentOrder(first, second);
            if (order == null && (first != second || year < 100))
            {
                throw new InputException(
                    table.Place(0),
                    $"the day and the month of {text} are ambiguous; add --date-order day-first or month-first");
            }

            (int day, int month) = order == DateOrder.DayFirst ? (first, second) : (second, first);
            text = $"{(year < 100 ? 2000 + year : year)}-{month}-{day}";
        }

        text = text.Length == 8 && text.All(char.IsAsciiDigit) ? $"{text[..4]}-{text[4..6]}-{text[6..]}" : text;
        return Unambiguous().IsMatch(text) && DateOnly.TryParse(text, CultureInfo.InvariantCulture, out DateOnly date)
            ? date
            : null;
    }
}
