using ActorPortfolio.Core.Tests.Downside;
using ActorPortfolio.Core.Tests.Exact;
using ActorPortfolio.Frontiers;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Core.Tests.Frontiers;

public class TieTests
{
    private static readonly OptimizeOptions OnlyReturn = new() { Objective = "mean-variance", Lambda = 0 };
    private static readonly OptimizeOptions OnlyRisk = new() { Objective = "mean-variance", Lambda = 1 };

    [Theory]
    [InlineData("auto", null, null, 0.1)]
    [InlineData("memetic", null, null, 0.1)]
    [InlineData("exact", 1, null, 0)]
    [InlineData("auto", 2, 0.6, 0.4)]
    public void Of_equal_returns_the_least_risk_wins(string algorithm, int? maxAssets, double? cap, double riskier)
    {
        var market = Traced.Market([0.10, 0.10, 0.05], [0.30, 0.10, 0.08]);
        var options = OnlyReturn with { Algorithm = algorithm, MaxAssets = maxAssets, MaxWeight = cap };

        var result = Optimizer.Optimize(market, options, 1);

        Assert.Equal(riskier, result.WeightOf("A0"), 1e-9);
        Assert.Equal(1 - riskier, result.WeightOf("A1"), 1e-9);
        Assert.True(result.IsOptimal);
    }

    [Fact]
    public void Where_all_returns_are_equal_the_highest_is_the_least_variance()
    {
        var estimated = SyntheticMarket.Estimated(assets: 60, periods: 120);
        double[] means = [.. estimated.Means.Select(_ => 0.07)];
        var market = new Market([.. estimated.Assets], means, estimated.Covariance, estimated.Summary);

        var richest = Optimizer.Optimize(market, OnlyReturn with { MaxAssets = 6 }, 1);

        var safest = Optimizer.Optimize(market, new OptimizeOptions { Objective = "variance", MaxAssets = 6 }, 1);
        Assert.Equal(safest.Risk, richest.Risk, 1e-9);
    }

    [Theory]
    [InlineData(0.04, 0.09, null)]
    [InlineData(0.09, 0.04, null)]
    [InlineData(0.04, 0.09, 2)]
    [InlineData(0.09, 0.04, 2)]
    public void Of_twins_the_one_that_earns_more_is_held(double first, double second, int? maxAssets)
    {
        var market = Traced.Market([first, second, 0.12], [0.1, 0.1, 0.2], (0, 1));
        var options = OnlyRisk with { MaxAssets = maxAssets };

        var ofLambda = Optimizer.Optimize(market, options, 1);
        var lowEnd = Traced.Points(market, options with { Objective = "variance" }, Spacing.Return, 2)[0];

        Assert.All([ofLambda, lowEnd], result =>
        {
            Assert.Equal((0.8 * 0.09) + (0.2 * 0.12), result.ExpectedReturn, 1e-7);
            Assert.Equal(0.008, result.Value, 1e-13);
            Assert.True(result.IsOptimal);
        });
    }

    [Theory]
    [InlineData("cvar", null)]
    [InlineData("cvar", 2)]
    [InlineData("drawdown", null)]
    public void A_flat_stretch_of_a_downside_risk_ends_at_its_highest_return(string objective, int? maxAssets)
    {
        // Any mix loses 2% in the first period. The third loses no more than that with up to half in A1.
        var market = SmallProblems.FromReturns(
            [-0.02, 0.03, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01],
            [-0.02, 0.03, -0.05, 0.09, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05],
            [-0.06, 0.03, -0.06, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01]);
        var options = new OptimizeOptions { Objective = objective, Confidence = 0.9, MaxAssets = maxAssets };

        var safest = Traced.Points(market, options, Spacing.Return, 2)[0];

        Assert.Equal(0.02, safest.Value, 1e-10);
        Assert.Equal(0.5, safest.WeightOf("A1"), 1e-7);
    }

