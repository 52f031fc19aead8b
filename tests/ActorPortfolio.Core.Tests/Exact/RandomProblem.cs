using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;

namespace ActorPortfolio.Core.Tests.Exact;

/// <summary>A small seeded problem with a random mix of every kind of limit. Round limits make ties and degenerate corners common.</summary>
internal sealed record RandomProblem(Market Market, OptimizeOptions Options)
{
    public static RandomProblem Create(int seed, int fewestAssets, int mostAssets)
    {
        var random = Rng.For(seed, 77);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        var count = fewestAssets + random.Next(mostAssets - fewestAssets + 1);
        var market = RandomMarket(count, factors: Pick(1, 3, count), specificRisk: Pick(0.02, 0.02, 0.005, 0), duplicate: random.Next(6) == 0, ref random);
        var objective = Pick("sharpe", "sharpe", "variance", "mean-variance", "yu", "gilli");
        var holds = random.Next(3) == 0;
        return new RandomProblem(market, new OptimizeOptions
        {
            Objective = objective,
            Lambda = objective == "mean-variance" ? Pick(0, 0.02, 0.5, 0.9) : null,
            Marr = Pick(0, 0.05, 0.12),
            MinAssets = Pick<int?>(null, null, null, 2, 3, 4),
            MaxAssets = Pick<int?>(null, 2, 3, 4, 4, 5, 6),
            MinWeight = Pick<double?>(null, 0.01, 0.05, 0.1, 0.2),
            MaxWeight = Pick<double?>(null, null, 0.6, 0.5, 0.4, 0.25),
            MinReturn = Pick<double?>(null, null, null, 0.1, 0.15),
            Groups = random.Next(3) == 0 ? [.. RandomGroups(market, "sector", 3, ref random), .. RandomGroups(market, "country", 2 * random.Next(2), ref random)] : [],
            Holdings = holds ? RandomHoldings(market, ref random) : null,
            MaxTurnover = holds ? Pick(0, 0.1, 0.25, 0.4, 0.6) : null,
            Seed = seed,
        });
    }

    /// <summary>The objective alone, which exists even where the limits clash.</summary>
    public Objective Objective()
    {
        var unlimited = Bounds.Uniform(Market.Count, buyIn: 0, cap: 1, minAssets: 1, maxAssets: Market.Count);
        return ObjectiveTable.Find(Options.Objective).Create(new ObjectiveInputs(Market, unlimited, Options));
    }

    /// <summary>Without specific risk and with few factors, the covariance is singular.</summary>
    public static Market RandomMarket(int count, int factors, double specificRisk, bool duplicate, ref Rng random)
    {
        var (loadings, means, own) = (new double[count][], new double[count], new double[count]);
        for (var asset = 0; asset < count; asset++)
        {
            loadings[asset] = new double[factors + 1];
            for (var factor = 0; factor < factors; factor++)
            {
                loadings[asset][factor] = 0.2 * random.NextGaussian() / Math.Sqrt(factors);
            }

            // Every asset moves with the market, so that no portfolio is free of risk.
            loadings[asset][factors] = 0.05 + (0.15 * random.NextDouble());
            (means[asset], own[asset]) = (Math.Round(0.1 + (0.08 * random.NextGaussian()), 2), specificRisk * random.NextDouble());
        }

        if (duplicate && count > 1)
        {
            (loadings[1], means[1], own[0], own[1]) = (loadings[0], means[0], 0, 0);
        }

        var covariance = new double[count * count];
        for (var entry = 0; entry < covariance.Length; entry++)
        {
            var (row, column) = Math.DivRem(entry, count);
            covariance[entry] = Vectors.Dot(loadings[row], loadings[column]) + (row == column ? own[row] : 0);
        }

        return new Market([.. Enumerable.Range(0, count).Select(asset => $"A{asset}")], means, covariance, new MarketSummary(count, 0, null, null, 1));
    }

    private static List<AssetGroup> RandomGroups(Market market, string kind, int count, ref Rng random)
    {
        var groupOf = new int[market.Count];
        for (var asset = 0; asset < groupOf.Length; asset++)
        {
            groupOf[asset] = random.Next(count);
        }

        List<AssetGroup> groups = [];
        for (var group = 0; group < count; group++)
        {
            var least = random.Next(2) * 0.1 * random.Next(4);
            groups.Add(new AssetGroup($"{kind}{group}", [.. market.Assets.Where((_, asset) => groupOf[asset] == group)], least, Math.Min(1, least + (0.1 * random.Next(11)))));
        }

        return groups;
    }

    private static CurrentHoldings RandomHoldings(Market market, ref Rng random)
    {
        var (amounts, spread) = (new decimal[market.Count], 2 + random.Next(market.Count));
        for (var lots = 20 - (random.Next(4) == 0 ? 2 : 0); lots > 0; lots--)
        {
            amounts[random.Next(Math.Min(spread, market.Count))] += 0.05m;
        }

        return new CurrentHoldings(HoldingUnit.Weight, [.. market.Assets.Zip(amounts, KeyValuePair.Create)]);
    }
}
