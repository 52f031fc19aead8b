using ActorPortfolio.Limits;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;

namespace ActorPortfolio.Core.Tests.Orders;

/// <summary>The orders against every list that the money allows.</summary>
public sealed class LeastDriftTests
{
    private static readonly decimal[] Costs = [0, 0, 0.001m, 0.02m, 0.4m];
    private static readonly decimal[] Lots = [1, 100, 0.25m];

    [Fact]
    public void A_small_trim_does_not_sell_a_whole_holding()
    {
        var trim = new Case([90, 1], [0.88, 0.12], [100, 1000], Budget: 10_000, Lot: 100, Cost: 0.001m);

        var list = trim.Plan();

        Assert.All(list.Orders, order => Assert.Equal("hold", order.Action));
        Assert.Equal(0.02, list.Drift, 1e-15);
    }

    [Fact]
    public void Several_cheap_lots_are_given_up_for_a_dear_one()
    {
        var list = new Case([600, 10], [0.55, 0.45], [0, 0], Budget: 1000, Lot: 1, Cost: 0).Plan();

        Assert.Equal([1m, 40m], list.Orders.Select(order => order.Shares));
        Assert.Equal(0.05, list.Drift, 1e-15);
    }

    [Fact]
    public void A_trade_that_gains_nothing_is_not_made()
    {
        var list = new Case([10, 5000], [0.5, 0.5], [100, 0], Budget: 1000, Lot: 1, Cost: 0.01m).Plan();

        Assert.Equal(["hold", "skip"], list.Orders.Select(order => order.Action));
    }

    [Fact]
    public void Cash_is_not_spent_past_a_target_for_the_sake_of_its_costs()
    {
        var list = new Case([600, 10], [0.9, 0.1], [0, 0], Budget: 1000, Lot: 1, Cost: 0.01m).Plan();

        Assert.Equal([1m, 10m], list.Orders.Select(order => order.Shares));
        Assert.Equal(293, list.Cash);
        Assert.Empty(list.Warnings);
    }

    [Fact]
    public void A_holding_at_its_target_gets_no_further_lot()
    {
        var list = new Case([6, 2], [0.9, 0.1], [100, 50], Budget: 1000, Lot: 100, Cost: 0.01m).Plan();

        Assert.All(list.Orders, order => Assert.Equal("hold", order.Action));
    }

