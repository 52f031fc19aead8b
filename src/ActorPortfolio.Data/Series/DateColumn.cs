using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Series;

/// <summary>Collects a column's dates in every order that they allow, and decides the order from all of them.</summary>
internal sealed class DateColumn(Table table)
{
    private readonly List<int> dayFirst = [];

    // Kept only from the first date that is open to doubt, as most files have none.
    private List<int>? monthFirst, yearFirst;
    private Example? notDayFirst, notMonthFirst, open;
    private bool mayLackYear, hasCertainLateDay;
    private int certain;

    public void Add(DateReadings date, ReadOnlySpan<char> cell, int line)
    {
        mayLackYear |= date.MayLackYear;
        if (date.IsCertain)
        {
            certain++;
            hasCertainLateDay = hasCertainLateDay || DateOnly.FromDayNumber(date.Dmy).Day > 12;
        }
        else
        {
            monthFirst ??= [.. dayFirst];
            yearFirst ??= [.. dayFirst];
            notDayFirst ??= date.Dmy == 0 ? new Example(Words.Quote(cell), line) : null;
            notMonthFirst ??= date.Mdy == 0 ? new Example(Words.Quote(cell), line) : null;
            open ??= date.Dmy != date.Mdy ? new Example(Words.Quote(cell), line) : null;
        }

        dayFirst.Add(date.Dmy);
        monthFirst?.Add(date.Mdy);
        yearFirst?.Add(date.Ymd);
    }

    /// <summary>Each row's day number.</summary>
    public List<int> Decide(DateOrder? option)
    {
        if (mayLackYear && AreYearly(dayFirst))
        {
            throw new InputException($"The dates of {table.Source} seem to have a month and a day but no year. Write them in full, such as 2018-06-29.");
        }

        if (monthFirst is null || yearFirst is null)
        {
            RefuseSwapped(dayFirst);
            return dayFirst;
        }

        var days = option is { } order ? Given(order) : TwoDigitYearsComeFirst() ? yearFirst : Evident();
        if (certain > 2 && !hasCertainLateDay && open is not null && Turns(days) > 2 && notDayFirst is null != notMonthFirst is null && table.Separator is null)
        {
            throw new InputException(
                $"{table.Place(open.Line)}: {open.Cell} is text among real dates that are out of order, so the spreadsheet has probably swapped their days and months. " +
                "Import the original file again with the right date order, or give that file itself.");
        }

        RefuseSwapped(days);
        return days;
    }

    /// <summary>How often the dates step against their main direction.</summary>
    public static int Turns(List<int> days)
    {
        int forward = 0, back = 0;
        for (var row = 1; row < days.Count; row++)
        {
            forward += days[row] > days[row - 1] ? 1 : 0;
            back += days[row] < days[row - 1] ? 1 : 0;
        }

        return Math.Min(forward, back);
    }

    private static bool AreYearly(List<int> days) =>
        days.Count > 2 && Enumerable.Range(1, days.Count - 1).Count(row => Math.Abs(days[row] - days[row - 1]) > 360) * 2 > days.Count;

    // A program that expects the other order swaps day and month wherever it can, and leaves the days after the 12th alone.
    private void RefuseSwapped(List<int> days)
    {
        static int Swapped(int day) => DateOnly.FromDayNumber(day) is { Day: <= 12 } date ? new DateOnly(date.Year, date.Day, date.Month).DayNumber : day;

        // A few shuffled rows may fall into order by chance.
        if (days.Count >= 10 && Turns(days) is > 0 and var turns && Turns(days.ConvertAll(Swapped)) * 4 < turns)
        {
            var day = days.Find(day => Swapped(day) != day);
            throw new InputException(
                $"The dates of {table.Source} are out of order, but in order once days and months up to 12 are swapped: " +
                $"{Iso(DateOnly.FromDayNumber(day))} is probably {Iso(DateOnly.FromDayNumber(Swapped(day)))}. " +
                "Give the original file, or import it again with the right date order. If the dates are right, sort the rows by them.");
        }
    }

    private List<int> Given(DateOrder order) => (order == DateOrder.Dmy ? notDayFirst : notMonthFirst) is { } contrary
        ? throw new InputException(
            $"{table.Place(contrary.Line)}: {contrary.Cell} is no date under --date-order {(order == DateOrder.Dmy ? "dmy" : "mdy")}. Drop the option, or give the other order.")
        : order == DateOrder.Dmy ? dayFirst : monthFirst!;

    // 18/12/20 is rarely year first, so that reading must be the only one, or clearly the one in which the rows are sorted.
    private bool TwoDigitYearsComeFirst()
    {
        if (yearFirst!.Contains(0))
        {
            return false;
        }

        var usual = notDayFirst is null ? dayFirst : notMonthFirst is null ? monthFirst : null;
        if (usual is null)
        {
            // Unless one faulty date has spoiled the usual orders.
            return Turns(yearFirst) * 4 <= Math.Min(Turns(dayFirst), Turns(monthFirst!));
        }

        if (Turns(yearFirst) * 4 < Turns(usual) && (notMonthFirst is not null || Turns(yearFirst) * 4 < Turns(monthFirst!)))
        {
            return true;
        }

        if (!AreYearly(usual) || AreYearly(yearFirst))
        {
            return false;
        }

        // Years misread as days would not step over every weekend.
        return yearFirst.Distinct().Count() >= 15 && yearFirst.TrueForAll(day => DateOnly.FromDayNumber(day).DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)) ? true
            : throw new InputException(
                $"The dates of {table.Source} have two-digit years, and are yearly if the year comes last but daily if it comes first. " +
                "Give --date-order dmy or mdy if it comes last; otherwise write the years in full.");
    }

    private List<int> Evident()
    {
        if (notDayFirst is not null && notMonthFirst is not null)
        {
            // The odd one out is in the order that fewer rows need.
            var (odd, other) = dayFirst.Count(day => day == 0) <= monthFirst!.Count(day => day == 0) ? (notDayFirst, notMonthFirst) : (notMonthFirst, notDayFirst);
            throw new InputException(odd.Line == other.Line
                ? $"{table.Place(odd.Line)}: {odd.Cell} is not a date. Correct it."
                : $"{table.Place(odd.Line)}: {odd.Cell} has day and month in another order than {other.Cell} in {table.RowName(other.Line)}, so no --date-order fits. Write the dates one way.");
        }

        if (notDayFirst is null && notMonthFirst is null && open is not null)
        {
            throw new InputException(
                $"{table.Place(open.Line)}: {open.Cell} could have the day or the month first, and no other date settles it. " +
                $"Give --date-order dmy ({Range(dayFirst)}) or --date-order mdy ({Range(monthFirst!)}).");
        }

        return notDayFirst is null ? dayFirst : monthFirst!;
    }

    // What a reading would mean, so that the user can tell which one is right.
    private static string Range(List<int> days)
    {
        DateOnly[] dates = [.. days.Distinct().Order().Select(DateOnly.FromDayNumber)];
        return $"{Frequency.Of(dates, [], share: 1)?.Name ?? "uneven steps"} from {Iso(dates[0])} to {Iso(dates[^1])}";
    }

    private sealed record Example(string Cell, int Line);
}
