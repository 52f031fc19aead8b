namespace ActorPortfolio.Markets;

/// <summary>A regular spacing of dates, with the room that weekends and holidays need.</summary>
internal sealed record Frequency(string Name, int FewestDays, int MostDays, int PeriodsPerYear)
{
    public static readonly Frequency Daily = new("daily", 1, 4, 252);
    public static readonly Frequency Weekly = new("weekly", 5, 10, 52);
    public static readonly Frequency Monthly = new("monthly", 25, 36, 12);

    public static readonly Frequency[] All =
    [
        Daily,
        Weekly,
        new("fortnightly", 12, 18, 26),
        Monthly,
        new("quarterly", 84, 98, 4),
        new("half-yearly", 175, 190, 2),
        new("yearly", 355, 375, 1),
    ];

    /// <summary>A longer step is a hole in the data, rather than holidays or a few dates left out.</summary>
    public int LongestStep => Math.Max(21, 3 * MostDays);

    /// <summary>The position in <see cref="All"/> of the spacing that a step of so many days fits, or −1.</summary>
    public static int IndexOf(int days)
    {
        for (var index = 0; index < All.Length; index++)
        {
            if (days <= All[index].MostDays)
            {
                return days >= All[index].FewestDays ? index : -1;
            }
        }

        return -1;
    }

    /// <summary>The spacing of at least so large a share of the steps between the dates of a series.</summary>
    /// <param name="dates">Ascending.</param>
    /// <param name="values">NaN marks a date to pass over; empty to take every date.</param>
    /// <param name="share">From a half to 1.</param>
    public static Frequency? Of(DateOnly[] dates, ReadOnlySpan<double> values, double share)
    {
        var counts = new int[All.Length + 1];
        var steps = 0;
        var previous = -1;
        for (var row = 0; row < dates.Length; row++)
        {
            if (values.IsEmpty || !double.IsNaN(values[row]))
            {
                if (previous >= 0)
                {
                    counts[IndexOf(dates[row].DayNumber - previous) + 1]++;
                    steps++;
                }

                previous = dates[row].DayNumber;
            }
        }

        for (var index = 0; index < All.Length; index++)
        {
            if (steps > 0 && counts[index + 1] >= share * steps)
            {
                return All[index];
            }
        }

        return null;
    }
}