    [Fact]
    public void Lots_can_be_fractions_of_a_share()
    {
        var lot = Settings.Parse([new("lot-size", "0.001")]).LotSize;

        var list = new Case([700_000, 40], [0.7, 0.3], [0, 0], Budget: 10_000, lot, Cost: 0).Plan();

        Assert.Equal([0.01m, 75m], list.Orders.Select(order => order.Shares));
        Assert.Equal(0, list.Cash);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("-1")]
    [InlineData("0.000000001")]
    [InlineData("1,000")]
    public void A_lot_that_cannot_be_counted_is_refused(string lot)
    {
        var error = Assert.Throws<InputException>(() => Settings.Parse([new("lot-size", lot)]));

        Assert.StartsWith("--lot-size takes a number of shares", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void No_list_that_buys_only_what_falls_short_drifts_less()
    {
        for (var seed = 1; seed <= 1500; seed++)
        {
            var problem = SmallCase(seed);
            var least = problem.LeastDrift([]);
            if (least > 1 - 1e-12)
            {
                Assert.Throws<InputException>(() => problem.Plan());
                continue;
            }

            var list = problem.Plan();

            Assert.True(Math.Abs(list.Drift - least) < 1e-12, $"Seed {seed}: {list.Drift} against {least}");
            Assert.True(list.Drift <= problem.DriftOf(problem.Held) + 1e-12, $"Seed {seed}");
            Assert.True(list.Cash >= 0 && list.Invested + list.Costs + list.Cash == problem.Budget, $"Seed {seed}");
        }
    }

    [Fact]
    public void Buying_past_the_targets_gains_no_more_than_its_costs_shrink_the_wealth()
    {
        var problems = Enumerable.Range(1, 1500).Select(SmallCase).Where(problem => problem.Cost < 0.1m);
        foreach (var problem in problems.Where(problem => problem.LeastDrift([]) < 1 - 1e-12))
        {
            var leastOfAll = (problem with { BuysPastTargets = true }).LeastDrift([]);

            var most = leastOfAll * (1 + (5 * (double)problem.Cost));
            Assert.InRange(problem.Plan().Drift, leastOfAll - 1e-12, most + 1e-12);
        }
    }

    [Fact]
    public void Hundreds_of_positions_match_a_table_over_every_sum_of_money()
    {
        var random = Rng.For(1, 0);
        var prices = Enumerable.Range(0, 300).Select(_ => 5 + random.Next(200)).ToArray();
        var targets = Normalised([.. prices.Select(_ => 0.2 + random.NextDouble())]);
        const int Budget = 40_000;

        // For each sum of money, the most of it that the positions so far can put where the target wants it.
        var placed = new double[Budget + 1];
        foreach (var (price, target) in prices.Zip(targets))
        {
            var before = (double[])placed.Clone();
            for (var value = price; value < (target * Budget) + price; value += price)
            {
                for (var sum = value; sum <= Budget; sum++)
                {
                    placed[sum] = Math.Max(placed[sum], before[sum - value] + Math.Min(value, target * Budget));
                }
            }
        }

        var money = Array.ConvertAll(prices, price => (decimal)price);
        var list = new Case(money, targets, new decimal[prices.Length], Budget, Lot: 1, Cost: 0).Plan();

        Assert.Equal(1 - (placed[Budget] / Budget), list.Drift, 1e-12);
    }

    [Fact]
    public void A_search_that_stops_short_says_so_and_is_no_worse_than_not_trading()
    {
        var stoppedShort = 0;
        for (var seed = 1; seed <= 300; seed++)
        {
            var problem = SmallCase(seed);
            if (problem.DriftOf(problem.Held) > 1 - 1e-12)
            {
                continue;
            }

            var list = problem.Plan(effort: 1);

            var warns = list.Warnings.Any(warning => warning.Contains("stopped before", StringComparison.Ordinal));
            Assert.True(warns || list.Drift < problem.LeastDrift([]) + 0.00005, $"Seed {seed}");
            Assert.True(list.Drift <= problem.DriftOf(problem.Held) + 1e-12, $"Seed {seed}");
            stoppedShort += warns ? 1 : 0;
        }

        Assert.NotEqual(0, stoppedShort);
    }

    private static double[] Normalised(double[] weights) => Array.ConvertAll(weights, weight => weight / weights.Sum());

    /// <summary>Up to four assets of a few lots each, with odd lots held and at times an unwanted holding.</summary>
    private static Case SmallCase(int seed)
    {
        var random = Rng.For(seed, 0);
        var count = 1 + random.Next(4);
        var lot = Lots[random.Next(Lots.Length)];
        decimal[] prices = [.. Enumerable.Range(0, count).Select(_ => 10 + (random.Next(9000) / 100m))];
        decimal[] held = [.. prices.Select(_ => random.Next(2) * random.Next(9) * lot / 4)];
        var targets = Normalised([.. prices.Select((_, i) => i > 0 && random.Next(6) == 0 ? 0 : random.NextDouble())]);
        var worth = held.Zip(prices, (shares, price) => shares * price).Sum();
        var cash = worth > 0 && random.Next(3) == 0 ? 0 : lot * (10 + random.Next(200));
        return new Case(prices, targets, held, worth + cash, lot, Costs[random.Next(Costs.Length)])
        {
            MaxWeight = random.Next(3) == 0 ? Math.Min(1, targets.Max() + (0.1 * random.NextDouble())) : 1,
        };
    }

    private sealed record Case(
        decimal[] Prices, double[] Targets, decimal[] Held, decimal Budget, decimal Lot, decimal Cost)
    {
        public double MaxWeight { get; init; } = 1;

        /// <summary>Whether the enumeration also buys lots of a position that has reached its target.</summary>
        public bool BuysPastTargets { get; init; }

        public OrderList Plan(int effort = LotSearch.DefaultEffort)
        {
            string[] names = [.. Prices.Select((_, i) => $"S{i}")];
            var market = QuotedMarket.Of(names, Prices.Select(price => (double)price));
            var holdings = new CurrentHoldings(HoldingUnit.Shares, [.. names.Zip(Held, KeyValuePair.Create)]);
            var options = new OptimizeOptions { Holdings = holdings, MaxWeight = MaxWeight };
            var settings = new Settings { Budget = Budget, LotSize = Lot, Cost = Cost, Optimize = options };
            var portfolio = names.Zip(Targets, (name, target) => new Holding(name, target, 0));
            return OrderPlanner.Plan(market, [.. portfolio.Where(one => one.Weight > 0)], settings, effort);
        }

        /// <summary>Half the sum of the differences in weight, cash included; infinite if cash runs out.</summary>
        public double DriftOf(decimal[] shares)
        {
            var wealth = Budget - (Cost * shares.Select((count, i) => Math.Abs(count - Held[i]) * Prices[i]).Sum());
            var cash = wealth - shares.Zip(Prices, (count, price) => count * price).Sum();
            var differences = shares.Select((count, i) => Math.Abs((double)(count * Prices[i] / wealth) - Targets[i]));
            return cash < 0 ? double.PositiveInfinity : (differences.Sum() + (double)(cash / wealth)) / 2;
        }

        /// <summary>Tries every list that begins with these shares.</summary>
        public double LeastDrift(decimal[] shares)
        {
            if (shares.Length == Prices.Length)
            {
                return DriftOf(shares);
            }

            var next = shares.Length;
            var left = Budget - shares.Zip(Prices, (count, price) => count * price).Sum();
            var mostBought = MaxWeight < 1 ? (decimal)(MaxWeight * WealthAtTargets()) : Budget;
            var most = Math.Max(Held[next], Targets[next] > 0 ? mostBought / Prices[next] : 0);
            if (!BuysPastTargets)
            {
                var target = (decimal)((Targets[next] - 1e-12) * WealthAtTargets()) / Prices[next];
                most = Math.Min(most, Math.Max(Held[next], target + Lot));
            }

            var least = LeastDrift([.. shares, 0]);
            for (var count = Held[next] % Lot; count <= most && count * Prices[next] <= left; count += Lot)
            {
                least = count > 0 ? Math.Min(least, LeastDrift([.. shares, count])) : least;
            }

            return least;
        }

        private double WealthAtTargets()
        {
            var wealth = (double)Budget;
            for (var round = 0; round < 40; round++)
            {
                var traded = Targets.Select((target, i) => Math.Abs((target * wealth) - (double)(Held[i] * Prices[i])));
                wealth = (double)Budget - ((double)Cost * traded.Sum());
            }

            return wealth;
        }
    }
}
