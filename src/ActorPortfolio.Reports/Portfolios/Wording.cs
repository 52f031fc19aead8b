using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Text;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The phrases that tables and reports share.</summary>
internal static class Wording
{
    public static string Describe(MarketSummary market) =>
        market.Periods == 0 ? $"{Counted(market.Assets, "asset")}, given as means and covariances"
        : $"{Counted(market.Assets, "asset")}, {Counted(market.Periods, "return")}"
            + (market.From is null ? "" : $" from {Cell.Date(market.From)} to {Cell.Date(market.To)}")
            + $", {Cell.Digits(market.PeriodsPerYear)} a year";

    /// <summary>The label of figures that were fitted to a history; null where there is none.</summary>
    /// <param name="market">The history.</param>
    /// <param name="check">What shows the figures out of sample.</param>
    public static string? InSample(MarketSummary market, string check) => market.Periods == 0
        ? null
        : $"These figures are in sample, so expect worse. Use {check} to see them on unseen periods.";

    public static string Duration(double seconds) => seconds < 1 ? $"{Cell.Number(1000 * seconds, seconds < 0.01 ? 1 : 0)} ms" : $"{Cell.Number(seconds, 1)} s";

    /// <summary>A share to two digits that "at most" stays true of, in percent unless it is tiny.</summary>
    public static string RoundedUp(double share)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(share)) - 1);
        var rounded = double.IsNormal(unit) ? Math.Ceiling((share / unit) - 1e-9) * unit : share;
        return rounded >= 1e-4 ? $"{Cell.Significant(100 * rounded, 2)}%" : Cell.Significant(rounded, 2).Shown;
    }

    /// <summary>What the figures are for: moments from a file are used as they stand.</summary>
    public static string Period(MarketSummary market) =>
        market is { Periods: 0, IsGivenYearly: false } ? "period" : "year";

    /// <summary>Fills lines with whole items.</summary>
    public static IEnumerable<string> Lines(IEnumerable<string> items, string separator, int width)
    {
        var line = "";
        foreach (var item in items)
        {
            if (line.Length > 0 && line.Length + separator.Length + item.Length > width)
            {
                yield return line + separator.TrimEnd();
                line = "";
            }

            line += line.Length > 0 ? separator + item : item;
        }

        if (line.Length > 0)
        {
            yield return line;
        }
    }
}