    [Fact]
    public void Ties_in_return_match_enumeration() => Assert.All(Enumerable.Range(1, 60), seed =>
    {
        // Returns of 5%, 10% or 15% and so on make ties the rule.
        var (drawn, limits) = RandomProblem.Create(seed, 3, 6);
        var means = Array.ConvertAll(drawn.Means, mean => Math.Round(mean * 20) / 20);
        var market = new Market([.. drawn.Assets], means, drawn.Covariance, drawn.Summary);
        var options = limits with { Objective = "mean-variance", Lambda = 0, MinReturn = null };
        if (SmallProblems.TrySolve(market, options) is not { } result)
        {
            Assert.Equal(double.PositiveInfinity, SpacingTests.LowestCost(market, options));
            return;
        }

        Assert.Equal(-SpacingTests.LowestCost(market, options), result.ExpectedReturn, 1e-7);
        var least = SpacingTests.LeastVariance(market, options, result.ExpectedReturn - 1e-9);
        Assert.Equal(least, result.Risk * result.Risk, 1e-6);
    });

    [Theory]
    [InlineData(0, null, "auto")]
    [InlineData(1, null, "auto")]
    [InlineData(0, 5, "auto")]
    [InlineData(1, 5, "auto")]
    [InlineData(0, 5, "genpo")]
    public void An_answer_without_a_tie_keeps_its_bits(double lambda, int? maxAssets, string algorithm)
    {
        var limits = OnlyReturn with { MaxAssets = maxAssets, MaxWeight = 0.3 };
        var options = limits with { Lambda = lambda, Algorithm = algorithm };
        var run = SearchPlan.Create(SyntheticMarket.Estimated(assets: 20, periods: 120), options).Seeded(1);

        var result = TeamRunner.Run(run, new RunControl());

        var untouched = run.ResultOf(run.Solve(new RunControl()));
        Assert.Equal(untouched.Holdings, result.Holdings);
        Assert.Equal((untouched.Bound, untouched.Evaluations), (result.Bound, result.Evaluations));
    }

    [Fact]
    public void A_dominated_point_takes_the_better_portfolio_and_keeps_its_own_problem()
    {
        var poor = new OptimizeResult { Lambda = 0.5, ExpectedReturn = 0.08, Risk = 0.3, Value = 0.005, Bound = -0.04 };
        var good = new OptimizeResult { Lambda = 0.75, ExpectedReturn = 0.1, Risk = 0.2, Value = 0.005 };
        var safe = new OptimizeResult { Lambda = 1, ExpectedReturn = 0.05, Risk = 0.1, Value = 0.01 };

        var efficient = new EfficientPoints([poor, good, safe], Spacing.Lambda);

        var mended = efficient.Points[0];
        Assert.Equal((0.5, 0.1, 0.2, -0.04), (mended.Lambda, mended.ExpectedReturn, mended.Risk, mended.Bound));
        Assert.Equal(-0.03, mended.Value, 1e-15);
        Assert.Equal(0.25, mended.Gap!.Value, 1e-14);
        Assert.Equal([good, safe], efficient.Points.Skip(1));
        Assert.Equal(2, efficient.Distinct);
    }

    [Fact]
    public void No_point_is_left_dominated_and_none_gets_worse() => Assert.All(Enumerable.Range(1, 200), seed =>
    {
        var random = Rng.For(seed, 0);
        var points = new OptimizeResult[12];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = new OptimizeResult { ExpectedReturn = random.Next(6) - 2, Value = random.Next(6) - 2 };
        }

        var mended = new EfficientPoints(points, seed % 2 == 0 ? Spacing.Return : Spacing.Risk).Points;

        Assert.All(points.Zip(mended), pair => Assert.True(IsAsGood(pair.Second, pair.First)));
        Assert.All(mended, kept => Assert.DoesNotContain(points, one => IsAsGood(one, kept) && !IsAsGood(kept, one)));
    });

    private static bool IsAsGood(OptimizeResult point, OptimizeResult other) =>
        point.ExpectedReturn >= other.ExpectedReturn && point.Value <= other.Value;
}
