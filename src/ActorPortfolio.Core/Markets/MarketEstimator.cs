using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// Turns what the files held into a market, with the same bits on any machine and any number of threads. Nothing
/// outside the options' dates is looked at, so a backtest window cannot see its future.
/// </summary>
internal static class MarketEstimator
{
    public static Market Estimate(MarketData data, MarketOptions options, int threads)
    {
        if (options.PeriodsPerYear is < 1)
        {
            throw new InputException("--periods-per-year takes a whole number of at least 1.");
        }

        var warnings = new List<string>(data.Warnings);
        var assets = MarketSelection.Assets(data, options);
        if (data.Kind == SeriesKind.Moments)
        {
            return GivenMoments.ToMarket(data, assets, options, warnings);
        }

        var chosen = MarketSelection.History(data, assets, options);
        var history = Gaps.Treat(chosen, options.Missing, warnings);
        var periodsPerYear = options.PeriodsPerYear ?? MarketCalendar.PeriodsPerYear(chosen, history, warnings);
        CalendarChecks.WarnOfHole(history, warnings);
        var returns = history.ToReturns();
        if (SeriesChecks.Risky(history, returns, warnings) is var risky && risky.Length < returns.Count)
        {
            history = history.WithAssets(risky);
            returns = returns.WithAssets(risky);
        }

        var means = Moments.Means(returns, options.Mean, periodsPerYear);
        SeriesChecks.Warn(history, returns, means, options, warnings);
        MixedCurrencies.Warn(data, returns.Names, warnings);
        var complete = !returns.HasGaps();
        var covariance = complete ? Moments.Covariance(returns, options.Covariance, periodsPerYear, threads)
            : options.Covariance == CovarianceKind.Sample ? PairwiseCovariance.Estimate(returns, periodsPerYear, threads, warnings)
            : throw new InputException(
                $"--covariance ledoit-wolf needs a complete history, and --missing pairwise keeps the gaps in {data.Source}. Drop one of the two options.");
        RefuseOverflow(returns, means, covariance);

        var summary = new MarketSummary(returns.Count, returns.Rows, history.Dates?[0], history.Dates?[^1], periodsPerYear);
        return new Market(returns.Names, means, covariance, summary)
        {
            Warnings = warnings,
            Returns = complete ? returns.Values : null,
            FirstPrices = history.HoldsPrices ? history.FirstValues() : null,
            LastPrices = history.HoldsPrices ? history.LastValues() : null,
            Quotes = history.HoldsPrices ? Quote.Latest(data, options) : null,
            LeftOut = MarketSelection.LeftOut(data, returns.Names),
        };
    }

    private static void RefuseOverflow(History returns, double[] means, double[] covariance)
    {
        // Far below the largest double, so that the searches' squares and products stay finite too.
        const double Largest = 1e60;
        for (var asset = 0; asset < means.Length; asset++)
        {
            if (!(Math.Abs(means[asset]) < Largest && covariance[(asset * means.Length) + asset] < Largest))
            {
                var name = returns.Names[asset];
                throw new InputException($"{returns.Source}: the returns of {name} are too large to be real. Correct its values, or use {Exclude([name])}.");
            }
        }
    }
}
