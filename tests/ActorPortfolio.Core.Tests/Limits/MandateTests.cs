using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;
using ActorPortfolio.Runs;

namespace ActorPortfolio.Core.Tests.Limits;

public class MandateTests
{
    [Fact]
    public void Groups_are_shown_with_the_weight_they_reached()
    {
        var market = SyntheticMarket.Estimated(4, 50);
        AssetGroup[] groups = [new("Capped", ["ban1", "ENE1"], 0, 0.6), new("Free", ["FOO1"])];
        Holding[] holdings = [new("FOO1", 0.5, 0), new("BAN1", 0.25, 0), new("ENE1", 0.25, 0)];
        var shown = Assert.Single(GroupWeight.Of(market, new OptimizeOptions { Groups = groups }, holdings));
        Assert.Equal(("Capped", 2, 2), (shown.Group.Name, shown.Assets, shown.Held));
        Assert.Equal((0, 0.5, 0.6), (shown.MinWeight, shown.Weight, shown.MaxWeight));
    }

    [Fact]
    public void Orders_use_each_assets_latest_price_and_name_an_old_one()
    {
        var data = SyntheticMarket.Prices(3, 200);
        data.Values.AsSpan(data.Rows - 20, 20).Fill(double.NaN);
        var market = MarketEstimator.Estimate(data, new MarketOptions(), 1);
        var orders = OrderPlanner.Plan(market, [new("BAN1", 0.5, 0), new("ENE1", 0.5, 0)], new Settings { Budget = 100_000 });

        Assert.Equal(data.Dates![^21], market.Summary.To);
        Assert.Equal([(decimal)data.Column(0)[^21], (decimal)data.Column(1)[^1]], orders.Orders.Select(order => order.Price!.Value));
        Assert.Contains($"BAN1 ({data.Dates[^21]:O}) is older", Assert.Single(orders.Warnings));
    }

    [Fact]
    public void Shares_of_an_excluded_asset_are_sold_at_its_price()
    {
        var data = SyntheticMarket.Prices(3, 200);
        var market = MarketEstimator.Estimate(data, new MarketOptions { Exclude = ["BAN1"] }, 1);
        var options = new OptimizeOptions { Objective = "variance", Holdings = new(HoldingUnit.Shares, [new("BAN1", 10)]) };
        var result = Optimizer.Optimize(market, options);
        var sale = OrderPlanner.Plan(market, result.Holdings, new Settings { Optimize = options, Budget = 100_000 }).Orders[^1];

        Assert.Equal(1, result.Turnover!.Value, 1e-12);
        Assert.Equal(("BAN1", -10m, (decimal)data.Column(0)[^1]), (sale.Asset, sale.Trade!.Value, sale.Price!.Value));
    }

    [Fact]
    public void Omega_needs_an_arithmetic_mean_above_the_marr_whichever_mean_is_shown()
    {
        var data = SyntheticMarket.Example();
        Market arithmetic = MarketEstimator.Estimate(data, new MarketOptions(), 1), geometric = MarketEstimator.Estimate(data, new MarketOptions { Mean = MeanKind.Geometric }, 1);
        var options = new OptimizeOptions { Objective = "omega", Marr = arithmetic.Means.Max() + 0.01 };

        Assert.True(geometric.Means.Max() > options.Marr);
        Assert.Contains("No portfolio earns more", Assert.Throws<InputException>(() => Optimizer.Optimize(geometric, options)).Message);
    }

    [Fact]
    public void A_tail_given_as_the_confidence_gets_a_warning() => Assert.Contains(
        Optimizer.Optimize(SyntheticMarket.Estimated(4, 50), new OptimizeOptions { Objective = "cvar", Confidence = 0.05 }).Warnings,
        warning => warning.Contains("use --confidence 95%", StringComparison.Ordinal));
}
