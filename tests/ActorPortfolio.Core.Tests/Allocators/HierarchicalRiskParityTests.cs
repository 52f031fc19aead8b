using ActorPortfolio.Allocators;
using ActorPortfolio.Data;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Allocators;

public class HierarchicalRiskParityTests
{
    [SharedFact]
    public void PyPortfolioOpts_test_values_are_met()
    {
        var rows = References.Rows("mandates/pyportfolioopt.csv");
        var row = rows.Single(cells => cells[1] == "--missing pairwise --objective hrp");
        var options = new MarketOptions { Missing = MissingPolicy.Pairwise };
        var market = MarketFiles.Read([Repository.Shared("data/" + row[0])], options);
        var weights = HierarchicalRiskParity.Weights(market.Covariance, market.Assets, market.GappedReturns);
        var variance = market.Covariance.VarianceOf([.. Enumerable.Range(0, market.Count)], weights);
        Assert.Equal(References.Number(row[2]), Vectors.Dot(market.Means, weights), 1e-9);
        Assert.Equal(References.Number(row[3]), Math.Sqrt(variance), 1e-9);
    }

    [Fact]
    public void The_leaf_order_is_that_of_merging_the_nearest_clusters_one_by_one()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var covariance = RandomCovariance.Of(Rng.For(seed, 0), 1 + (seed % 25), 3 + (seed % 7), null, decades: 3);
            var order = SingleLinkage.LeafOrder(covariance.Count, Correlation);
            Assert.Equal(PlainLeafOrder(covariance.Count, Correlation), order);
            Assert.Equal(1, HierarchicalRiskParity.Weights(covariance).Sum(), 1e-14);

            double Correlation(int i, int j) => covariance[i, j] / Math.Sqrt(covariance[i, i] * covariance[j, j]);
        }
    }

    [Fact]
    public void Uncorrelated_assets_get_the_inverses_of_their_variances()
    {
        var weights = HierarchicalRiskParity.Weights(new CovarianceMatrix([1, 0, 0, 0, 2, 0, 0, 0, 4], 3));
        Assert.Equal([4.0 / 7, 2.0 / 7, 1.0 / 7], weights, (one, other) => Math.Abs(one - other) < 1e-15);
    }

    [Fact]
    public void Thousands_of_assets_with_a_short_history_are_all_held()
    {
        var weights = HierarchicalRiskParity.Weights(SyntheticMarket.Estimated(assets: 2000, periods: 100).Covariance);
        Assert.Equal(1, weights.Sum(), 1e-13);
        Assert.All(weights, weight => Assert.True(weight > 0));
    }

    [Fact]
    public void A_riskless_asset_is_refused_by_name()
    {
        var covariance = new CovarianceMatrix([0.04, 0, 0, 0], 2);
        var error = Assert.Throws<InputException>(() => HierarchicalRiskParity.Weights(covariance, ["A", "DEPOSIT"]));
        Assert.Contains("DEPOSIT has no risk", error.Message, StringComparison.Ordinal);
    }

    /// <summary>The list keeps the clusters in order of age. The nearest two have the most correlated pair.</summary>
    private static int[] PlainLeafOrder(int count, Func<int, int, double> correlationOf)
    {
        List<int[]> clusters = [.. Enumerable.Range(0, count).Select(asset => new[] { asset })];
        while (clusters.Count > 1)
        {
            var pairs = clusters.SelectMany((one, age) => clusters.Skip(age + 1).Select(other => (one, other)));
            var (older, newer) = pairs.MaxBy(pair => pair.one.Max(i => pair.other.Max(j => correlationOf(i, j))));
            clusters.Remove(older);
            clusters.Remove(newer);
            clusters.Add([.. older, .. newer]);
        }

        return clusters[0];
    }
}
