using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>Works out how many periods make a year, from the dates that are used.</summary>
internal static class MarketCalendar
{
    // So many steps in a row at another spacing are a change of frequency rather than holidays.
    private const int LongestOddStretch = 8;

    // Leaving out fewer dates changes a year no more than the holidays of one exchange or another do.
    private const double NearlyAllDates = 0.97;

    /// <summary>The option, or else what the dates within <c>--from</c> and <c>--to</c> say.</summary>
    public static int PeriodsPerYear(MarketData data, MarketOptions options)
    {
        if (options.PeriodsPerYear is not null || data.Kind == SeriesKind.Moments)
        {
            return options.PeriodsPerYear ?? 1;
        }

        var history = MarketSelection.History(data, MarketSelection.Assets(data, options), options);
        return PeriodsPerYear(history.Dates, data.Source);
    }

    /// <summary>For periods that each run from one of the dates to the next.</summary>
    /// <exception cref="InputException">No one number is right.</exception>
    public static int PeriodsPerYear(DateOnly[]? dates, string source) =>
        PeriodsPerYear(dates, source, spanMissingDates: true);

    /// <summary>For what a policy of <c>--missing</c> has kept of the chosen history. Warns of an odd year.</summary>
    /// <exception cref="InputException">No one number is right.</exception>
    public static int PeriodsPerYear(History chosen, History kept, List<string> warnings)
    {
        var periods = OfKept(chosen, kept);
        if (periods is not (365 or 252 or 52 or 26 or 24 or 12 or 4 or 2 or 1))
        {
            warnings.Add(
                $"A year counts {Whole(periods)} periods, as the dates that are used come at that rate"
                + $"{CalendarChecks.DescribeMixedWeeks(chosen)}. --periods-per-year sets another number.");
        }

        return periods;
    }

    private static int OfKept(History chosen, History kept)
    {
        if (kept.Dates is not { } dates || chosen.Dates is not { } all)
        {
            return PeriodsPerYear(null, kept.Source);
        }

        var covered = dates.Length == all.Length ? all : Between(all, dates[0], dates[^1]);
        var lacksDates = dates.Length < covered.Length;
        if (lacksDates && kept.HoldsPrices)
        {
            return OfThinnedPrices(covered, dates, kept.Source);
        }

        // A return that is given, or is taken only between neighbouring rows, covers one period of its own market.
        var periods = PeriodsPerYear(covered, kept.Source, spanMissingDates: kept.HoldsPrices);
        var joinsWeeks = periods > 252 && (lacksDates || kept.HasGaps());
        return joinsWeeks ? OfShortestWeek(chosen, periods) : periods;
    }

    private static DateOnly[] Between(DateOnly[] dates, DateOnly first, DateOnly last)
    {
        var start = 0;
        var end = dates.Length;
        while (dates[start] < first)
        {
            start++;
        }

        while (dates[end - 1] > last)
        {
            end--;
        }

        var between = new DateOnly[end - start];
        Array.Copy(dates, start, between, 0, between.Length);
        return between;
    }

    // Each return spans the dates that were left out, so the year has fewer periods by their share.
    private static int OfThinnedPrices(DateOnly[] covered, DateOnly[] kept, string source)
    {
        var isDaily = Frequency.Of(covered, [], share: 0.5) == Frequency.Daily;
        var hasOwnFrequency = Frequency.Of(kept, [], share: 0.95) is { } own && own != Frequency.Daily;
        var hasOwnWeek = isDaily && new TradingWeek(covered, []).PeriodsPerYear() > 252;
        if (!isDaily || hasOwnFrequency || hasOwnWeek)
        {
            return PeriodsPerYear(kept, source);
        }

        var periods = PeriodsPerYear(covered, source);
        var share = (kept.Length - 1.0) / (covered.Length - 1);
        return share >= NearlyAllDates ? periods : Math.Max(1, (int)Math.Round(periods * share));
    }

