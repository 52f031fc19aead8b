namespace ActorPortfolio.Core.Tests.Mandates;

/// <summary>Markets wide enough for the solver's leaps and its blocked factor.</summary>
public sealed class WideShortTests
{
    [Theory]
    [InlineData(150, 400, 1)]
    [InlineData(150, 400, 0.02)]
    [InlineData(203, 260, 0.01)]
    [InlineData(203, 260, 0.001)]
    [InlineData(160, 120, 0.005)]
    public void The_least_variance_meets_the_conditions_of_an_optimum(int assets, int periods, double shorts)
    {
        const double Cap = 0.04;
        var market = SyntheticMarket.Estimated(assets, periods);
        var options = new OptimizeOptions { Objective = "variance", MaxShort = shorts, MaxWeight = Cap };

        var result = Optimizer.Optimize(market, options);

        // No weight that can fall has a steeper slope than one that can rise.
        var held = result.Holdings.ToDictionary(holding => holding.Asset, holding => holding.Weight);
        var weights = Array.ConvertAll([.. market.Assets], asset => held.GetValueOrDefault(asset));
        var places = Enumerable.Range(0, assets).ToList();
        var slopes = places.ConvertAll(asset => places.Sum(other => market.Covariance[asset, other] * weights[other]));
        var steepestFall = places.Where(asset => weights[asset] > -shorts + 1e-12).Max(asset => slopes[asset]);
        var gentlestRise = places.Where(asset => weights[asset] < Cap - 1e-12).Min(asset => slopes[asset]);
        Assert.InRange(steepestFall - gentlestRise, -1, 1e-12);
        Assert.Equal(places.Sum(asset => weights[asset] * slopes[asset]), result.Value, 1e-14);
        Assert.Equal(1, weights.Sum(), 1e-12);
    }
}
