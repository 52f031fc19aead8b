using System.Text.RegularExpressions;
using ActorPortfolio.Backtests;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Backtests;

/// <summary>Backtests through prices that pause, end or fall to nothing.</summary>
public sealed class HaltTests
{
    private const double Gap = double.NaN;
    private const int Rows = 48;

    private static readonly double[] BeforeTheGap = [100, 101, 102, 99, 100, .. Enumerable.Repeat(Gap, 8)];

    private static readonly double[] Open =
        [50, 50.5, 49.5, 50.5, 50, 50.5, 49.5, 50, 50.5, 49.5, 50, 50.5, 49.5, 50, 50.5, 49.5, 50];

    [Theory]
    [InlineData("")]
    [InlineData("max-turnover=5%")]
    public void A_halted_holding_waits_and_takes_the_move_on_reopening(string options)
    {
        var data = Walk.Prices([.. BeforeTheGap, 30, 30.3, 29.7, 30], Open);

        var result = Walk.Run(data, $"window=4 step=6 objective=variance {options}");

        Assert.Equal(-0.3344, result.OutOfSample.TotalReturn, 5e-5);
        Assert.Equal(-0.35, result.EqualWeight.TotalReturn, 1e-12);
        Assert.Equal(["A"], result.Windows[1].Halted);
        Assert.Contains(result.Warnings, warning => warning.Contains("rebalance: A.", StringComparison.Ordinal));
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("sold", StringComparison.Ordinal));
    }

    [Fact]
    public void Prices_that_resume_after_the_chosen_dates_have_not_ended()
    {
        var data = Walk.Prices([.. BeforeTheGap, 30, 30.3, 29.7, 30], Open);

        var result = Walk.Run(data, $"window=4 step=6 objective=variance to={data.Dates![12]:O}");

        Assert.Equal(["A"], result.Windows[1].Halted);
        Assert.Contains(result.Warnings, warning => warning.Contains("recent price: A.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_window_without_a_portfolio_sells_what_has_ended_for_cash()
    {
        var data = Walk.Prices([.. BeforeTheGap, Gap, Gap, Gap, Gap], Open);

        var last = Walk.Run(data, "window=4 step=6 objective=variance max-weight=50% cost=1%").Windows[1];

        Assert.Equal("failed", last.Status);
        Assert.Equal(["A"], last.Ended);
        Assert.Equal("B", Assert.Single(last.Weights).Key);
        Assert.Equal(-0.005, last.Return, 1e-12);
    }

    [Theory]
    [InlineData(Gap)]
    [InlineData(0.02)]
    public void What_fell_by_100_percent_is_never_bought(double afterwards)
    {
        var data = Returns(
            [0.01, -0.01, 0.02, -0.02, 0.01, -1, afterwards, afterwards, afterwards, afterwards],
            [0.01, 0.005, -0.01, 0.02, -0.005, 0.01, 0.05, 0.05, 0.04, 0.06]);
        const string Options = "window=6 step=2 objective=variance";

        var result = Walk.Run(data, Options);

        Assert.Equal((1.05 * 1.05 * 1.04 * 1.06) - 1, result.OutOfSample.TotalReturn, 1e-12);
        Assert.Equal(result.OutOfSample.TotalReturn, result.EqualWeight.TotalReturn, 1e-12);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("A fell by 100%", StringComparison.Ordinal));

        var held = new CurrentHoldings(HoldingUnit.Weight, [new("A", 1)]);
        var error = Assert.Throws<InputException>(() => Walk.Run(data, Options, held));
        Assert.Contains("'A', which fell by 100%", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_strategy_that_lost_everything_buys_nothing_more()
    {
        var data = Returns([0.1, 0.2, -1, Gap, Gap, Gap], [0.01, 0.02, 0.01, 0.02, 0.03, 0.04]);

        var result = Walk.Run(data, "window=2 step=2 objective=mean-variance lambda=0");

        Assert.Equal([1, 0, 0, 0, 0], result.OutOfSample.Wealth);
        Assert.Empty(result.Windows[1].Weights);
        Assert.Contains(result.Warnings, warning => warning.Contains("lost all", StringComparison.Ordinal));
    }

    [Fact]
    public void Random_halts_endings_and_wipe_outs_match_a_ledger_of_shares()
    {
        List<BacktestWindow> seen = [];
        for (var seed = 1; seed <= 120; seed++)
        {
            var data = TroubledMarket.Of(seed);
            var cost = seed % 5 * 0.005;
            var linked = seed % 3 == 0;
            var limits = (linked ? " max-turnover=10%" : "") + (seed % 4 == 1 ? " max-weight=30%" : "");
            var options = FormattableString.Invariant($"window=8 step={2 + (seed % 7)} objective=variance cost={cost}");

            var result = Walk.Run(data, options + limits);

            CheckStrategy(data, result, cost, linked ? 0.1 : 1);
            CheckEqualWeights(data, result, cost);
            seen.AddRange(result.Windows);
        }

        Assert.Contains(seen, window => window is { Result: not null, Halted.Count: > 0, Ended.Count: > 0 });
        Assert.Contains(seen, window => window is { Result: null, Ended.Count: > 0 });
    }

    [Theory]
    [InlineData("")]
    [InlineData("max-turnover=10% cost=1%")]
    public void The_price_at_which_a_halt_ends_changes_nothing_before_it(string options)
    {
        const int LastKnown = 30;
        for (var seed = 2; seed <= 30; seed += 2)
        {
            var data = TroubledMarket.Of(seed);
            var random = Rng.For(seed, 1);
            var values = data.Values.Select((price, cell) => cell % Rows > LastKnown ? Changed(price) : price);

            Assert.Equal(Past(data), Past(data with { Values = [.. values] }));

            double Changed(double price) => price * (0.5 + random.NextDouble());
        }

        IEnumerable<string> Past(MarketData data) =>
            Walk.Run(data, $"window=8 step=3 objective=variance {options}").Windows
                .Where(window => window.Decided <= data.Dates![LastKnown])
                .Select(window => string.Join(' ', window.Weights));
    }

    private static MarketData Returns(params double[][] columns) =>
        Walk.Prices(columns) with { Kind = SeriesKind.Returns };

    private static void CheckStrategy(MarketData data, BacktestResult result, double cost, double mostTurnover)
    {
        var ledger = new ShareLedger(data, cost);
        List<double> wealth = [1];
        foreach (var window in result.Windows)
        {
            var row = Array.IndexOf(data.Dates!, window.Decided!.Value);
            var before = ledger.Wealth(row);
            var valuesBefore = data.Assets.Select((_, asset) => ledger.Value(asset, row)).ToArray();
            var chosen = window.Result?.Holdings.ToDictionary(held => held.Asset, held => held.Weight);
            var weights = chosen is null ? null : Array.ConvertAll(data.Assets, name => chosen.GetValueOrDefault(name));

            var traded = ledger.Rebalance(row, weights);

            Assert.Equal(traded / 2 / before, window.Turnover, 1e-10);
            Assert.Equal(ledger.Halted, window.Halted.Order());
            Assert.Equal(ledger.Ended, window.Ended.Order());
            var shown = window.Weights.ToDictionary();
            var soldFreely = 0.0;
            foreach (var (asset, name) in data.Assets.Index())
            {
                Assert.Equal(ledger.Value(asset, row) / ledger.Wealth(row), shown.GetValueOrDefault(name), 1e-10);
                Assert.True(ledger.HasPrice(asset, row) || chosen?.ContainsKey(name) != true);
                var sold = Math.Max(0, valuesBefore[asset] - ledger.Value(asset, row));
                soldFreely += chosen?.ContainsKey(name) == true ? sold : 0;
            }

            Assert.InRange(soldFreely / before, 0, mostTurnover + window.Cost + 1e-9);
            wealth.AddRange(Enumerable.Range(row + 1, window.Periods).Select(ledger.Wealth));
        }

        Assert.Equal(wealth, result.OutOfSample.Wealth, (a, b) => Math.Abs(a - b) < 1e-10);

        var warningOfSales = result.Warnings.SingleOrDefault(text => text.Contains("sold", StringComparison.Ordinal));
        var namedAsSold = Regex.Matches(warningOfSales ?? "", @"\b[A-E]\b(?! \()");
        var ended = result.Windows.SelectMany(window => window.Ended);
        Assert.Equal(ended.Order(), namedAsSold.Select(name => name.Value));
    }

    private static void CheckEqualWeights(MarketData data, BacktestResult result, double cost)
    {
        var ledger = new ShareLedger(data, cost);
        List<double> wealth = [1];
        foreach (var window in result.Windows)
        {
            var row = Array.IndexOf(data.Dates!, window.Decided!.Value);
            ledger.Rebalance(row, ledger.EqualWeights(row));
            wealth.AddRange(Enumerable.Range(row + 1, window.Periods).Select(ledger.Wealth));
        }

        Assert.Equal(wealth, result.EqualWeight.Wealth, (a, b) => Math.Abs(a - b) < 1e-10);
    }
}
