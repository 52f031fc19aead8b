using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;

namespace ActorPortfolio.Core.Tests.Orders;

public sealed class OrderTests
{
    [Fact]
    public void An_exact_fit_spends_everything_though_the_weights_are_rounded()
    {
        Assert.Equal(("30 6 1", 0m), Summary(Plan([0.1, 0.5, 3], [1.0 / 3, 1.0 / 3, 1.0 / 3], new Settings { Budget = 9 })));
        Assert.Equal(("7 3", 0m), Summary(Plan([0.1, 0.1], [0.7 - 1e-13, 0.3 + 1e-13], new Settings { Budget = 1 })));
        Assert.Equal(("5 10", 0m), Summary(Plan([100, 50], [0.5, 0.5], new Settings { Budget = 1001, Cost = 0.001m })));
        Assert.Equal(("100", 0m), Summary(Plan([19.99], [1], new Settings { Budget = 1999, LotSize = 100 })));
    }

    [Fact]
    public void Holdings_become_trades_net_of_costs()
    {
        var list = Plan([100, 50, 20], [0.6, 0.4, 0], With(10_000, HoldingUnit.Shares, ("a", 80), ("C", 52.5m)) with { Cost = 0.01m });

        // 9,929.65 is left after costs: 59.6 shares of A and 79.4 of B. The cash covers one more of B, but not of A.
        Assert.Equal([("A", "sell", -21m), ("B", "buy", 80m), ("C", "sell", -52.5m)], list.Orders.Select(order => (order.Asset, order.Action, order.Trade!.Value)));
        Assert.Equal((9900m, 21m + 40m + 10.5m, 28.5m), (list.Invested, list.Costs, list.Cash));
        Assert.Equal(0.6 - (5900 / 9928.5), list.Drift, 1e-15);
    }

    [Fact]
    public void Under_a_limit_on_trades_the_chosen_ones_pay_all_the_costs()
    {
        var settings = With(1_000_000, HoldingUnit.Shares, ("A", 50_000), ("B", 50_000)) with { Cost = 0.01m };
        var limited = settings with { Optimize = settings.Optimize with { MaxTrades = 2 } };

        var free = Plan([10, 10, 10], [0.5, 0, 0.5], settings);
        var list = Plan([10, 10, 10], [0.5, 0, 0.5], limited);

        // Selling B brings 495,000, which buys 49,009 of C and pays for that.
        Assert.Equal(3, free.Orders.Count(order => order.Amount != 0));
        Assert.Equal("50000 49009 0", Summary(list).Shares);
    }

    [Fact]
    public void A_portfolio_that_is_held_already_needs_no_trade()
    {
        var list = Plan([100, 50], [0.6001, 0.3999], With(10_050, HoldingUnit.Value, ("A", 6000), ("B", 4000)) with { Cost = 0.01m });

        Assert.All(list.Orders, order => Assert.Equal("hold", order.Action));
        Assert.Empty(list.Warnings);
    }

    [Fact]
    public void Values_become_fractional_shares_where_lots_are_fractional()
    {
        var settings = With(1000, HoldingUnit.Value, ("A", 250), ("B", 750)) with { LotSize = 0.01m };

        var list = Plan([1000, 100], [0.25, 0.75], settings);

        Assert.Equal([(0.25m, "hold"), (7.5m, "hold")], list.Orders.Select(order => (order.Shares, order.Action)));
        Assert.Empty(list.Warnings);
    }

    [Fact]
    public void A_holding_outside_the_market_is_sold_at_its_stated_value()
    {
        var list = Plan([10], [1], With(1000, HoldingUnit.Weight, ("A", 0.6m), ("GONE", 0.4m)) with { Cost = 0.01m });

        Assert.Equal([("A", 390m, 3.9m), ("GONE", -400m, 4m)], list.Orders.Select(order => (order.Asset, order.Amount, order.Cost)));
        Assert.Equal(2.1m, list.Cash);
    }

