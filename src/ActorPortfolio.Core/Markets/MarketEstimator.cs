using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// Turns what the files held into a market, with the same bits on any machine and any number of threads.
/// </summary>
internal sealed class MarketEstimator
{
    private readonly ReturnSample sample;
    private readonly History returns;
    private readonly MarketOptions options;
    private readonly int threads;
    private readonly bool isComplete;
    private readonly List<string> warnings;

    private MarketEstimator(ReturnSample sample, int threads)
    {
        this.sample = sample;
        this.threads = threads;
        returns = sample.Returns;
        options = sample.Scope.Options with
        {
            Factors = sample.Scope.Options.Factors ?? FactorCovariance.DefaultFactors(returns),
        };
        isComplete = !returns.HasGaps();
        warnings = [.. sample.Warnings];
    }

    private MarketData Data => sample.Scope.Data;

    /// <exception cref="InputException">The options do not suit the data.</exception>
    public static Market Estimate(MarketData data, MarketOptions options, int threads)
    {
        var scope = new MarketScope(data, options);
        return data.Kind == SeriesKind.Moments
            ? scope.Narrow(GivenMoments.ToMarket(scope))
            : Estimate(ReturnSample.Of(scope), threads);
    }

    /// <exception cref="InputException">The options do not suit the returns.</exception>
    public static Market Estimate(ReturnSample sample, int threads) =>
        sample.Scope.Narrow(new MarketEstimator(sample, threads).Estimate());

    private Market Estimate()
    {
        var periodsPerYear = sample.PeriodsPerYear;
        var means = Moments.Means(returns, options.Mean, periodsPerYear);
        RefuseOverflow(means);
        var covariance = Covariance(periodsPerYear);
        if (options.OwnMeans is { } ownMeans)
        {
            means = OwnMeans.Of(ownMeans, returns.Names, Data, warnings);
        }

        if (options.Mean == MeanKind.JamesStein)
        {
            var years = (double)History.Present(returns.Values) / returns.Count / periodsPerYear;
            means = Forecasts.JamesStein(means, covariance, years, warnings);
        }

        means = sample.Scope.Forecast(returns.Names, means, covariance, warnings);
        var dates = sample.Dates;
        var summary = new MarketSummary(returns.Count, returns.Rows, dates?[0], dates?[^1], periodsPerYear);
        var isPairwise = !isComplete && options is { OwnCovariance: null, Covariance: CovarianceKind.Sample };
        return new Market(returns.Names, means, covariance, summary)
        {
            Warnings = warnings,
            Sample = sample,
            Returns = isComplete ? returns.Values : null,
            GappedReturns = isPairwise ? returns.Values : null,
            Dates = dates,
            FirstPrices = sample.FirstPrices,
            LastPrices = sample.LastPrices,
            Quotes = Data.Kind == SeriesKind.Prices ? Quote.Latest(Data, options) : null,
            LeftOut = MarketSelection.LeftOut(Data, returns.Names),
            Estimation = Estimation.Of(options),
            Benchmark = sample.Benchmark is var (name, own)
                ? new SeriesBenchmark(name, own, returns, options.Mean, periodsPerYear, threads)
                : null,
        };
    }

    private void RefuseOverflow(double[] means)
    {
        // Far below the largest double, so that the searches' squares and products stay finite too.
        const double Largest = 1e60;
        var variances = Moments.Variances(returns);
        for (var asset = 0; asset < means.Length; asset++)
        {
            var isReal = Math.Abs(means[asset]) < Largest && variances[asset] * sample.PeriodsPerYear < Largest;
            if (!isReal)
            {
                var name = returns.Names[asset];
                throw new InputException(
                    $"{returns.Source}: the returns of {name} are too large to be real. "
                    + $"Correct its values, or use {Exclude([name])}.");
            }
        }
    }

    private CovarianceMatrix Covariance(int periodsPerYear)
    {
        var takesGaps = options.Covariance is CovarianceKind.Sample or CovarianceKind.Ewma;
        if (!isComplete && !takesGaps)
        {
            throw new InputException(
                $"{Estimation.OptionOf(options.Covariance)} needs a complete history, and --missing pairwise keeps "
                + $"the gaps in {Data.Source}. Drop one of the two options.");
        }

        return options is { Covariance: CovarianceKind.Factor, Factors: { } factors }
            ? new CovarianceMatrix(FactorCovariance.Estimate(returns, factors, periodsPerYear, threads))
            : WholeMatrix(periodsPerYear);
    }

    private CovarianceMatrix WholeMatrix(int periodsPerYear) => options.Covariance switch
    {
        _ when options.OwnCovariance is { } table => MatrixOf(OwnCovariance.Of(table, returns.Names, Data, warnings)),
        CovarianceKind.SingleIndex => SingleIndexShrinkage.Estimate(returns, periodsPerYear, threads),
        CovarianceKind.Nonlinear => NonlinearShrinkage.Estimate(returns, periodsPerYear, threads),
        CovarianceKind.Ewma => MatrixOf(EwmaCovariance.Estimate(
            returns, options.HalfLife ?? EwmaCovariance.DefaultHalfLife, periodsPerYear, threads, warnings)),
        _ when isComplete => Moments.Covariance(returns, options.Covariance, periodsPerYear, threads),
        _ => MatrixOf(PairwiseCovariance.Estimate(returns, periodsPerYear, threads, warnings)),
    };

    private CovarianceMatrix MatrixOf(double[] cells) => new(cells, returns.Count);
}
