using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Mandates;

/// <summary>
/// A small seeded problem on synthetic returns, with a random mix of every limit and cost. Round figures make ties and
/// degenerate corners common. Some markets have twins or too few periods, and some are badly scaled.
/// </summary>
internal sealed class RandomMandate
{
    public const int PerYear = 12;

    private Rng random;

    public RandomMandate(int seed, int fewestAssets = 2, int mostAssets = 5)
    {
        random = Rng.For(seed, 12);
        var count = fewestAssets + random.Next(mostAssets - fewestAssets + 1);
        var periods = Pick(count + 1, 3, 16, 16, 24, 24, 24) + (count > 8 ? 3 * count : 0);
        Scale = Pick(1, 1, 1, 1, 0.01);
        var common = Series(periods, 0.004, 0.03);
        Returns = [.. Enumerable.Range(0, count).Select(_ => Asset(common))];
        if (OneIn(6))
        {
            Returns[1] = Returns[0];
        }

        var isWeighted = OneIn(2);
        double[] weights = [.. Enumerable.Range(1, count).Select(rank => 2.0 * rank / count / (count + 1))];
        BenchmarkReturns = isWeighted
            ? [.. common.Select((_, period) => Returns.Zip(weights, (own, weight) => weight * own[period]).Sum())]
            : common;
        Market = WithBenchmark(isWeighted ? weights : null);
        Options = WithTrading(WithLimits(Objective(seed)));
    }

    /// <summary>By asset, then by period.</summary>
    public double[][] Returns { get; }

    public double[] BenchmarkReturns { get; }

    public Market Market { get; }

    public OptimizeOptions Options { get; set; }

    /// <summary>What returns and rates are multiplied by.</summary>
    public double Scale { get; }

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private bool OneIn(int odds) => random.Next(odds) == 0;

    private double? Sometimes(int odds, params double[] choices) => OneIn(odds) ? Pick(choices) : null;

    private double[] Series(int periods, double mean, double risk) =>
        [.. Enumerable.Range(0, periods).Select(_ => Scale * (mean + (risk * random.NextGaussian())))];

    private double[] Asset(double[] common)
    {
        var size = OneIn(8) ? Pick(0.001, 0.03, 2.5) : 1;
        var beta = Pick(0.3, 0.8, 1, 1.2);
        return [.. Series(common.Length, 0.006, 0.04).Zip(common, (own, shared) => size * (own + (beta * shared)))];
    }

    private Market WithBenchmark(double[]? weights)
    {
        string[] names = [.. Returns.Select((_, asset) => $"A{asset}")];
        var history = new History("synthetic", HoldsPrices: false, names, null, [.. Returns.SelectMany(own => own)]);
        var means = Moments.Means(history, MeanKind.Arithmetic, PerYear);
        var covariance = Moments.Covariance(history, CovarianceKind.Sample, PerYear, threads: 1);
        var summary = new MarketSummary(names.Length, history.Rows, null, null, PerYear);
        var market = new Market(names, means, covariance, summary) { Returns = history.Values };
        return market.With(weights is null
            ? new SeriesBenchmark("index", BenchmarkReturns, history, MeanKind.Arithmetic, PerYear, threads: 1)
            : new WeightsBenchmark(weights, market));
    }

    private OptimizeOptions Objective(int seed)
    {
        var objective = OneIn(3)
            ? Pick("sortino", "omega", "cvar", "cvar", "drawdown", "var")
            : Pick(
                "sharpe", "sharpe", "variance", "variance", "mean-variance", "return", "return", "tracking", "yu",
                "gilli");
        var hasVariance = ActorPortfolio.Options.ObjectiveTable.Find(objective).TakesL2;
        return new OptimizeOptions
        {
            Objective = objective,
            Lambda = objective == "mean-variance" ? Pick(0, 0.1, 0.5, 0.9, 1) : null,
            L2 = hasVariance ? Sometimes(4, 0.001, 0.05) * Scale * Scale ?? 0 : 0,
            Marr = Pick(0, 0.02, 0.02, 0.06) * Scale,
            Confidence = Pick(0.8, 0.9),
            Seed = seed,
        };
    }

