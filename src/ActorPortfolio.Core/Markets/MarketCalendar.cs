using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>A regular spacing of dates, with the room that weekends and holidays need.</summary>
internal sealed record Frequency(string Name, int FewestDays, int MostDays, int PeriodsPerYear)
{
    public static readonly Frequency Daily = new("daily", 1, 4, 252);
    public static readonly Frequency Weekly = new("weekly", 5, 10, 52);
    public static readonly Frequency Monthly = new("monthly", 25, 36, 12);

    public static readonly Frequency[] All =
        [Daily, Weekly, new("fortnightly", 12, 18, 26), Monthly, new("quarterly", 84, 98, 4), new("half-yearly", 175, 190, 2), new("yearly", 355, 375, 1)];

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

    /// <summary>The spacing of at least so large a share of the steps between the dates on which a series has values.</summary>
    /// <param name="dates">Ascending.</param>
    /// <param name="values">NaN marks a date to pass over; empty to take every date.</param>
    /// <param name="share">From a half to 1.</param>
    public static Frequency? Of(DateOnly[] dates, ReadOnlySpan<double> values, double share)
    {
        var counts = new int[All.Length + 1];
        int steps = 0, previous = -1;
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

/// <summary>Works out from the dates how many periods make a year, and refuses histories where no one number is right.</summary>
internal static class MarketCalendar
{
    // So many steps in a row at another spacing are a change of frequency rather than holidays.
    private const int LongestOddStretch = 8;

    /// <summary>The option, or else what the dates within <c>--from</c> and <c>--to</c> say.</summary>
    public static int PeriodsPerYear(MarketData data, MarketOptions options) =>
        options.PeriodsPerYear ?? (data.Kind == SeriesKind.Moments ? 1
            : PeriodsPerYear(MarketSelection.History(data, MarketSelection.Assets(data, options), options).Dates, data.Source));

    public static int PeriodsPerYear(DateOnly[]? dates, string source)
    {
        const string Cure = "Give --periods-per-year: 252 for daily data, 52 for weekly, 12 for monthly.";
        if (dates is null)
        {
            throw new InputException($"{source} has no dates, so the length of a period is unknown. {Cure}");
        }

        var frequency = Frequency.Of(dates, [], share: 0.5)
            ?? throw new InputException($"The dates of {source} are not evenly spaced, so the length of a period is unknown. {Cure}");
        RefuseChangeOfFrequency(dates, frequency, source);
        if (frequency != Frequency.Daily)
        {
            var meanStep = (dates[^1].DayNumber - dates[0].DayNumber) / (dates.Length - 1.0);
            return frequency.PeriodsPerYear == 26 && meanStep > 14.8 ? 24 : frequency.PeriodsPerYear;
        }

        int saturdays = 0, sundays = 0, nextDays = 0;
        for (var row = 0; row < dates.Length; row++)
        {
            saturdays += dates[row].DayOfWeek == DayOfWeek.Saturday ? 1 : 0;
            sundays += dates[row].DayOfWeek == DayOfWeek.Sunday ? 1 : 0;
            nextDays += row > 0 && dates[row].DayNumber == dates[row - 1].DayNumber + 1 ? 1 : 0;
        }

        if (dates.Length > 10 && nextDays * 3 < dates.Length)
        {
            throw new InputException($"The dates of {source} are mostly two to four days apart, neither daily nor weekly. Give --periods-per-year.");
        }

        // One weekend day alone is a market that trades from Sunday to Thursday.
        return Math.Min(saturdays, sundays) * 12 >= dates.Length ? 365 : 252;
    }

    /// <summary>Carrying a weekly price over the days between would pass it off as a calm daily one.</summary>
    public static void RefuseMixedFrequencies(History history)
    {
        if (history.Dates is not { } dates)
        {
            return;
        }

        var frequencies = new Frequency?[history.Count];
        var finest = -1;
        for (var asset = 0; asset < history.Count; asset++)
        {
            frequencies[asset] = History.Present(history.Column(asset)) > 3 ? Frequency.Of(dates, history.Column(asset), share: 0.8) : null;
            if (frequencies[asset] is { } own && (finest < 0 || own.MostDays < frequencies[finest]!.MostDays))
            {
                finest = asset;
            }
        }

        if (finest < 0 || frequencies[finest] is not { } frequency)
        {
            return;
        }

        var (coarser, described) = (new List<string>(), new List<string>());
        for (var asset = 0; asset < history.Count; asset++)
        {
            if (frequencies[asset] is { } own && own != frequency)
            {
                coarser.Add(history.Names[asset]);
                described.Add($"{history.Names[asset]} is {own.Name}");
            }
        }

        if (coarser.Count > 0)
        {
            var shared = CanDropDates(history) ? "--missing drop-dates to keep only the dates that all assets share, or " : "";
            throw new InputException(
                $"The data of {history.Source} mixes frequencies: {history.Names[finest]} is {frequency.Name}, but {Listed(described)}. Use {shared}{Exclude(coarser)}.");
        }

        if (frequency != Frequency.Daily && Frequency.Of(dates, [], share: 0.7) != frequency)
        {
            throw new InputException(
                $"The series of {history.Source} are {frequency.Name} but dated on different days, so their periods do not line up. " +
                (CanDropDates(history) ? "Save them with the same dates, or use --missing drop-dates to keep only the dates that all share."
                    : "Save them with the same dates, or give daily prices."));
        }
    }

    /// <summary>With its weekends as gaps, a stock would lose every Monday's return and have 365 trading days a year.</summary>
    public static void RefuseMixedWeeks(History history)
    {
        if (history.Dates is not { } dates || Frequency.Of(dates, [], share: 0.5) != Frequency.Daily)
        {
            return;
        }

        var (everyDay, weekdays) = (new List<string>(), new List<string>());
        for (var asset = 0; asset < history.Count; asset++)
        {
            var column = history.Column(asset);
            var days = new int[7];
            for (var row = 0; row < dates.Length; row++)
            {
                days[(int)dates[row].DayOfWeek] += double.IsNaN(column[row]) ? 0 : 1;
            }

            if (History.Present(column) is >= 10 and var present)
            {
                (Math.Min(days[(int)DayOfWeek.Saturday], days[(int)DayOfWeek.Sunday]) * 12 >= present ? everyDay : weekdays).Add(history.Names[asset]);
            }
        }

        if (everyDay.Count > 0 && weekdays.Count > 0)
        {
            throw new InputException(
                $"The data of {history.Source} has weekends for {Listed(everyDay)} but not for {Listed(weekdays)}, so --missing pairwise would misstate yearly returns and risks. " +
                $"Use {(history.HoldsPrices ? "--missing drop-dates to keep the weekdays" : "--missing auto")}, or {Exclude(everyDay)}.");
        }
    }

    /// <summary>A mistyped year, or files that do not follow on, leave a step far longer than any holiday.</summary>
    public static void WarnOfHole(History history, List<string> warnings)
    {
        if (history.Dates is not { } dates || !history.HoldsPrices || Frequency.Of(dates, [], share: 0.5) is not { } frequency)
        {
            return;
        }

        for (var row = 1; row < dates.Length; row++)
        {
            if (dates[row].DayNumber - dates[row - 1].DayNumber > Math.Max(21, 3 * frequency.MostDays))
            {
                warnings.Add(
                    $"The {frequency.Name} prices skip from {Iso(dates[row - 1])} to {Iso(dates[row])}, and that step counts as one period. " +
                    "Check those dates, or keep one side with --from or --to.");
                return;
            }
        }
    }

    private static bool CanDropDates(History history) => history.HoldsPrices && history.WithRowsHolding(history.Count).Rows >= history.FewestRows;

    private static void RefuseChangeOfFrequency(DateOnly[] dates, Frequency usual, string source)
    {
        for (int start = 0, end; start < dates.Length - 1; start = end)
        {
            var index = Frequency.IndexOf(dates[start + 1].DayNumber - dates[start].DayNumber);
            for (end = start + 1; end < dates.Length - 1 && Frequency.IndexOf(dates[end + 1].DayNumber - dates[end].DayNumber) == index;)
            {
                end++;
            }

            if (index >= 0 && Frequency.All[index] != usual && end - start >= LongestOddStretch)
            {
                throw new InputException(
                    $"The data of {source} mixes frequencies: it is mostly {usual.Name}, but {Frequency.All[index].Name} from {Iso(dates[start])} to {Iso(dates[end])}. " +
                    "Choose one part with --from and --to, or give --periods-per-year to count every step as one period.");
            }
        }
    }
}
