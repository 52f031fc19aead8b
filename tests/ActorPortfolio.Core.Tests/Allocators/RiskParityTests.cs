using ActorPortfolio.Allocators;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Allocators;

public class RiskParityTests
{
    [SharedTheory]
    [InlineData("sp500-daily.csv")]
    [InlineData("nasdaq-weekly.csv")]
    public void A_real_market_gets_equal_shares_of_risk(string file)
    {
        var covariance = References.Market(file).Covariance;
        AssertShares(covariance, Equal(covariance.Count), 1e-12 / covariance.Count);
    }

    [Fact]
    public void Uncorrelated_assets_get_the_root_of_their_budget_over_their_risk()
    {
        var covariance = new CovarianceMatrix([0.04, 0, 0, 0, 0.01, 0, 0, 0, 0.25], 3);
        var weights = RiskParity.Weights(covariance, [4, 9, 25]);
        Assert.Equal([0.2, 0.6, 0.2], weights, (one, other) => Math.Abs(one - other) < 1e-15);
    }

    [Fact]
    public void Random_budgets_are_met_on_badly_scaled_and_singular_markets()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var rng = Rng.For(seed, 0);
            var count = 1 + (seed % 40);
            var factors = 1 + (seed % 53);
            var covariance = RandomCovariance.Of(rng, count, factors, leastMarketLoading: 0.05, decades: 6);
            double[] budgets = [.. Equal(count).Select(_ => Math.Pow(10, -(seed % 10) * rng.NextDouble()))];
            AssertShares(covariance, budgets, 1e-11);
        }
    }

    [Fact]
    public void Thousands_of_assets_with_a_short_history_get_equal_shares() =>
        AssertShares(SyntheticMarket.Estimated(assets: 2000, periods: 100).Covariance, Equal(2000), 1e-14);

    [Fact]
    public void A_close_hedge_still_has_an_answer() =>
        AssertShares(new CovarianceMatrix([1, -0.999999, 0.1, -0.999999, 1, -0.1, 0.1, -0.1, 1], 3), [1, 2, 3], 1e-9);

    [Fact]
    public void An_asset_without_a_budget_is_not_held_even_if_it_has_no_risk()
    {
        var weights = RiskParity.Weights(new CovarianceMatrix([0.04, 0, 0, 0, 0, 0, 0, 0, 0.04], 3), [1, 0, 1]);
        Assert.Equal([0.5, 0, 0.5], weights);
    }

    [Fact]
    public void A_riskless_asset_is_refused_by_name()
    {
        var covariance = new CovarianceMatrix([0.04, 0, 0, 1e-33], 2);
        var error = Assert.Throws<InputException>(() => RiskParity.Weights(covariance, [1, 1], ["A", "DEPOSIT"]));
        Assert.Contains("DEPOSIT has no risk", error.Message, StringComparison.Ordinal);
        Assert.Contains("--exclude DEPOSIT", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_perfect_hedge_is_refused_with_its_members()
    {
        var covariance = new CovarianceMatrix([1, 0.3, -2, 0.3, 1, -0.6, -2, -0.6, 4], 3);
        var error = Assert.Throws<InputException>(() => RiskParity.Weights(covariance, [1, 1, 1], ["UP", "B", "DOWN"]));
        Assert.Contains(": UP and DOWN hedge each other", error.Message, StringComparison.Ordinal);
    }

    // By Wendel's theorem, n symmetric vectors in d dimensions surround the origin if n is far above 2d.
    [Theory]
    [InlineData(200, 40, false)]
    [InlineData(200, 160, true)]
    public void Without_a_common_factor_a_short_history_may_hide_a_hedge(int count, int factors, bool hasAnswer)
    {
        var covariance = RandomCovariance.Of(Rng.For(1, 0), count, factors, leastMarketLoading: null, decades: 1);
        if (hasAnswer)
        {
            AssertShares(covariance, Equal(count), 1e-12);
            return;
        }

        var error = Assert.Throws<InputException>(() => RiskParity.Weights(covariance, Equal(count)));
        Assert.Contains("hedge each other", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, -1)]
    [InlineData(1, double.NaN)]
    public void Budgets_that_share_out_nothing_are_refused(double first, double second) =>
        Assert.Throws<InputException>(() => RiskParity.Weights(new CovarianceMatrix([1, 0, 0, 1], 2), [first, second]));

    private static double[] Equal(int count) => [.. Enumerable.Repeat(1.0, count)];

    private static void AssertShares(CovarianceMatrix covariance, double[] budgets, double tolerance)
    {
        var weights = RiskParity.Weights(covariance, budgets);
        var parts = weights.Select((own, i) => own * weights.Select((other, j) => covariance[i, j] * other).Sum());
        double[] risks = [.. parts];
        var variance = risks.Sum();
        var allBudgets = budgets.Sum();
        Assert.Equal(1, weights.Sum(), 1e-13);
        Assert.All(weights, weight => Assert.True(weight > 0));
        Assert.All(risks, (risk, asset) => Assert.Equal(budgets[asset] / allBudgets, risk / variance, tolerance));
    }
}
