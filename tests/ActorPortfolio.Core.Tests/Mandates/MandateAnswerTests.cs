using ActorPortfolio.Limits;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Mandates;

public class MandateAnswerTests
{
    // Of uncorrelated assets, the best ratio holds each in proportion to its excess return over its variance.
    [Fact]
    public void With_cash_at_the_marr_the_best_ratio_is_scaled_up_to_the_limits()
    {
        var invested = Solve("cash=2% marr=2%");
        AssertWeights(invested, ("A", 27 / 52.0), ("B", 16 / 52.0), ("C", 9 / 52.0));

        var capped = Solve("cash=2% marr=2% max-weight=27%");
        AssertWeights(capped, ("CASH", 0.48), ("A", 0.27), ("B", 0.16), ("C", 0.09));
        Assert.Equal(invested.Value, capped.Value, 1e-12);
    }

    [Fact]
    public void A_market_neutral_ratio_ignores_the_marr_and_uses_all_its_gross_weight()
    {
        var result = Solve("net=0 max-short=100% max-gross=150% marr=8%");
        Assert.Equal(1.5, result.Holdings.Sum(held => Math.Abs(held.Weight)), 1e-12);
        Assert.Equal(result.ExpectedReturn / result.Risk, result.Sharpe!.Value, 1e-12);
        Assert.Equal(result.Value, Solve("net=0 max-short=100%").Value, 1e-12);
        Assert.Null(result.AverageCorrelation);
    }

    [Fact]
    public void A_market_neutral_least_variance_holds_nothing_and_says_so()
    {
        var result = Solve("objective=variance net=0 max-short=10% max-assets=2");
        Assert.Empty(result.Holdings);
        Assert.True(result.IsOptimal);
        Assert.Contains("holds nothing", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Cash_is_in_no_count_and_under_no_general_cap_or_floor()
    {
        var result = Solve("objective=return max-risk=1% cash=1% max-assets=1 max-weight=20% min-weight=2%");
        AssertWeights(result, ("CASH", 0.95), ("A", 0.05));
    }

    [Fact]
    public void Of_equal_returns_the_least_risk_is_taken()
    {
        var twins = new Market(["A", "B"], [0.1, 0.1], [0.03, 0, 0, 0.01], new MarketSummary(2, 0, null, null, 1));
        foreach (var given in new[] { "objective=return", "objective=return max-short=50%" })
        {
            AssertWeights(Optimizer.Optimize(twins, Uncorrelated.Options(given)), ("B", 0.75), ("A", 0.25));
        }
    }

    [Fact]
    public void A_groups_least_count_needs_a_token_buy_in_and_warns_of_it()
    {
        var options = new OptimizeOptions { Objective = "return", Groups = [new("X", ["C", "D"]) { MinAssets = 1 }] };
        var result = Optimizer.Optimize(Uncorrelated.Market, options);
        AssertWeights(result, ("A", 0.9999), ("C", 0.0001));
        Assert.Contains("counts a holding from 0.01%", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Selling_an_asset_that_may_not_be_held_is_one_of_the_trades()
    {
        var options = Uncorrelated.Options("objective=return marr=3% marr-screen=true max-trades=2") with
        {
            Holdings = new CurrentHoldings(HoldingUnit.Weight, [new("C", 0.6m), new("D", 0.4m)]),
        };
        AssertWeights(Optimizer.Optimize(Uncorrelated.Market, options), ("C", 0.6), ("A", 0.4));
    }

    [Theory]
    [InlineData("saipo")]
    [InlineData("taipo")]
    [InlineData("ta")]
    [InlineData("genpo")]
    public void The_papers_methods_keep_own_caps_and_buy_ins_exposures_and_cash(string algorithm)
    {
        var market = SyntheticMarket.Estimated(12, 120);
        var tilts = market.Assets.Select((name, i) => KeyValuePair.Create(name, i - 6.0));
        var own = market.Assets.Select((name, i) => new AssetBounds(name) { Max = (5 + i) / 50.0, BuyIn = i / 200.0 });
        var options = Uncorrelated.Options("objective=mean-variance l2=0.02 cash=3% max-chain-length=2000") with
        {
            Bounds = [.. own],
            Exposures = [new("tilt", [.. tilts]) { Max = -0.5 }],
        };

        var best = Optimizer.Optimize(market, options with { Algorithm = "exact" });
        var found = Optimizer.Optimize(market, options with { Algorithm = algorithm });

        Assert.InRange(found.Value, best.Value - 1e-12, best.Value + (0.25 * Math.Abs(best.Value)));
        Assert.Equal(best.Value, found.Bound!.Value, 1e-9);
    }

    // A few hundred free variables take the factor's blocks, and a singular matrix its dependent rows.
    [Theory]
    [InlineData(400)]
    [InlineData(90)]
    public void A_wide_long_short_optimum_is_proved(int periods)
    {
        var market = SyntheticMarket.Estimated(150, periods);
        var options = Uncorrelated.Options("objective=mean-variance lambda=0.9 max-short=30%");
        var result = Optimizer.Optimize(market, options);
        Assert.True(result.IsOptimal);
        Assert.InRange(result.Holdings.Count, 140, 150);
    }

    [SharedFact]
    public void Risk_parity_gives_every_asset_of_a_large_market_the_same_share()
    {
        var market = References.Market("sp500-daily.csv");
        var result = Optimizer.Optimize(market, new OptimizeOptions { Objective = "risk-parity" });
        Assert.Equal(market.Count, result.Holdings.Count);
        Assert.All(result.Holdings, held => Assert.Equal(1, held.RiskShare * market.Count, 1e-8));
    }

    private static OptimizeResult Solve(string given) =>
        Optimizer.Optimize(Uncorrelated.Market, Uncorrelated.Options(given));

    private static void AssertWeights(OptimizeResult result, params (string Asset, double Weight)[] expected)
    {
        Assert.True(result.IsOptimal);
        Assert.Equal(expected.Select(held => held.Asset), result.Holdings.Select(held => held.Asset));
        Assert.All(expected.Zip(result.Holdings), pair => Assert.Equal(pair.First.Weight, pair.Second.Weight, 1e-9));
    }
}