    [Fact]
    public void Rounding_up_never_passes_the_largest_weight()
    {
        var settings = new Settings { Budget = 1000 };

        Assert.Equal(("2 1", 10m), Summary(Plan([300, 390], [0.5, 0.5], settings)));
        Assert.Equal(("1 1", 310m), Summary(Plan([300, 390], [0.5, 0.5], settings with { Optimize = new OptimizeOptions { MaxWeight = 0.5 } })));
    }

    [Fact]
    public void Money_adds_up_in_whole_lots()
    {
        for (var seed = 1; seed <= 400; seed++)
        {
            var random = Rng.For(seed, 0);
            var count = 1 + random.Next(7);
            double[] prices = [.. Enumerable.Range(0, count).Select(_ => Math.Round(1 + (200 * random.NextDouble()), 2))];
            double[] weights = [.. prices.Select(_ => random.NextDouble())];
            weights = [.. weights.Select(weight => weight / weights.Sum())];
            var (budget, lot, plain) = (20_000 + (random.Next(1_000_000) / 100m), 1 + (random.Next(3) * 12), seed % 2 == 0);
            var settings = plain ? new Settings { Budget = budget, LotSize = lot }
                : With(budget, (HoldingUnit)(seed % 3), ("A", seed % 3 == 0 ? 0.37m : 7.5m + random.Next(90))) with { LotSize = lot, Cost = random.Next(30) / 1000m };

            var list = Plan(prices, weights, settings);

            Assert.True(list.Cash >= 0 && list.Invested + list.Costs + list.Cash == budget, $"Seed {seed}");
            Assert.All(list.Orders, order => Assert.True(order.Shares >= 0 && (order.Trade % lot == 0 || order.Shares == 0) && order.Cost == settings.Cost * Math.Abs(order.Amount)));
        }
    }

    [Fact]
    public void A_budget_below_one_lot_is_refused_with_one_that_does()
    {
        var settings = new Settings { Budget = 4000, LotSize = 100, Cost = 0.001m };

        var error = Assert.Throws<InputException>(() => Plan([90, 41.5], [0.8, 0.2], settings));

        Assert.Equal("--budget 4000 buys no lot of the portfolio: the cheapest, 100 shares of B, costs 4150.00. Raise the budget to at least 4154.15, or lower --lot-size.", error.Message);
        Assert.Contains("a lot of A", Assert.Single(Plan([90, 41.5], [0.8, 0.2], settings with { Budget = 4154.15m }).Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("A", 11, "worth 1100.00, more than --budget 1000")]
    [InlineData("GONE", 1, "has no price")]
    [InlineData("NOPE", 1, "'NOPE', which is not in the market")]
    public void Holdings_that_cannot_be_traded_from_are_refused_before_the_search(string asset, int shares, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => OrderPlanner.Check(MarketOf([100]), With(1000, HoldingUnit.Shares, (asset, shares)))).Message, StringComparison.Ordinal);

    private static Settings With(decimal budget, HoldingUnit unit, params (string Asset, decimal Amount)[] held) =>
        new() { Budget = budget, Optimize = new OptimizeOptions { Holdings = new CurrentHoldings(unit, [.. held.Select(one => KeyValuePair.Create(one.Asset, one.Amount))]) } };

    private static Market MarketOf(double[] prices) =>
        QuotedMarket.Of([.. "ABCDEFG".Take(prices.Length).Select(letter => letter.ToString())], prices);

    private static OrderList Plan(double[] prices, double[] weights, Settings settings) =>
        OrderPlanner.Plan(MarketOf(prices), [.. MarketOf(prices).Assets.Zip(weights, (asset, weight) => new Holding(asset, weight, 0)).Where(held => held.Weight > 0)], settings);

    private static (string Shares, decimal Cash) Summary(OrderList list) => (string.Join(' ', list.Orders.Select(order => (long)order.Shares)), list.Cash);
}
