using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>Finds assets whose calendars do not go together, and holes in the dates.</summary>
internal static class CalendarChecks
{
    private const int FewestStepsForAWeek = 9;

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
            var column = history.Column(asset);
            frequencies[asset] = History.Present(column) > 3 ? Frequency.Of(dates, column, share: 0.8) : null;
            if (frequencies[asset] is { } own && (finest < 0 || own.MostDays < frequencies[finest]!.MostDays))
            {
                finest = asset;
            }
        }

        if (finest < 0 || frequencies[finest] is not { } frequency)
        {
            return;
        }

        List<string> coarser = [], described = [];
        for (var asset = 0; asset < history.Count; asset++)
        {
            if (frequencies[asset] is { } own && own != frequency)
            {
                coarser.Add(history.Names[asset]);
                described.Add($"{history.Names[asset]} is {own.Name}");
            }
        }

        const string DropDates = "--missing drop-dates to keep only the dates that all assets share";
        if (coarser.Count > 0)
        {
            var cure = CanDropDates(history) ? $"{DropDates}, or {Exclude(coarser)}" : Exclude(coarser);
            throw new InputException(
                $"The data of {history.Source} mixes frequencies: {history.Names[finest]} is {frequency.Name}, "
                + $"but {Listed(described)}. Use {cure}.");
        }

        if (frequency != Frequency.Daily && Frequency.Of(dates, [], share: 0.7) != frequency)
        {
            var cure = CanDropDates(history) ? $"use {DropDates}" : "give daily prices";
            throw new InputException(
                $"The series of {history.Source} are {frequency.Name} but dated on different days, "
                + $"so their periods do not line up. Save them with the same dates, or {cure}.");
        }
    }

    /// <summary>With another market's extra days as gaps, an asset would lose one return of every week.</summary>
    public static void RefuseMixedWeeks(History history)
    {
        List<string> everyDay = [], fewerDays = [];
        foreach (var (name, week) in WeeksOf(history))
        {
            var tradesAtWeekends = week.IsOpen(DayOfWeek.Saturday) && week.IsOpen(DayOfWeek.Sunday);
            (tradesAtWeekends ? everyDay : fewerDays).Add(name);
        }

        if (everyDay.Count > 0 && fewerDays.Count > 0)
        {
            var policy = history.HoldsPrices ? "--missing drop-dates to keep the weekdays" : "--missing auto";
            throw new InputException(
                $"The data of {history.Source} has weekends for {Listed(everyDay)} but not for {Listed(fewerDays)}, "
                + $"so --missing pairwise would misstate yearly returns and risks. Use {policy}, "
                + $"or {Exclude(everyDay)}.");
        }
    }

    /// <summary>" (the trading weeks differ: …)", ready to append; nothing where the weekends are the same.</summary>
    public static string DescribeMixedWeeks(History history)
    {
        var weeks = WeeksOf(history)
            .Where(asset => asset.Week.OpenDays >= 5)
            .GroupBy(asset => Describe(asset.Week), asset => asset.Name)
            .Select(week => $"{week.Key} for {Listed([.. week])}")
            .ToList();
        return weeks.Count > 1 ? $" (the trading weeks differ: {string.Join("; ", weeks)})" : "";
    }

    /// <summary>A mistyped year, or files that do not follow on, leave a step far longer than any holiday.</summary>
    public static void WarnOfHole(History history, List<string> warnings)
    {
        if (history is not { Dates: { } dates, HoldsPrices: true } || Frequency.Of(dates, [], 0.5) is not { } frequency)
        {
            return;
        }

        for (var row = 1; row < dates.Length; row++)
        {
            if (dates[row].DayNumber - dates[row - 1].DayNumber > frequency.LongestStep)
            {
                warnings.Add(
                    $"The {frequency.Name} prices skip from {Iso(dates[row - 1])} to {Iso(dates[row])}, and that step "
                    + "counts as one period. Check those dates, or keep one side with --from or --to.");
                return;
            }
        }
    }

    // None unless the history is daily.
    private static List<(string Name, TradingWeek Week)> WeeksOf(History history)
    {
        List<(string, TradingWeek)> weeks = [];
        if (history.Dates is not { } dates || Frequency.Of(dates, [], share: 0.5) != Frequency.Daily)
        {
            return weeks;
        }

        for (var asset = 0; asset < history.Count; asset++)
        {
            if (new TradingWeek(dates, history.Column(asset)) is { Steps: >= FewestStepsForAWeek } week)
            {
                weeks.Add((history.Names[asset], week));
            }
        }

        return weeks;
    }

    private static string Describe(TradingWeek week)
    {
        string[] closed = [.. Enum.GetValues<DayOfWeek>().Where(day => !week.IsOpen(day)).Select(day => $"{day}s")];
        return closed.Length == 0 ? "every day" : $"closed on {Listed(closed)}";
    }

    private static bool CanDropDates(History history) =>
        history.HoldsPrices && history.WithRowsHolding(history.Count).Rows >= history.FewestRows;
}
