using ActorPortfolio.Numerics;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// Turns what the files held into a market, with the same bits on any machine and any number of threads. Nothing
/// outside the options' dates is looked at, so a backtest window cannot see its future.
/// </summary>
internal sealed class MarketEstimator
{
    private readonly MarketData data;
    private readonly MarketOptions options;
    private readonly int threads;
    private readonly List<string> warnings;

    private MarketEstimator(MarketData data, MarketOptions options, int threads)
    {
        this.data = data;
        this.options = options;
        this.threads = threads;
        warnings = [.. data.Warnings];
    }

    /// <exception cref="InputException">The options do not suit the data.</exception>
    public static Market Estimate(MarketData data, MarketOptions options, int threads)
    {
        if (options.PeriodsPerYear is < 1)
        {
            throw new InputException("--periods-per-year takes a whole number of at least 1.");
        }

        OwnInputs.RefuseReplacedOptions(options, namesMean: false, namesCovariance: false);
        var estimator = new MarketEstimator(data, options, threads);
        var assets = MarketSelection.Assets(data, options);
        return BenchmarkMembers.Find(data, options) is { } members
            ? estimator.AgainstWeights(assets, members)
            : estimator.Estimate(assets);
    }

    private static void RefuseOverflow(History returns, double[] means, double[] covariance)
    {
        // Far below the largest double, so that the searches' squares and products stay finite too.
        const double Largest = 1e60;
        for (var asset = 0; asset < means.Length; asset++)
        {
            var isReal = Math.Abs(means[asset]) < Largest && covariance[(asset * means.Length) + asset] < Largest;
            if (!isReal)
            {
                var name = returns.Names[asset];
                throw new InputException(
                    $"{returns.Source}: the returns of {name} are too large to be real. "
                    + $"Correct its values, or use {Exclude([name])}.");
            }
        }
    }

    private Market AgainstWeights(int[] assets, BenchmarkMembers members)
    {
        var whole = Estimate([.. assets.Union(members.Columns).Order()]);
        var chosen = assets.Select(column => data.Assets[column]).ToHashSet(StringComparer.Ordinal);
        int[] kept = [.. Enumerable.Range(0, whole.Count).Where(asset => chosen.Contains(whole.Assets[asset]))];
        var benchmark = members.On(whole);
        return kept.Length > 0
            ? whole.With(benchmark).Subset(kept)
            : throw new InputException(
                $"None of the chosen assets of {data.Source} has data on the dates of --benchmark-weights' members. "
                + "Use --missing drop-dates, or choose other assets or dates.");
    }

    private Market Estimate(int[] assets)
    {
        if (data.Kind == SeriesKind.Moments)
        {
            return GivenMoments.ToMarket(data, assets, options, warnings);
        }

        if (BenchmarkColumn.Find(data, options) is not { } column)
        {
            var chosen = MarketSelection.History(data, assets, options);
            return FromHistory(chosen, Gaps.Treat(chosen, options.Missing, warnings));
        }

        var together = column.WithAssets(data, assets, options);
        var (treated, own) = column.Treat(together, options.Missing, warnings);
        return FromHistory(together, treated, (returns, periodsPerYear) =>
            new SeriesBenchmark(column.Name, own, returns, options.Mean, periodsPerYear, threads));
    }

    /// <param name="chosen">The history before its gaps were treated.</param>
    /// <param name="history">The history after.</param>
    /// <param name="benchmarkOf">Builds the benchmark from the assets' returns and the periods in a year.</param>
    private Market FromHistory(History chosen, History history, Func<History, int, Benchmark>? benchmarkOf = null)
    {
        var periodsPerYear = options.PeriodsPerYear ?? MarketCalendar.PeriodsPerYear(chosen, history, warnings);
        CalendarChecks.WarnOfHole(history, warnings);
        Turns.Offer();
        var returns = history.ToReturns();
        var risky = SeriesChecks.Risky(history, returns, warnings);
        if (options.OwnCovariance is { } table)
        {
            var moving = risky;
            var names = Array.ConvertAll(moving, asset => returns.Names[asset]);
            risky = Array.ConvertAll(OwnCovariance.Risky(table, names, data, warnings), place => moving[place]);
        }

        if (risky.Length < returns.Count)
        {
            history = history.WithAssets(risky);
            returns = returns.WithAssets(risky);
        }

        var means = Moments.Means(returns, options.Mean, periodsPerYear);
        SeriesChecks.Warn(history, returns, means, options, warnings);
        MixedCurrencies.Warn(data, returns.Names, warnings);
        Turns.Offer();
        var isComplete = !returns.HasGaps();
        var covariance = CovarianceOf(returns, isComplete, periodsPerYear);
        RefuseOverflow(returns, means, covariance);
        if (options.OwnMeans is { } ownMeans)
        {
            means = OwnMeans.Of(ownMeans, returns.Names, data, warnings);
        }

        var dates = history.Dates;
        var summary = new MarketSummary(returns.Count, returns.Rows, dates?[0], dates?[^1], periodsPerYear);
        return new Market(returns.Names, means, covariance, summary)
        {
            Warnings = warnings,
            Returns = isComplete ? returns.Values : null,
            GappedReturns = isComplete || options.OwnCovariance is not null ? null : returns.Values,
            Dates = dates,
            FirstPrices = history.HoldsPrices ? history.FirstValues() : null,
            LastPrices = history.HoldsPrices ? history.LastValues() : null,
            Quotes = history.HoldsPrices ? Quote.Latest(data, options) : null,
            LeftOut = MarketSelection.LeftOut(data, returns.Names),
            IsShrunk = options.Covariance != CovarianceKind.Sample,
            HasOwnMeans = options.OwnMeans is not null,
            HasOwnCovariance = options.OwnCovariance is not null,
            Benchmark = benchmarkOf?.Invoke(returns, periodsPerYear),
        };
    }

    private double[] CovarianceOf(History returns, bool isComplete, int periodsPerYear)
    {
        if (options.OwnCovariance is { } table)
        {
            return OwnCovariance.Of(table, returns.Names, data, warnings);
        }

        return isComplete
            ? Moments.Covariance(returns, options.Covariance, periodsPerYear, threads)
            : CovarianceWithGaps(returns, periodsPerYear);
    }

    private double[] CovarianceWithGaps(History returns, int periodsPerYear) =>
        options.Covariance == CovarianceKind.Sample
            ? PairwiseCovariance.Estimate(returns, periodsPerYear, threads, warnings)
            : throw new InputException(
                "--covariance ledoit-wolf needs a complete history, and --missing pairwise keeps the gaps in "
                + $"{data.Source}. Drop one of the two options.");
}
