using System.Text.RegularExpressions;
using ExcelDataReader;

namespace GraphSupOU.IO;

/// <summary>The day from which a workbook counts its dates. Older Macs count from 1904.</summary>
internal enum DayZero
{
    In1900,
    In1904,

    /// <summary>1904, declared as LibreOffice does it, which ExcelDataReader 3.6 overlooks.</summary>
    In1904ReadAs1900,
}

/// <summary>A cell of a workbook as Excel shows it. A time is a count of days, and only its number format says what is meant.</summary>
internal static partial class SheetCell
{
    /// <summary>Excel gives 1900 a leap day that it did not have, so that its days before this one count from a day later.</summary>
    private static readonly DateTime FirstTrueDay = new(1900, 3, 1);

    /// <summary>A double, a DateTime, a TimeSpan for a time of day, text, or null for an empty cell or a formula's error.</summary>
    public static object? Read(IExcelDataReader reader, int column, DayZero dayZero)
    {
        var (value, countsFrom1904) = (reader.GetValue(column), dayZero != DayZero.In1900);
        if (value is DateTime early && dayZero == DayZero.In1904ReadAs1900)
            value = early.AddDays(early < FirstTrueDay ? 1461 : 1462);

        // The built-in formats of East Asian editions have no pattern in the file (ECMA-376, part 1, section 18.8.30).
        // One number means a date in one edition and a time of day in another, so the value has to tell.
        if (value is double days and >= 0 and < 2e6 && reader.GetNumberFormatIndex(column) is (>= 27 and <= 36) or (>= 50 and <= 58))
            return days < 2 ? Rounded(TimeSpan.FromDays(days)) : Rounded(FromDays(days, countsFrom1904));
        return value switch
        {
            DateTime time when SinceDayZero(time, countsFrom1904) is { Days: < 2 } clock && ShowsOnlyClock(reader, column) => Rounded(
                clock
            ),
            DateTime time => Rounded(time),
            TimeSpan clock => Rounded(clock),
            null or double => value,
            int whole => (double)whole,
            _ => Cells.Spell(value),
        };
    }

    private static bool ShowsOnlyClock(IExcelDataReader reader, int column) =>
        !Literals().Replace(reader.GetNumberFormatString(column) ?? "", "").AsSpan().ContainsAny("dDyY");

    private static DateTime FromDays(double days, bool countsFrom1904) =>
        countsFrom1904 ? new DateTime(1904, 1, 1).AddDays(days)
        : new DateTime(1899, 12, 31).AddDays(days) is var early && early < FirstTrueDay ? early
        : new DateTime(1899, 12, 30).AddDays(days);

    private static TimeSpan SinceDayZero(DateTime time, bool countsFrom1904) =>
        time.Year < 1900 ? time.TimeOfDay : time - FromDays(0, countsFrom1904);

    private static DateTime Rounded(DateTime time) => new(Rounded(new TimeSpan(time.Ticks)).Ticks);

    /// <summary>Fractions of a day come back a hair off the second. Within two milliseconds of it, a time is taken to be on it.</summary>
    private static TimeSpan Rounded(TimeSpan time)
    {
        var nearest = (time.Ticks + TimeSpan.TicksPerSecond / 2) / TimeSpan.TicksPerSecond * TimeSpan.TicksPerSecond;
        return Math.Abs(time.Ticks - nearest) <= 2 * TimeSpan.TicksPerMillisecond ? new TimeSpan(nearest) : time;
    }

    /// <summary>Quoted text, and colours or locales in brackets.</summary>
    [GeneratedRegex("\"[^\"]*\"|\\[[^\\]]*\\]")]
    private static partial Regex Literals();
}
