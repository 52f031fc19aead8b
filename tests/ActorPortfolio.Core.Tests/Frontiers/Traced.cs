using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Core.Tests.Frontiers;

/// <summary>Frontiers, and small markets to trace them on.</summary>
internal static class Traced
{
    /// <summary>The points as they were searched, before any is compared with another.</summary>
    public static OptimizeResult[] Points(Market market, OptimizeOptions options, Spacing spacing, int count)
    {
        var frontier = new SpacedFrontier(SearchPlan.Create(market, options), spacing, options.Seed);
        var runs = Enumerable.Range(0, count).Select(point => frontier.Open(FrontierCells.ShareOf(point, count)));
        return [.. runs.Select(run => TeamRunner.Run(run, new RunControl()))];
    }

    /// <summary>Assets A0, A1, … that are uncorrelated, but for pairs of twins that move as one.</summary>
    public static Market Market(double[] means, double[] risks, params (int First, int Second)[] twins)
    {
        var count = means.Length;
        var covariance = new double[count * count];
        foreach (var (first, second) in twins.Concat(Enumerable.Range(0, count).Select(asset => (asset, asset))))
        {
            covariance[(first * count) + second] = risks[first] * risks[second];
            covariance[(second * count) + first] = risks[first] * risks[second];
        }

        string[] names = [.. Enumerable.Range(0, count).Select(asset => $"A{asset}")];
        return new Market(names, means, covariance, new MarketSummary(count, 0, null, null, 1));
    }

    public static double WeightOf(this OptimizeResult result, string asset) =>
        result.Holdings.FirstOrDefault(held => held.Asset == asset).Weight;
}
