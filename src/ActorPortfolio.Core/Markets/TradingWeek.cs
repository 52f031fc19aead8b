namespace ActorPortfolio.Markets;

/// <summary>The days of the week on which a daily series usually has values, and how many make its year.</summary>
internal sealed class TradingWeek
{
    public const double DaysInYear = 365.25;

    // The exchanges with the most holidays close on 7% of their weekdays, some for more than a week at a time.
    private const double MostHolidays = 0.08;
    private const int LongestClosure = 8;

    // A shorter history cannot tell a holiday or a special session from the rule.
    private const int FewestDaysToJudge = 14;

    // By day of the week, after the first date: how many the history passes over or ends on, and how many it has.
    private readonly int[] passed = new int[7];
    private readonly int[] present = new int[7];

    /// <param name="dates">Ascending.</param>
    /// <param name="values">NaN marks a date to pass over; empty to take every date.</param>
    public TradingWeek(DateOnly[] dates, ReadOnlySpan<double> values)
    {
        DateOnly? previous = null;
        for (var row = 0; row < dates.Length; row++)
        {
            if (values.IsEmpty || !double.IsNaN(values[row]))
            {
                AddStep(previous ?? dates[row], dates[row]);
                previous = dates[row];
            }
        }

        for (var day = DayOfWeek.Sunday; day <= DayOfWeek.Saturday; day++)
        {
            OpenDays += IsOpen(day) ? 1 : 0;
        }
    }

    public int OpenDays { get; }

    /// <summary>The steps from one date to the next, without holes.</summary>
    public int Steps { get; private set; }

    /// <summary>The calendar days that those steps cover.</summary>
    public int Days { get; private set; }

    /// <summary>Whether it is open on most such days. A day that the history never passes is taken as usual.</summary>
    public bool IsOpen(DayOfWeek day) =>
        passed[(int)day] == 0 ? day is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
            : present[(int)day] * 2 > passed[(int)day];

    /// <summary>252 for any five days with the usual holidays, 365 for all seven, else the dates' own rate.</summary>
    public int PeriodsPerYear()
    {
        if (Days < FewestDaysToJudge)
        {
            return IsOpen(DayOfWeek.Saturday) && IsOpen(DayOfWeek.Sunday) ? 365 : 252;
        }

        var weekdays = Days - passed[(int)DayOfWeek.Saturday] - passed[(int)DayOfWeek.Sunday];
        var hasUsualHolidays = weekdays - Steps <= (MostHolidays * weekdays) + LongestClosure;
        var hasFewExtraDays = Steps - weekdays <= (0.02 * weekdays) + 2;
        if (OpenDays <= 5 && hasUsualHolidays && hasFewExtraDays && !SkipsAWeekday())
        {
            return 252;
        }

        if (OpenDays == 7 && Days - Steps <= (0.02 * Days) + 1)
        {
            return 365;
        }

        // Counted against its own open days, a history that ends in midweek gives the rate of whole weeks.
        var openDaysPassed = 0;
        for (var day = DayOfWeek.Sunday; day <= DayOfWeek.Saturday; day++)
        {
            openDaysPassed += IsOpen(day) ? passed[(int)day] : 0;
        }

        var perDay = OpenDays >= 4 ? OpenDays / 7.0 * Steps / openDaysPassed : (double)Steps / Days;
        return (int)Math.Round(perDay * DaysInYear);
    }

    private bool SkipsAWeekday()
    {
        var daysSeen = 0;
        foreach (var count in present)
        {
            daysSeen += count > 0 ? 1 : 0;
        }

        return daysSeen < 5 && Days >= 2 * FewestDaysToJudge;
    }

    private void AddStep(DateOnly from, DateOnly to)
    {
        var days = to.DayNumber - from.DayNumber;
        if (days == 0 || days > Frequency.Daily.LongestStep)
        {
            return;
        }

        Steps++;
        Days += days;
        present[(int)to.DayOfWeek]++;
        for (var day = 1; day <= days; day++)
        {
            passed[((int)from.DayOfWeek + day) % 7]++;
        }
    }
}
