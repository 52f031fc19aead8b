using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Downside;

/// <summary>Seeded markets and limits, with the ties that real prices have.</summary>
internal static class SmallProblems
{
    public static TheoryData<string> Objectives => ["sortino", "omega", "cvar", "var", "drawdown"];

    public static TheoryData<string> ConvexObjectives => ["sortino", "omega", "cvar", "drawdown"];

    /// <summary>DOWNSIDE_TRIALS=20 runs twenty times as many problems.</summary>
    public static IEnumerable<int> Seeds(int count) => Enumerable.Range(1, count * (int.TryParse(Environment.GetEnvironmentVariable("DOWNSIDE_TRIALS"), out var times) ? times : 1));

    public static Market FromReturns(params double[][] columns) =>
        MarketEstimator.Estimate(
            new MarketData("synthetic", SeriesKind.Returns, [.. columns.Select((_, asset) => $"A{asset}")], null, [.. columns.SelectMany(column => column)], []),
            new MarketOptions { PeriodsPerYear = 52 },
            1);

    /// <summary>By turns, returns are rounded to whole percents, the first asset is repeated, one is nearly cash, and some periods are holidays.</summary>
    public static Market Market(int seed, int assets, int periods)
    {
        var random = Rng.For(seed, 0);
        double[] common = [.. Enumerable.Range(0, periods).Select(_ => 0.015 * random.NextGaussian())];
        var columns = new double[assets][];
        for (var asset = 0; asset < assets; asset++)
        {
            double drift = 0.008 * random.NextDouble(), risk = 0.01 + (0.03 * random.NextDouble());
            columns[asset] = [.. common.Select((shock, period) => seed % 5 == 0 && period % 7 == 0 ? 0 : Math.Round(drift + shock + (risk * random.NextGaussian()), seed % 3 == 0 ? 2 : 9))];
        }

        columns[^1] = seed % 4 == 0 ? columns[0] : columns[^1];
        columns[1] = seed % 11 == 0 ? Array.ConvertAll(columns[1], value => 0.0004 + (value / 200)) : columns[1];
        return FromReturns(columns);
    }

    /// <summary>Each kind of limit with a chance of its own. Some draws cannot be met.</summary>
    public static OptimizeOptions Limits(int seed, Market market, string objective, bool holdingLimits)
    {
        var random = Rng.For(seed, 1);
        var options = new OptimizeOptions
        {
            Objective = objective,
            Seed = seed,
            Marr = random.Next(2) * 0.03,
            Confidence = 0.8 + (random.Next(4) * 0.05),
            MaxWeight = random.Next(2) == 0 ? Math.Max(0.25, 1.0 / market.Count) + (random.Next(4) * 0.125) : null,
            MinReturn = random.Next(3) == 0 ? market.Means.Average() : null,
            Groups = random.Next(2) == 0 ? [] :
            [
                new("first", [.. market.Assets.Take(market.Count / 2)], random.Next(3) * 0.2, 0.4 + (random.Next(3) * 0.2)),
                new("third", [.. market.Assets.Where((_, asset) => asset % 3 == 1)], 0, 0.3),
            ],
        };
        if (random.Next(2) == 0)
        {
            var first = random.Next(market.Count);
            decimal[] held = [0.4m, 0.3m, random.Next(2) == 0 ? 0.3m : 0.2m];
            var amounts = held.Select((weight, i) => KeyValuePair.Create(market.Assets[(first + i) % market.Count], weight));
            options = options with { Holdings = new CurrentHoldings(HoldingUnit.Weight, [.. amounts]), MaxTurnover = 0.2 + (random.Next(5) * 0.1) };
        }

        return !holdingLimits ? options : options with
        {
            MaxAssets = Math.Min(market.Count, 3 + random.Next(3)),
            MinWeight = seed % 3 == 1 ? null : 0.05 * (1 + random.Next(4)),
            MinAssets = seed % 3 == 2 ? 3 : null,
        };
    }

    public static OptimizeResult? TrySolve(Market market, OptimizeOptions options)
    {
        try
        {
            return Optimizer.Optimize(market, options, 1);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
