using ActorPortfolio.Data;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Exact;

public class ReferenceOptimaTests
{
    [SharedFact]
    public void Every_convex_optimum_is_proved() => Assert.All(References.Optima().Where(row => !row.HasHoldingLimit), row =>
    {
        var result = Optimizer.Optimize(row.Market, row.Options);
        Assert.Equal(("exact", true), (result.Algorithm, result.IsOptimal));
        Assert.InRange(row.Shortfall(result.Value), -1e-10, 1e-10);
    });

    [SharedFact]
    public void Auto_proves_every_proved_row_and_bounds_the_others() => Assert.All(References.Optima().Where(row => row.HasHoldingLimit), row =>
    {
        var result = Optimizer.Optimize(row.Market, row.Options);
        Assert.Equal("memetic", result.Algorithm);
        Assert.InRange(row.Shortfall(result.Value), row.Proved ? -1e-9 : -1, 1e-9);
        Assert.True(row.Shortfall(result.Bound!.Value) <= 1e-9);
        Assert.True(result.IsOptimal || !row.Proved);
    });

    [SharedFact]
    public void Every_point_of_the_ten_asset_frontiers_is_reached() => Assert.All(References.FrontierPoints(), point =>
    {
        var result = Optimizer.Optimize(References.Market(point.Data), point.Options with { Algorithm = "memetic" }, 1);
        Assert.Equal(10, result.Holdings.Count);
        Assert.True(result.Value <= point.Value + 1e-11, $"{result.Value} at λ = {result.Lambda}");
    });

    [SharedFact]
    public void Every_point_of_the_ten_asset_frontiers_is_proved_by_default() => Assert.All(
        References.FrontierPoints(),
        point => Assert.True(Optimizer.Optimize(References.Market(point.Data), point.Options, 1).IsOptimal));

    [SharedTheory]
    [InlineData("sharpe", 0.3047768673, 0.2216556692, 1.2847714127)]
    [InlineData("variance", 0.1505682140, 0.1591508451, 0.8204054077)]
    public void PyPortfolioOpts_test_values_are_met(string objective, double expectedReturn, double risk, double sharpe)
    {
        var market = MarketFiles.Read([Repository.Shared("data/us20-daily.csv")], new MarketOptions { Missing = MissingPolicy.Pairwise, Mean = MeanKind.Geometric });
        var result = Optimizer.Optimize(market, new OptimizeOptions { Objective = objective, Marr = 0.02 });
        Assert.Equal(expectedReturn, result.ExpectedReturn, 1e-6);
        Assert.Equal(risk, result.Risk, 1e-6);
        Assert.Equal(sharpe, result.Sharpe!.Value, 1e-6);
    }

    [SharedFact]
    public void The_mexican_optimum_has_the_reference_figures()
    {
        var result = Optimizer.Optimize(References.Market("bmv-2017-2018.csv"), new OptimizeOptions { Marr = 0.08 });
        Assert.Equal(8, result.Holdings.Count);
        Assert.Equal(0.359347, result.ExpectedReturn, 1e-6);
        Assert.Equal(0.147147, result.Risk, 1e-6);
        Assert.Equal(0.035747, result.AverageCorrelation!.Value, 1e-6);
        Assert.Equal(1, result.Holdings.Sum(holding => holding.RiskShare), 1e-12);
    }
}
