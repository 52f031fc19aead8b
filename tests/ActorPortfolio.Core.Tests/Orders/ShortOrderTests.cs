using ActorPortfolio.Limits;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;

namespace ActorPortfolio.Core.Tests.Orders;

/// <summary>Orders for books with short positions, leverage or CASH.</summary>
public sealed class ShortOrderTests
{
    private static readonly decimal[] Costs = [0, 0, 0.001m, 0.02m];

    [Fact]
    public void Short_sales_pay_for_the_longs_of_a_130_30_book()
    {
        var list = new Book([100, 50], [1.3, -0.3], [0, 0], Budget: 10_000).Plan();

        Assert.Equal([("buy", 130m), ("sell short", -60m)], list.Orders.Select(order => (order.Action, order.Shares)));
        Assert.Equal((13_000m, 3000m, 0m), (list.Longs, list.Shorts, list.Cash));
    }

    [Theory]
    [InlineData(-0.2, -30, "buy to cover", -20)]
    [InlineData(-0.2, -10, "sell short", -20)]
    [InlineData(-0.2, -20, "hold", -20)]
    [InlineData(-0.2, 10, "sell and short", -20)]
    [InlineData(0.2, -10, "cover and buy", 20)]
    [InlineData(0, -10.5, "buy to cover", 0)]
    public void A_trade_is_named_by_where_it_starts_and_ends(double target, double held, string action, int shares)
    {
        var book = new Book([100, 100], [1 - target, target], [50, (decimal)held], Budget: 10_000);

        var order = book.Plan().Orders[1];

        Assert.Equal((action, (decimal)shares), (order.Action, order.Shares));
    }

    [Theory]
    [InlineData(0.5, -0.5, false, 10_000)]
    [InlineData(1.0, 0.5, false, -5000)]
    [InlineData(0.3, 0.3, true, 4000)]
    [InlineData(0, 0, true, 10_000)]
    public void The_cash_is_what_the_targets_leave(double first, double second, bool hasCash, int cash)
    {
        var list = new Book([100, 50], [first, second], [0, 0], Budget: 10_000) { HasCash = hasCash }.Plan();

        Assert.Equal(cash, list.Cash);
        Assert.Equal(0, list.Drift, 1e-12);
        Assert.DoesNotContain(list.Orders, order => order.Asset == "CASH");
    }

    [Fact]
    public void A_budget_too_small_for_a_neutral_book_is_refused_with_one_that_does()
    {
        var book = new Book([100, 900], [0.1, -0.1], [0, 0], Budget: 50);

        var error = Assert.Throws<InputException>(book.Plan);

        Assert.Contains("A budget of 9000.00", error.Message, StringComparison.Ordinal);
        Assert.Equal([9, -1], (book with { Budget = 9000 }).Plan().Orders.Select(order => order.Shares));
    }

    [Fact]
    public void An_assets_own_bounds_limit_rounding_as_the_general_ones_do()
    {
        var book = new Book([10, 100, 100], [0.98, 0.29, -0.27], [0, 0, 0], Budget: 1000);
        AssetBounds[] bounds = [new("s1") { Max = 0.29 }, new("S2") { Min = -0.27 }];

        Assert.Equal([98, 3, -3], book.Plan().Orders.Select(order => order.Shares));
        Assert.Equal([98, 2, -2], (book with { Bounds = bounds }).Plan().Orders.Select(order => order.Shares));
    }

    [Fact]
    public void A_short_position_without_a_price_is_covered_at_its_stated_value()
    {
        var holdings = new CurrentHoldings(HoldingUnit.Value, [new("A", 1200), new("GONE", -200)]);
        var settings = new Settings { Budget = 1000, Cost = 0.01m, Optimize = new() { Holdings = holdings } };

        var list = OrderPlanner.Plan(QuotedMarket.Of(["A"], [1]), [new("A", 1, 0)], settings);

        Assert.Equal(("buy to cover", 200m, 2m), (list.Orders[1].Action, list.Orders[1].Amount, list.Orders[1].Cost));
    }

    [Fact]
    public void Small_books_have_the_least_drift_of_every_list_within_the_rules()
    {
        for (var seed = 1; seed <= 1500; seed++)
        {
            var book = RandomBook(seed);
            var least = book.LeastDrift([]);

            var list = book.Plan();

            Assert.True(Math.Abs(list.Drift - least) < 1e-11, $"Seed {seed}: {list.Drift} against {least}");
            Assert.Equal(book.Budget, list.Longs - list.Shorts + list.Costs + list.Cash);
            Assert.Equal(list.Drift, book.DriftOf([.. book.Prices.Select((_, i) => SharesOf(list, $"S{i}"))]), 1e-11);
        }
    }

    private static decimal SharesOf(OrderList list, string asset) =>
        list.Orders.Where(order => order.Asset == asset).Sum(order => order.Shares);

