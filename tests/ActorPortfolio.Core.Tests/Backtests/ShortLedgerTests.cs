using ActorPortfolio.Backtests;
using ActorPortfolio.Experiments;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Core.Tests.Backtests;

/// <summary>The bookkeeping of shorts, leverage and CASH, on weights that no search chose.</summary>
public sealed class ShortLedgerTests
{
    private static readonly double[] Nets = [1, 0, 1.5, 0.6, -0.5];

    [Fact]
    public void A_130_30_book_with_both_costs_matches_the_calculation()
    {
        var data = Walk.Prices([100, 100, 100, 110, 121], [50, 50, 50, 60, 45]);

        var result = Follow(data, "window=2 step=2 max-short=30% cost=1% borrow-cost=12%", [[1.3, -0.3]]);

        // Trading 160% costs 1.6%. A month's fee is 1% of the short position at the month's start.
        const double Start = 0.984;
        var firstFee = 0.01 * 0.3 * Start;
        var secondFee = 0.01 * 0.36 * Start;
        var april = (Start * ((1.3 * 1.1) - (0.3 * 1.2))) - firstFee;
        var may = (Start * ((1.3 * 1.21) - (0.3 * 0.9))) - firstFee - secondFee;
        Assert.Equal([1, april, may], result.OutOfSample.Wealth, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(firstFee + secondFee, result.OutOfSample.BorrowCosts, 1e-15);
        Assert.Equal(firstFee + secondFee, result.Windows[0].BorrowCost, 1e-15);
        Assert.Equal(0.016 + firstFee + secondFee, result.OutOfSample.Costs, 1e-15);
        Assert.Equal(0, result.EqualWeight.BorrowCosts);
    }

    [Fact]
    public void Cash_earns_its_rate_and_is_traded_free_of_cost()
    {
        var data = Walk.Prices([100, 100, 100, 100, 100], [50, 50, 50, 50, 50]);

        var result = Follow(data, "window=2 step=1 cash=12% cost=1%", [[0, 0], [0.4, 0]]);

        Assert.Equal([1, 1.01, 1.01 * 0.996 * 1.006], result.OutOfSample.Wealth, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(0.4, result.Windows[1].Turnover, 1e-12);
        Assert.Equal(["CASH", "A"], result.Windows[1].Weights.Select(held => held.Key));
        Assert.Equal(0.99, result.EqualWeight.Wealth[^1], 1e-12);
    }

    [Fact]
    public void A_neutral_book_may_close_everything()
    {
        var data = Walk.Prices([100, 100, 100, 110, 200], [50, 50, 50, 50, 10]);

        var result = Follow(data, "window=2 step=1 max-short=100% net=0", [[0.5, -0.5], [0, 0]]);

        Assert.Empty(result.Windows[1].Weights);
        Assert.Equal([1, 1.05, 1.05], result.OutOfSample.Wealth, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Only_the_net_has_to_earn_the_marr()
    {
        var data = Walk.Prices([100, 100, 100, 110, 105], [50, 50, 50, 50, 51]);

        var result = Follow(data, "window=2 step=2 max-short=100% net=0 marr=8%", [[0.5, -0.5]]);

        var (strategy, equal) = (result.OutOfSample, result.EqualWeight);
        Assert.Equal(strategy.ExpectedReturn / strategy.Risk, strategy.Sharpe);
        Assert.Equal(strategy.Sharpe, result.Windows[0].OutOfSampleSharpe);
        Assert.Equal((equal.ExpectedReturn - 0.08) / equal.Risk, equal.Sharpe);
    }

    [Theory]
    [InlineData("")]
    [InlineData("cash=5% cost=1% borrow-cost=1%")]
    public void A_squeeze_ends_the_walk_whatever_prices_do_afterwards(string options)
    {
        var data = Walk.Prices([100, 100, 100, 100, 100, 100, 100], [50, 50, 50, 60, 150, 10, 5]);

        var result = Follow(data, $"window=2 step=3 max-short=100% net=0 {options}", [[1, -1], [1, -1]]);

        Assert.Equal(new WipeOut(Period: 4, data.Dates![4]), result.WipeOut);
        Assert.Equal([0, 0, 0], result.OutOfSample.Wealth.Skip(2));
        Assert.Equal(["wiped-out", "wiped-out"], result.Windows.Select(window => window.Status));
        Assert.Equal([-1, 0], result.Windows.Select(window => window.Return));
        Assert.Empty(result.Windows[1].Weights);
        Assert.Equal((-1, 1), (result.OutOfSample.Growth, result.OutOfSample.MaxDrawdown));
        Assert.Contains("lost all its money on 2020-05-15", result.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Costs_alone_can_take_all_the_wealth()
    {
        var data = Walk.Prices([100, 100, 100, 101], [50, 50, 50, 50]);

        var result = Follow(data, "window=2 step=1 max-short=100% net=0 cost=60%", [[1, -1]]);

        Assert.Equal([1, 0], result.OutOfSample.Wealth);
    }

    [Fact]
    public void Held_shorts_are_where_the_first_rebalance_starts()
    {
        var data = Walk.Prices([100, 100, 100, 100], [50, 50, 50, 50]);
        var held = new CurrentHoldings(HoldingUnit.Shares, [new("A", 12), new("B", -4)]);

        var result = Follow(data, "window=2 step=1 max-short=30%", [[1.3, -0.3]], held);

        Assert.Equal(0.1, result.Windows[0].Turnover, 1e-12);
    }

    [Fact]
    public void Random_books_through_halts_and_endings_match_a_ledger_of_shares()
    {
        List<BacktestWindow> seen = [];
        for (var seed = 1; seed <= 200; seed++)
        {
            var data = TroubledMarket.Of(seed);
            var net = Nets[seed % Nets.Length];
            var cost = seed % 3 * 0.005;
            double? cashRate = seed % 4 < 2 ? 0.01 : null;
            var ledger = new ShareLedger(data, cost) { Net = net, BorrowRate = 0.005, CashRate = cashRate };
            var cash = ledger.CashRate is null ? "" : "cash=12%";
            var options = FormattableString.Invariant(
                $"window=8 step={2 + (seed % 7)} max-short=100% net={net} cost={cost} borrow-cost=6% {cash}");
            var decisions = RandomDecisions(data, options, ledger, Rng.For(seed, 1));

            var result = Follow(data, options, decisions);

            Check(data, result, decisions, ledger);
            seen.AddRange(result.Windows);
        }

        Assert.Contains(seen, window => window.Weights.Any(held => held.Value < 0 && window.Halted.Contains(held.Key)));
        Assert.Contains(seen, window => window is { Result: null, Ended.Count: > 0, Shorts: > 0 });
        Assert.Contains(seen, window => window.IsWipedOut);
    }

    [Theory]
    [InlineData("max-trades=2", true)]
    [InlineData("trade-penalty=0.1%", true)]
    [InlineData("max-turnover=10%", true)]
    [InlineData("max-short=10% cash=2% cost=1%", false)]
    public void A_limit_or_a_penalty_on_trading_links_the_windows(string options, bool isLinked) =>
        Assert.Equal(isLinked, Walk.Plan(TroubledMarket.Of(2), $"window=8 step=4 {options}").Cells[0].Linked);

    [Theory]
    [InlineData("window=8 step=4 borrow-cost=1%", "allow none")]
    [InlineData("max-short=10% borrow-cost=1%", "only in a backtest")]
    public void A_borrowing_cost_that_nothing_would_pay_is_refused(string options, string cause)
    {
        var settings = Settings.Parse(Walk.Options(options));
        var error = Assert.Throws<InputException>(() => BacktestCells.RefuseIdleBorrowCost([settings]));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    /// <summary>Each decision is a weight for each column, with the rest of the net in CASH; null fails.</summary>
    private static BacktestResult Follow(
        MarketData data, string options, double[]?[] decisions, CurrentHoldings? held = null)
    {
        var settings = Walk.Plan(data, options, held).SettingsOf(0);
        var outcomes = decisions.Select((weights, run) => weights is null
            ? new RunOutcome(run, null, "None.", [])
            : new RunOutcome(run, ResultOf(weights), null, []));
        return new BacktestEvaluator(data, settings).Evaluate([.. outcomes]);

        OptimizeResult ResultOf(double[] weights)
        {
            var cash = settings.Optimize.Cash is null ? 0 : settings.Optimize.Net - weights.Sum();
            var holdings = data.Assets.Zip(weights, (name, weight) => new Holding(name, weight, 0))
                .Append(new Holding("CASH", cash, 0));
            return new OptimizeResult { Holdings = [.. holdings.Where(one => one.Weight != 0)] };
        }
    }

    private static double[]?[] RandomDecisions(MarketData data, string options, ShareLedger ledger, Rng random)
    {
        var schedule = new BacktestSchedule(data, Settings.Parse(Walk.Options(options)));
        return [.. Enumerable.Range(0, schedule.Windows).Select(window => Decide(schedule.DecisionRow(window)))];

        double[]? Decide(int row)
        {
            var arePriced = data.Assets.Select((_, asset) => ledger.HasPrice(asset, row));
            double[] weights = [.. arePriced.Select(isPriced => isPriced ? random.NextDouble() - 0.5 : 0)];
            weights[^1] += ledger.CashRate is null ? ledger.Net - weights.Sum() : 0;
            return random.Next(6) == 0 ? null : weights;
        }
    }

    private static void Check(MarketData data, BacktestResult result, double[]?[] decisions, ShareLedger ledger)
    {
        List<double> wealth = [1];
        foreach (var (window, weights) in result.Windows.Zip(decisions))
        {
            var row = Array.IndexOf(data.Dates!, window.Decided!.Value);
            var before = ledger.Wealth(row);
            var traded = ledger.Rebalance(row, weights);

            Assert.Equal((traded + ledger.CashMoved) / 2 / before, window.Turnover, 1e-9);
            Assert.Equal(ledger.Halted, window.Halted.Order());
            Assert.Equal(ledger.Ended, window.Ended.Order());
            for (var period = 1; period <= window.Periods && wealth[^1] > 0; period++)
            {
                wealth.Add(Math.Max(0, ledger.Accrue(row + period)));
            }

            Assert.Equal(wealth[^1] == 0, window.IsWipedOut);
            if (window.IsWipedOut)
            {
                break;
            }
        }

        var afterTheEnd = new double[result.OutOfSample.Wealth.Count - wealth.Count];
        Assert.Equal(wealth.Concat(afterTheEnd), result.OutOfSample.Wealth, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(ledger.Fees, result.OutOfSample.BorrowCosts, 1e-10);
    }
}
