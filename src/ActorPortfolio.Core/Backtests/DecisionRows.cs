using ActorPortfolio.Options;
using ActorPortfolio.Text;

namespace ActorPortfolio.Backtests;

/// <summary>The rows on which a backtest trades: every so many, or the last of each month, quarter or year.</summary>
internal static class DecisionRows
{
    /// <param name="prices">The rows.</param>
    /// <param name="settings">They have a step or a calendar.</param>
    /// <param name="first">The first row that has a full window behind it. It is not the last.</param>
    /// <param name="source">What messages call the data.</param>
    /// <exception cref="InputException">A calendar finds no date to trade on.</exception>
    public static int[] Of(PriceHistory prices, Settings settings, int first, string source)
    {
        var candidates = Enumerable.Range(first, prices.Rows - 1 - first);
        if (settings.Rebalance is not { } calendar)
        {
            return [.. candidates.Where(row => (row - first) % settings.Step == 0)];
        }

        var dates = prices.Dates ?? throw new InputException(
            $"--rebalance needs dates, and {source} has none. Use --step with a number of periods.");
        int[] rows = [.. candidates.Where(row => TermOf(dates[row], calendar) != TermOf(dates[row + 1], calendar))];
        return rows.Length > 0
            ? rows
            : throw new InputException(
                $"--rebalance finds no date to trade on: the first window is full on {Phrases.Iso(dates[first])}, and "
                + $"the data ends on {Phrases.Iso(dates[^1])}, before the next turn of the calendar. "
                + "Use a shorter --window, rebalance more often, or give more data.");
    }

    private static int TermOf(DateOnly date, RebalanceCalendar calendar) =>
        ((date.Year * 12) + date.Month - 1) / (int)calendar;
}