    /// <summary>Up to four assets of a few lots each, with odd lots held on either side.</summary>
    private static Book RandomBook(int seed)
    {
        var random = Rng.For(seed, 0);
        decimal[] prices = [.. Enumerable.Range(0, 2 + random.Next(3)).Select(_ => 10 + (random.Next(9000) / 100m))];
        decimal[] held = [.. prices.Select((_, i) => i == 0 ? 0.5m : random.Next(2) * (random.Next(17) - 8) / 4m)];
        double[] targets = [.. prices.Select(_ => random.Next(6) == 0 ? 0 : (1.5 * random.NextDouble()) - 0.6)];
        targets[0] = random.Next(2) == 0 ? targets[0] : random.Next(2) - targets.Skip(1).Sum();
        var worth = held.Zip(prices, (shares, price) => shares * price).Sum();
        return new Book(prices, targets, held, Math.Max(0, worth) + 100 + random.Next(200))
        {
            Cost = Costs[random.Next(Costs.Length)],
            HasCash = random.Next(3) == 0,
            MaxShort = random.Next(2) == 0 ? 5 : Math.Max(0, -targets.Min()) + (0.05 * random.NextDouble()),
        };
    }

    private sealed record Book(decimal[] Prices, double[] Targets, decimal[] Held, decimal Budget)
    {
        public decimal Cost { get; init; }

        /// <summary>Whether the targets' rest is a weight of CASH, and not a net other than 1.</summary>
        public bool HasCash { get; init; }

        public double MaxShort { get; init; } = 5;

        public AssetBounds[] Bounds { get; init; } = [];

        private double CashTarget => Math.Round(1 - Targets.Sum(), 14);

        public OrderList Plan()
        {
            string[] names = [.. Prices.Select((_, i) => $"S{i}")];
            var options = new OptimizeOptions
            {
                Holdings = new CurrentHoldings(HoldingUnit.Shares, [.. names.Zip(Held, KeyValuePair.Create)]),
                MaxWeight = 5,
                MaxShort = MaxShort,
                Bounds = Bounds,
                Net = HasCash ? 1 : 1 - CashTarget,
                Cash = HasCash ? 0.02 : null,
            };
            var portfolio = names.Zip(Targets, (name, target) => new Holding(name, target, 0))
                .Append(new Holding("CASH", HasCash ? CashTarget : 0, 0));
            return OrderPlanner.Plan(
                QuotedMarket.Of(names, Prices.Select(price => (double)price)),
                [.. portfolio.Where(one => one.Weight != 0)],
                new Settings { Budget = Budget, Cost = Cost, Optimize = options });
        }

        /// <summary>Half the sum of the differences in weight, cash included; infinite if money runs out.</summary>
        public double DriftOf(decimal[] shares)
        {
            var wealth = Budget - (Cost * shares.Select((count, i) => Math.Abs(count - Held[i]) * Prices[i]).Sum());
            var cash = (double)(wealth - shares.Zip(Prices, (count, price) => count * price).Sum());
            var differences = shares.Select((count, i) => Math.Abs((double)(count * Prices[i] / wealth) - Targets[i]));
            var drift = (differences.Sum() + Math.Abs((cash / (double)wealth) - CashTarget)) / 2;
            return cash < (Math.Min(0, CashTarget) * WealthAtTargets()) - 1e-9 ? double.PositiveInfinity : drift;
        }

        /// <summary>Tries every list that begins with these shares.</summary>
        public double LeastDrift(decimal[] shares) => shares.Length == Prices.Length
            ? DriftOf(shares)
            : Choices(shares.Length).Min(count => LeastDrift([.. shares, count]));

        /// <summary>Nothing, or lots on the target's side, by a trade that passes it by less than a lot.</summary>
        private IEnumerable<decimal> Choices(int asset)
        {
            var side = Math.Sign(Targets[asset]);
            var held = (double)Held[asset];
            var sharesInWealth = WealthAtTargets() / (double)Prices[asset];
            var target = Targets[asset] * sharesInWealth;
            var most = Math.Max(held, target + 1 - 1e-9);
            var least = side < 0 ? Math.Min(held, Math.Max(target - 1 + 1e-9, -MaxShort * sharesInWealth)) : 0;
            var lots = Enumerable.Range(-100, 200).Select(traded => Held[asset] + traded);
            var choices = lots.Where(count => side * count > 0).Append(0);
            return choices.Where(count => (double)count >= least && (double)count <= most);
        }

        private double WealthAtTargets()
        {
            var wealth = (double)Budget;
            for (var round = 0; round < 20 && Cost > 0; round++)
            {
                var traded = Targets.Select((target, i) => Math.Abs((target * wealth) - (double)(Held[i] * Prices[i])));
                wealth = (double)Budget - ((double)Cost * traded.Sum());
            }

            return wealth;
        }
    }
}