    private static int OfShortestWeek(History history, int ofAllDates)
    {
        for (var asset = 0; asset < history.Count; asset++)
        {
            var week = new TradingWeek(history.Dates!, history.Column(asset));
            if (week is { Steps: >= 10, OpenDays: 5 })
            {
                return 252;
            }
        }

        return ofAllDates;
    }

    private static int PeriodsPerYear(DateOnly[]? dates, string source, bool spanMissingDates)
    {
        const string Unknown = "so the length of a period is unknown. "
            + "Give --periods-per-year: 252 for daily data, 52 for weekly, 12 for monthly.";
        if (dates is null)
        {
            throw new InputException($"{source} has no dates, {Unknown}");
        }

        var frequency = Frequency.Of(dates, [], share: 0.5)
            ?? throw new InputException($"The dates of {source} are not evenly spaced, {Unknown}");
        RefuseChangeOfFrequency(dates, frequency, source);
        if (frequency != Frequency.Daily)
        {
            return OfLongPeriods(dates, frequency, spanMissingDates ? frequency.LongestStep : frequency.MostDays);
        }

        var nextDays = 0;
        for (var row = 1; row < dates.Length; row++)
        {
            nextDays += dates[row].DayNumber == dates[row - 1].DayNumber + 1 ? 1 : 0;
        }

        if (dates.Length > 10 && nextDays * 3 < dates.Length)
        {
            throw new InputException(
                $"The dates of {source} are mostly two to four days apart, neither daily nor weekly. "
                + "Give --periods-per-year.");
        }

        return new TradingWeek(dates, []).PeriodsPerYear();
    }

    private static int OfLongPeriods(DateOnly[] dates, Frequency frequency, int longestStep)
    {
        var steps = 0;
        var days = 0;
        var regularSteps = 0;
        var regularDays = 0;
        for (var row = 1; row < dates.Length; row++)
        {
            var step = dates[row].DayNumber - dates[row - 1].DayNumber;
            if (step <= longestStep)
            {
                steps++;
                days += step;
            }

            if (step >= frequency.FewestDays && step <= frequency.MostDays)
            {
                regularSteps++;
                regularDays += step;
            }
        }

        var isTwiceMonthly = frequency.PeriodsPerYear == 26 && regularDays > 14.8 * regularSteps;
        var isFourWeekly = frequency == Frequency.Monthly && regularSteps >= 4 && regularDays < 28.5 * regularSteps;
        var usual = frequency.PeriodsPerYear switch
        {
            _ when isTwiceMonthly => 24,
            _ when isFourWeekly => 13,
            var periods => periods,
        };
        var years = days / TradingWeek.DaysInYear;

        // Weeks of holidays, and a last period that is not over, change nothing.
        var fitsUsual = Math.Abs(steps - (usual * years)) <= (0.045 * steps) + 1.5;
        return fitsUsual ? usual : Math.Max(1, (int)Math.Round(steps / years));
    }

    private static void RefuseChangeOfFrequency(DateOnly[] dates, Frequency usual, string source)
    {
        int SpacingAfter(int row) => Frequency.IndexOf(dates[row + 1].DayNumber - dates[row].DayNumber);

        for (int start = 0, end; start < dates.Length - 1; start = end)
        {
            var index = SpacingAfter(start);
            end = start + 1;
            while (end < dates.Length - 1 && SpacingAfter(end) == index)
            {
                end++;
            }

            if (index >= 0 && Frequency.All[index] != usual && end - start >= LongestOddStretch)
            {
                throw new InputException(
                    $"The data of {source} mixes frequencies: it is mostly {usual.Name}, "
                    + $"but {Frequency.All[index].Name} from {Iso(dates[start])} to {Iso(dates[end])}. "
                    + "Choose one part with --from and --to, "
                    + "or give --periods-per-year to count every step as one period.");
            }
        }
    }
}