    private OptimizeOptions WithLimits(OptimizeOptions options)
    {
        var shorts = Sometimes(2, 0.2, 0.3, 0.5, 1);
        var buyIn = Sometimes(3, 0.05, 0.1, 0.2);
        options = options with
        {
            MaxShort = shorts ?? 0,
            Net = (shorts is null ? Sometimes(10, 0.5, 1.5) : Sometimes(3, 0, 0, 0, 0.5, 1.5, -0.2)) ?? 1,
            MinWeight = buyIn,
            MaxWeight = Sometimes(3, 0.4, 0.5, 0.6, 0.8),
            MinAssets = buyIn is null ? null : (int?)Sometimes(3, 2, 3),
            MaxAssets = (int?)Sometimes(2, 2, 3, 3, 4),
            MinReturn = Sometimes(5, 0.02, 0.08, 0.15) * Scale,
            MaxRisk = Sometimes(4, 0.08, 0.12, 0.15, 0.2) * Scale,
            MaxTrackingError = Sometimes(5, 0.06, 0.1, 0.15) * Scale,
            Cash = Sometimes(5, 0, 0.02) * Scale,
            Groups = OneIn(3) ? [Group("first", buyIn), Group("second", buyIn)] : [],
            Exposures = OneIn(4) ? [Exposure()] : [],
            Bounds = OneIn(3) ? [.. Market.Assets.Where(_ => OneIn(2)).Select(OwnBounds)] : [],
        };
        var borrows = options.Cash is not null && OneIn(4);
        return options with
        {
            Bounds = borrows ? [.. options.Bounds, new AssetBounds("CASH") { Min = -0.3, Max = 0.5 }] : options.Bounds,
            MaxGross = Sometimes(shorts is null ? 10 : 2, 1, 1.2, 1.6, 2),
        };
    }

    private AssetGroup Group(string name, double? buyIn)
    {
        var least = Sometimes(3, -0.1, 0, 0.2, 0.3);
        var most = Sometimes(2, 0.3, 0.5, 0.7, 1);
        return new AssetGroup(name, [.. Market.Assets.Where(_ => OneIn(2))], least ?? 0, most ?? 1)
        {
            IsMinGiven = least is not null,
            IsMaxGiven = most is not null,
            MinAssets = buyIn is null ? null : (int?)Sometimes(3, 1),
            MaxAssets = (int?)Sometimes(3, 1, 1, 2),
        };
    }

    private Exposure Exposure()
    {
        var unit = Pick(1, 1, 1e-4, 1e5);
        var scores = Market.Assets.Select(name => KeyValuePair.Create(name, unit * Pick(-1, -0.5, 0.2, 0.7, 1.3)));
        var least = Sometimes(2, -0.2, 0, 0.3) * unit;
        return new Exposure("score", [.. scores]) { Min = least, Max = (least ?? 0) + (Pick(0, 0.2, 0.6) * unit) };
    }

    private AssetBounds OwnBounds(string name) => new(name)
    {
        Min = Sometimes(2, -0.3, -0.2, 0, 0.05, 0.15),
        Max = Sometimes(2, 0.3, 0.45, 0.9, 1.2),
        BuyIn = Sometimes(2, 0.03, 0.12, 0.2),
    };

    private OptimizeOptions WithTrading(OptimizeOptions options)
    {
        if (OneIn(2))
        {
            return options;
        }

        var amounts = new decimal[Market.Count];
        for (var lots = (int)Math.Round(options.Net * 10) - (OneIn(5) ? 1 : 0); lots > 0; lots--)
        {
            amounts[random.Next(amounts.Length)] += 0.1m;
        }

        // A short position, and more of a long one for it.
        var moved = OneIn(options.AllowsShorts ? 2 : 8) ? 0.3m : 0;
        amounts[random.Next(amounts.Length)] -= moved;
        amounts[random.Next(amounts.Length)] += moved;
        return options with
        {
            Holdings = new CurrentHoldings(HoldingUnit.Weight, [.. Market.Assets.Zip(amounts, KeyValuePair.Create)]),
            MaxTurnover = Sometimes(3, 0, 0.2, 0.4, 0.7),
            MaxTrades = (int?)Sometimes(2, 0, 2, 2, 3, 3, 4),
            TradePenalty = options.Objective == "yu" ? 0 : Sometimes(2, 0.002, 0.03) * Scale ?? 0,
        };
    }
}
