using ActorPortfolio.Core.Tests.Downside;
using ActorPortfolio.Core.Tests.Exact;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Core.Tests.Frontiers;

public class SpacingTests
{
    private const int Steps = 4;

    private static readonly OptimizeOptions Variance = new() { Objective = "variance" };

    [Fact]
    public void Returns_reach_an_efficient_portfolio_that_no_lambda_does()
    {
        // The middle asset lies below the line between the others, in variance and return.
        var market = Traced.Market([0.02, 0.06, 0.10], [0.10, 0.28, 0.30]);

        var points = Traced.Points(market, Variance with { MaxAssets = 1 }, Spacing.Return, 4);

        Assert.Equal(["A0", "A1", "A2", "A2"], points.Select(point => Assert.Single(point.Holdings).Asset));
    }

    [Fact]
    public void Points_spaced_in_return_match_enumeration() => ForProblems(50, (market, options) =>
    {
        var points = Traced.Points(market, options, Spacing.Return, Steps + 1);

        var lowest = points[0].ExpectedReturn;
        var highest = -LowestCost(market, options with { Objective = "mean-variance", Lambda = 0 });
        Assert.Equal(LowestCost(market, options), points[0].Value, 1e-7);
        Assert.Equal(highest, points[^1].ExpectedReturn, 1e-7);
        for (var step = 1; step <= Steps; step++)
        {
            var floor = lowest + ((points[^1].ExpectedReturn - lowest) * step / Steps);
            Assert.True(points[step].ExpectedReturn >= floor - 1e-10);
            Assert.Equal(LeastVariance(market, options, floor - 1e-9), points[step].Value, 1e-6);
            Assert.True(points[step].IsOptimal);
        }
    });

    [Fact]
    public void Points_spaced_in_risk_match_enumeration() => ForProblems(50, (market, options) =>
    {
        var points = Traced.Points(market, options, Spacing.Risk, Steps + 1);

        for (var step = 0; step < Steps; step++)
        {
            var cap = points[0].Risk + ((points[^1].Risk - points[0].Risk) * step / Steps);
            Assert.True(points[step].Risk <= cap + 1e-10);
            Assert.True(points[step].IsOptimal);

            // At the least risk the frontier is upright, so only a larger gain shows in the risk.
            var gain = step == 0 ? 2e-3 : 1e-5;
            Assert.True(LeastVariance(market, options, points[step].ExpectedReturn + gain) > cap * cap);
        }
    });

    [Theory]
    [InlineData("cvar")]
    [InlineData("drawdown")]
    [InlineData("var")]
    public void Downside_frontiers_of_equal_weights_match_enumeration(string objective) => Assert.All([1, 2, 3], seed =>
    {
        var market = SmallProblems.Market(seed, assets: 6, periods: 40);
        var options = new OptimizeOptions { Objective = objective, MinWeight = 0.5, MaxWeight = 0.5 };
        var all = PlainFormulas.Grid(market.Count, 2)
            .Where(weights => weights.Max() < 1)
            .Select(weights => (Return: ReturnOf(market, weights), Risk: PlainFormulas.Value(market, options, weights)))
            .ToList();

        var byReturn = Traced.Points(market, options, Spacing.Return, Steps + 1);
        var byRisk = Traced.Points(market, options, Spacing.Risk, Steps + 1);

        var leastRisk = all.Min(one => one.Risk);
        var lowest = all.Where(one => one.Risk <= leastRisk + 1e-12).Max(one => one.Return);
        var highest = all.Max(one => one.Return);
        var mostRisk = all.Where(one => one.Return >= highest - 1e-12).Min(one => one.Risk);
        for (var step = 0; step <= Steps; step++)
        {
            var floor = lowest + ((highest - lowest) * step / Steps) - 1e-12;
            var cap = leastRisk + ((mostRisk - leastRisk) * step / Steps) + 1e-12;
            Assert.Equal(all.Where(one => one.Return >= floor).Min(one => one.Risk), byReturn[step].Value, 1e-9);
            Assert.Equal(all.Where(one => one.Risk <= cap).Max(one => one.Return), byRisk[step].ExpectedReturn, 1e-9);
        }
    });

