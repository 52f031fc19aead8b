using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>Assets with their yearly expected returns and covariance.</summary>
public sealed partial class Market
{
    internal Market(string[] assets, double[] means, double[] covariance, MarketSummary summary)
        : this(assets, means, new CovarianceMatrix(covariance, means.Length), summary)
    {
    }

    internal Market(string[] assets, double[] means, CovarianceMatrix covariance, MarketSummary summary)
    {
        Assets = assets;
        Means = means;
        Covariance = covariance;
        Summary = summary;
    }

    /// <summary>The assets' names.</summary>
    public IReadOnlyList<string> Assets { get; }

    /// <summary>The market's size and dates.</summary>
    public MarketSummary Summary { get; }

    /// <summary>What was left out or repaired on the way from the files.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal int Count => Means.Length;

    internal double[] Means { get; }

    internal CovarianceMatrix Covariance { get; }

    /// <summary>Each asset's period returns, one column after the other; null without a complete history.</summary>
    internal double[]? Returns { get; init; }

    /// <summary>The returns with NaN in their gaps, where the covariance came from them pair by pair.</summary>
    internal double[]? GappedReturns { get; init; }

    /// <summary>The dates of the prices or returns that were used; null for data without dates.</summary>
    internal DateOnly[]? Dates { get; init; }

    /// <summary>Null where the data holds no prices, as is <see cref="LastPrices"/>.</summary>
    internal double[]? FirstPrices { get; init; }

    internal double[]? LastPrices { get; init; }

    /// <summary>What shares are valued and traded at, by name; null where the data holds no prices.</summary>
    internal IReadOnlyDictionary<string, Quote>? Quotes { get; init; }

    /// <summary>Names that the data holds and this market left out, so that a mandate may still mention them.</summary>
    internal IReadOnlyList<string> LeftOut { get; init; } = [];

    internal Estimation Estimation { get; init; } = Estimation.Plain;

    /// <summary>What it was estimated from, and can be again in parts; null for given moments.</summary>
    internal ReturnSample? Sample { get; init; }

    /// <summary>What portfolios are measured against, if anything.</summary>
    internal Benchmark? Benchmark { get; init; }

    /// <summary>The same market, measured against a benchmark.</summary>
    internal Market With(Benchmark benchmark) => Copy(History.Sequence(0, Count), benchmark);

    /// <summary>Some of the assets, ascending. The others count as left out.</summary>
    internal Market Subset(int[] kept) => kept.Length == Count ? this : Copy(kept, Benchmark?.Subset(kept));

    private Market Copy(int[] kept, Benchmark? benchmark)
    {
        var isWhole = kept.Length == Count;
        var names = Array.ConvertAll(kept, asset => Assets[asset]);
        var covariance = isWhole ? Covariance : Covariance.Subset(kept);
        return new Market(names, Vectors.Gathered(Means, kept), covariance, Summary with { Assets = kept.Length })
        {
            Warnings = Warnings,
            Returns = isWhole ? Returns : ColumnsOf(Returns, kept),
            GappedReturns = isWhole ? GappedReturns : ColumnsOf(GappedReturns, kept),
            Dates = Dates,
            FirstPrices = FirstPrices is null ? null : Vectors.Gathered(FirstPrices, kept),
            LastPrices = LastPrices is null ? null : Vectors.Gathered(LastPrices, kept),
            Quotes = Quotes,
            LeftOut = [.. LeftOut, .. Assets.Except(names)],
            Estimation = Estimation,
            Sample = Sample,
            HasCash = Array.Exists(kept, IsCash),
            Benchmark = benchmark,
        };
    }

    private double[]? ColumnsOf(double[]? all, int[] kept)
    {
        if (all is null)
        {
            return null;
        }

        var periods = Summary.Periods;
        var returns = new double[kept.Length * periods];
        for (var asset = 0; asset < kept.Length; asset++)
        {
            all.AsSpan(kept[asset] * periods, periods).CopyTo(returns.AsSpan(asset * periods));
        }

        return returns;
    }
}

/// <summary>The size and dates of a market.</summary>
/// <param name="Assets">The number of assets.</param>
/// <param name="Periods">The number of returns; 0 for a file of moments.</param>
/// <param name="From">The first date used.</param>
/// <param name="To">The last date used.</param>
/// <param name="PeriodsPerYear">The factor that makes moments yearly.</param>
public sealed record MarketSummary(int Assets, int Periods, DateOnly? From, DateOnly? To, int PeriodsPerYear)
{
    /// <summary>Whether moments without a history are known to be a year's, as an OR-Library file's are not.</summary>
    internal bool IsGivenYearly { get; init; }
}
