using ActorPortfolio.Backtests;
using ActorPortfolio.Experiments;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Backtests;

public sealed class BacktestTests
{
    private const double Gap = double.NaN;

    // A λ of 0 seeks return alone, so the cap decides the weights: 75% in the window's winner, 25% in the other.
    private const string FollowTheWinner = "objective=mean-variance lambda=0 max-weight=75%";

    [Fact]
    public void A_small_backtest_with_costs_matches_the_calculation()
    {
        var data = Walk.Prices([100, 104, 110, 99, 88, 92.4], [50, 49, 50, 55, 66, 59.4]);

        var result = Walk.Run(data, $"window=2 step=2 cost=1% marr=6% {FollowTheWinner}");

        // In March, 1 in cash buys 75% of A at 110 and 25% of B at 50, and pays 1% of that.
        var (sharesOfA, sharesOfB) = (0.99 * 0.75 / 110, 0.99 * 0.25 / 50);
        var april = (sharesOfA * 99) + (sharesOfB * 55);
        var may = (sharesOfA * 88) + (sharesOfB * 66);

        // By May A has drifted to 0.6 / 0.93. It is cut to 25%, and the sale and the purchase each cost 1%.
        var turnover = (0.6 / 0.93) - 0.25;
        var june = may * (1 - (0.01 * 2 * turnover)) * ((0.25 * 92.4 / 88) + (0.75 * 59.4 / 66));
        double[] returns = [april - 1, (may / april) - 1, (june / may) - 1];
        var risk = Math.Sqrt(12 * returns.Sum(value => Math.Pow(value - returns.Average(), 2)) / 2);

        Assert.Equal([("A", 0.75), ("B", 0.25), ("B", 0.75), ("A", 0.25)], result.Windows.SelectMany(window => window.Weights, (_, held) => (held.Key, Math.Round(held.Value, 12))));
        Assert.Equal([(3, 4, 5), (5, 6, 6)], result.Windows.Select(window => (window.Decided!.Value.Month, window.From!.Value.Month, window.To!.Value.Month)));
        Assert.Equal([1, april, may, june], result.OutOfSample.Wealth, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(12 * returns.Average(), result.OutOfSample.ExpectedReturn, 1e-12);
        Assert.Equal(risk, result.OutOfSample.Risk, 1e-12);
        Assert.Equal(((12 * returns.Average()) - 0.06) / risk, result.OutOfSample.Sharpe!.Value, 1e-10);
        Assert.Equal(1 - june, result.OutOfSample.MaxDrawdown, 1e-12);
        Assert.Equal(turnover, result.OutOfSample.Turnover, 1e-12);
        Assert.Equal(0.01 + (may * 0.02 * turnover), result.OutOfSample.Costs, 1e-12);
        Assert.Equal(Math.Pow(june, 4) - 1, result.OutOfSample.Growth, 1e-12);

        // Equal weights grow to 0.4 in A and 0.66 in B, and go back to halves.
        Assert.Equal(0.99 * 1.06 * (1 - (0.01 * 0.26 / 1.06)) * ((0.5 * 1.05) + (0.5 * 0.9)), result.EqualWeight.Wealth[^1], 1e-12);
    }

    [Theory]
    [InlineData("")]
    [InlineData("max-assets=3 min-weight=10% max-turnover=15% cost=0.2%")]
    [InlineData("objective=cvar missing=drop-assets")]
    [InlineData("objective=variance missing=pairwise mean=geometric")]
    [InlineData("missing=drop-dates covariance=ledoit-wolf marr-screen=true algorithm=genpo generations=5")]
    public void Nothing_after_a_date_changes_a_decision_up_to_it(string options)
    {
        const int Rows = 141;
        var data = SyntheticMarket.Prices(8, Rows - 1, seed: 3);
        data.Values.AsSpan(0, 50).Fill(Gap);
        data.Values.AsSpan(Rows + 78, 4).Fill(Gap);
        data.Values.AsSpan((2 * Rows) + 99, 8).Fill(Gap);
        options += " window=40 step=10";
        var original = Walk.Run(data, options);

        foreach (var last in new[] { 60, 80, 100 })
        {
            // Every later price changes; gaps open, close and end series; and weekends begin to trade.
            var random = Rng.For(last, 0);
            var changed = data with
            {
                Values = [.. data.Values.Select((price, cell) => cell % Rows <= last ? price : cell / Rows is 1 or 5 ? Gap : 90 + (20 * random.NextDouble()))],
                Dates = [.. data.Dates!.Select((date, row) => row <= last ? date : data.Dates![last].AddDays(row - last))],
            };
            var cut = data.Slice(0, last + 2);
            var decided = ((last - 40) / 10) + 1;

            foreach (var other in new[] { Walk.Run(changed, options), Walk.Run(cut, options) })
            {
                Assert.Equal(original.Windows.Take(decided).Select(Decision), other.Windows.Take(decided).Select(Decision));
                Assert.Equal(original.OutOfSample.Wealth.Take(last - 39), other.OutOfSample.Wealth.Take(last - 39));
                Assert.Equal(original.EqualWeight.Wealth.Take(last - 39), other.EqualWeight.Wealth.Take(last - 39));
                Assert.NotEqual(original.Windows.Select(Decision), other.Windows.Select(Decision));
            }
        }
    }

    [Fact]
    public void A_window_is_the_portfolio_that_optimize_finds_on_its_dates()
    {
        var data = SyntheticMarket.Prices(12, 100);

        var window = Walk.Run(data, "window=60 step=15 max-assets=3 exclude=ban1").Windows[1];

        var market = MarketEstimator.Estimate(data, new MarketOptions { From = data.Dates![15], To = window.Decided, Exclude = ["BAN1"] }, 1);
        Assert.Equal(60, market.Summary.Periods);
        Assert.Equal(Optimizer.Optimize(market, new OptimizeOptions { MaxAssets = 3 }, 1).Holdings, window.Result?.Holdings);
    }

    [Fact]
    public void Prices_and_their_returns_give_the_same_backtest_without_dates()
    {
        var prices = SyntheticMarket.Prices(5, 50);
        var values = Enumerable.Range(0, 5 * 50).Select(cell => (prices.Column(cell / 50)[(cell % 50) + 1] / prices.Column(cell / 50)[cell % 50]) - 1);
        const string Options = "window=20 step=7 objective=variance periods-per-year=252 cost=0.1%";

        var (dated, undated) = (Walk.Run(prices, Options), Walk.Run(prices with { Kind = SeriesKind.Returns, Dates = null, Values = [.. values] }, Options));

        Assert.Equal([(21, 7), (28, 7), (35, 7), (42, 7), (49, 2)], undated.Windows.Select(window => (window.FirstPeriod, window.Periods)));
        Assert.Equal(dated.Windows.Select(window => window.FirstPeriod), undated.Windows.Select(window => window.FirstPeriod));
        Assert.Equal(dated.OutOfSample.Wealth, undated.OutOfSample.Wealth, (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void A_turnover_limit_binds_the_drifted_weights_and_threads_change_no_bit()
    {
        var data = SyntheticMarket.Prices(15, 200);
        foreach (var options in new[] { "window=60 step=20 max-assets=5", "window=60 step=20 max-assets=5 max-turnover=10%" })
        {
            var result = Walk.Run(data, options);

            Assert.Equal(result.OutOfSample.Wealth, Walk.Run(data, options, threads: 3).OutOfSample.Wealth);
            Assert.Equal(options.Contains("turnover", StringComparison.Ordinal), Math.Abs(result.Windows.Skip(1).Max(window => window.Turnover) - 0.1) < 1e-9);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("max-turnover=90%")]
    public void A_window_without_a_portfolio_keeps_the_drifted_holdings_and_says_so(string options)
    {
        // Both assets fall in the first and the third window, so nothing there beats the MARR.
        var data = Walk.Prices([110, 104, 100, 104, 110, 99, 88, 95, 99, 100], [53, 51, 50, 52, 53, 50, 49, 52, 53, 50]);

        var result = Walk.Run(data, "window=2 step=2 max-weight=50% cost=1% " + options);

        Assert.Equal(["failed", "optimal", "failed", "optimal"], result.Windows.Select(window => window.Status));
        Assert.Equal((0, 0.0), (result.Windows[0].Weights.Count, result.Windows[0].Return));
        Assert.Equal(0.8 / (0.8 + (49.0 / 53)), result.Windows[2].Weights.Single(held => held.Key == "A").Value, 1e-12);
        Assert.Equal((0.0, 0.0), (result.Windows[2].Turnover, result.Windows[2].Cost));
        Assert.Contains("--marr", result.Windows[2].Error, StringComparison.Ordinal);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("2 of 4 windows had no portfolio", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("")]
    [InlineData("max-turnover=5%")]
    public void A_holding_whose_prices_end_stays_at_its_last_price_and_is_sold(string options)
    {
        double[] flat = [.. Enumerable.Range(0, 18).Select(month => 50.0 + (month % 2))];
        var data = Walk.Prices([100, 110, 125, 130, 140, 150, 170, 180, 200, 220, Gap, Gap, Gap, Gap, Gap, Gap, Gap, Gap], flat, [.. flat.Select(price => price + 30)]);

        var result = Walk.Run(data, $"window=8 step=8 {FollowTheWinner} {options}");

        Assert.Equal((0.75 * 1.1) + 0.25, 1 + result.Windows[0].Return, 1e-12);
        Assert.Equal(["B", "C"], result.Windows[1].Weights.Select(held => held.Key).Order());
        Assert.Contains(result.Warnings, warning => warning.Contains("Prices stopped while these were held: A.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_move_across_a_gap_counts_when_prices_resume()
    {
        var result = Walk.Run(Walk.Prices([100, 104, 110, Gap, 55], [50, 49, 50, 50, 50]), $"window=2 step=2 {FollowTheWinner}");

        Assert.Equal([1, 1, 0.625], result.OutOfSample.Wealth, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Holdings_are_the_start_and_shares_are_valued_at_the_first_decision()
    {
        var data = Walk.Prices([100, 104, 110, 99, 1], [54, 53, 55, 55, 66]);

        var result = Walk.Run(data, $"window=2 step=2 max-turnover=10% {FollowTheWinner}", new CurrentHoldings(HoldingUnit.Shares, [new("a", 3), new("B", 14)]));

        Assert.Equal(0.1, result.OutOfSample.Turnover, 1e-12);
        Assert.Equal((330.0 / 1100) + 0.1, result.Windows[0].Weights.Single(held => held.Key == "A").Value, 1e-12);
    }

    [Fact]
    public void Shares_are_valued_at_the_traded_close_and_earn_the_adjusted_return()
    {
        var data = Walk.Prices([40, 44, 50, 55], [54, 53, 50, 50]) with
        {
            TradedCloses = [90, 95, 150, 160, 54, 53, 50, 50],
        };
        var held = new CurrentHoldings(HoldingUnit.Shares, [new("A", 1), new("B", 1)]);

        var result = Walk.Run(data, "window=2 step=1 objective=variance max-turnover=0%", held);

        Assert.Equal(0.75 * 0.1, result.OutOfSample.TotalReturn, 1e-9);
    }

    [Theory]
    [InlineData("window=50 step=5", "--window 50 leaves nothing to hold: synthetic has 50 periods. Use a window of at most 49")]
    [InlineData("window=30 step=5 from=2023-02-20", "in the dates chosen")]
    [InlineData("window=20", "needs both --window and --step")]
    [InlineData("window=20 step=5 max-assets=3 max-weight=30%", "adds up to 90%")]
    [InlineData("window=20 step=5 assets=BAN1,NOPE", "'NOPE'")]
    public void What_no_window_could_do_is_refused(string options, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Walk.Run(SyntheticMarket.Prices(5, 50), options)).Message, StringComparison.Ordinal);

    [Fact]
    public void An_interrupted_backtest_is_evaluated_as_far_as_it_got()
    {
        var data = SyntheticMarket.Prices(5, 50);
        var plan = Walk.Plan(data, "window=20 step=10 objective=variance");
        var outcomes = LocalRunner.Run(plan, new RunSource(plan, data, 1), 1);
        var evaluator = new BacktestEvaluator(data, plan.SettingsOf(0));

        var part = evaluator.Evaluate([.. outcomes.Take(2)]);

        Assert.Equal(evaluator.Evaluate(outcomes).OutOfSample.Wealth.Take(21), part.OutOfSample.Wealth);
        Assert.Contains("These figures cover only the first 2 of 3 windows.", part.Warnings);
    }

    private static string Decision(BacktestWindow window) => $"{window.Decided} {window.Result?.Value} {window.Error} {string.Join(' ', window.Weights)}";
}