    [Theory]
    [InlineData("cvar")]
    [InlineData("drawdown")]
    public void Convex_downside_risks_are_evenly_spaced_and_beat_a_grid(string objective)
    {
        var market = SmallProblems.Market(seed: 2, assets: 4, periods: 60);
        var options = new OptimizeOptions { Objective = objective };

        var points = Traced.Points(market, options, Spacing.Risk, Steps + 1);

        var grid = PlainFormulas.Grid(market.Count, 20).ToList();
        for (var step = 1; step <= Steps; step++)
        {
            var cap = points[0].Value + ((points[^1].Value - points[0].Value) * step / Steps);
            var within = grid.Where(weights => PlainFormulas.Value(market, options, weights) <= cap + 1e-12);
            Assert.Equal(cap, points[step].Value, 1e-9);
            Assert.True(within.Max(weights => ReturnOf(market, weights)) <= points[step].ExpectedReturn + 1e-9);
        }
    }

    [SharedTheory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Points_lie_on_the_published_frontiers_of_OR_Library(int number)
    {
        var published = File.ReadLines(Repository.Shared($"data/orlib/portef{number}.txt"))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(fields => fields.Length == 2)
            .Select(fields => (Return: References.Number(fields[0]), Variance: References.Number(fields[1])))
            .Order()
            .ToList();
        var market = References.Market($"orlib/port{number}.txt");

        var byReturn = Traced.Points(market, Variance, Spacing.Return, 21);
        var byRisk = Traced.Points(market, Variance, Spacing.Risk, 21);

        Assert.Equal(published[0].Variance, byReturn[0].Value, 1e-9);
        Assert.Equal(published[^1].Return, byReturn[^1].ExpectedReturn, 1e-9);
        Assert.All([.. byReturn[1..^1], .. byRisk[1..^1]], point =>
        {
            // The chord between two published points lies a little above the curve.
            var above = published.FindIndex(one => one.Return >= point.ExpectedReturn);
            var low = published[above - 1];
            var high = published[above];
            var share = (point.ExpectedReturn - low.Return) / (high.Return - low.Return);
            Assert.Equal(low.Variance + (share * (high.Variance - low.Variance)), point.Value, 1e-4 * point.Value);
        });
        var step = (byRisk[^1].Risk - byRisk[0].Risk) / 20;
        Assert.All(byRisk, (point, index) => Assert.Equal(byRisk[0].Risk + (index * step), point.Risk, 1e-9));
    }

    /// <summary>By the independent solver on every set of assets; +∞ where no portfolio meets the limits.</summary>
    internal static double LowestCost(Market market, OptimizeOptions options)
    {
        var problem = new RandomProblem(market, options);
        return Enumeration.LowestCost(problem, set => Enumeration.CostByOracle(problem, set));
    }

    internal static double LeastVariance(Market market, OptimizeOptions options, double floor) =>
        LowestCost(market, options with { Objective = "variance", Lambda = null, MinReturn = floor });

    private static double ReturnOf(Market market, double[] weights) =>
        weights.Zip(market.Means, (weight, mean) => weight * mean).Sum();

    /// <summary>Seeded problems with every kind of limit, but for those whose limits clash.</summary>
    private static void ForProblems(int count, Action<Market, OptimizeOptions> check)
    {
        var feasible = Enumerable.Range(1, int.MaxValue)
            .Select(seed => RandomProblem.Create(seed, 3, 6))
            .Select(drawn => drawn with { Options = drawn.Options with { Objective = "variance", Lambda = null } })
            .Where(problem => SmallProblems.TrySolve(problem.Market, problem.Options) is not null);
        Assert.All(feasible.Take(count), problem => check(problem.Market, problem.Options));
    }
}
