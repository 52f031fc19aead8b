using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Core.Tests.Downside;

public sealed class OptimumTests
{
    private static Market Mexico => References.Market("bmv-2017-2018.csv");

    [SharedTheory]
    [InlineData("sortino", 3.881428364)]
    [InlineData("omega", 1.493394752)]
    [InlineData("cvar", 0.01016172024)]
    public void The_reference_values_are_proved_and_the_chains_come_near(string objective, double reference)
    {
        var options = new OptimizeOptions { Objective = objective, Marr = 0.08 };

        var result = Optimizer.Optimize(Mexico, options, 1);

        Assert.Equal(("exact", true), (result.Algorithm, result.IsOptimal));
        Assert.Equal(1, result.Value / reference, 1e-9);
        Assert.Equal(1, Optimizer.Optimize(Mexico, options with { Algorithm = "saipo" }, 1).Value / reference, 2e-3);
    }

    [SharedFact]
    public void Every_seed_reaches_the_five_holding_cvar()
    {
        var options = new OptimizeOptions { Objective = "cvar", MaxAssets = 5, MinWeight = 0.05 };

        Assert.True(Optimizer.Optimize(Mexico, options, 1).IsOptimal);
        Assert.All(SmallProblems.Seeds(5), seed => Assert.Equal(0.01160205161, Optimizer.Optimize(Mexico, options with { Seed = seed, Algorithm = "memetic" }, 1).Value, 1e-11));
    }

    [SharedTheory]
    [MemberData(nameof(SmallProblems.ConvexObjectives), MemberType = typeof(SmallProblems))]
    public void A_market_of_more_assets_than_periods_is_solved_exactly(string objective)
    {
        var market = References.Market("nasdaq-weekly.csv");

        Assert.True(Optimizer.Optimize(market, new OptimizeOptions { Objective = objective, Marr = 0.08, MaxWeight = 0.05 }, 1).IsOptimal);
    }

    [Theory]
    [MemberData(nameof(SmallProblems.Objectives), MemberType = typeof(SmallProblems))]
    public void No_point_of_a_fine_grid_beats_the_answer_or_its_bound(string objective)
    {
        var solved = 0;
        foreach (var seed in SmallProblems.Seeds(12))
        {
            var (assets, steps) = seed % 2 == 1 ? (3, 120) : (4, 32);
            var market = SmallProblems.Market(seed, assets, 60);
            var options = seed % 12 < 4 ? new OptimizeOptions { Objective = objective, Confidence = 0.9 } : SmallProblems.Limits(seed, market, objective, seed % 12 > 7);
            var grid = PlainFormulas.Grid(assets, steps).Where(weights => PlainFormulas.Allows(market, options, weights, 1e-13)).ToList();
            if (SmallProblems.TrySolve(market, options) is not { } result)
            {
                Assert.DoesNotContain(grid, weights => objective is not ("sortino" or "omega") || Vectors.Dot(weights, market.Means) > options.Marr);
                continue;
            }

            var best = grid.Select(weights => PlainFormulas.Cost(options, PlainFormulas.Value(market, options, weights))).DefaultIfEmpty(double.PositiveInfinity).Min();
            Assert.True(PlainFormulas.Cost(options, result.Value) <= best + 1e-10, $"Seed {seed}: {result.Value} against the grid's {best}");
            Assert.Equal(objective != "var", result.IsOptimal);
            AssertHonest(market, options, result);
            solved++;
        }

        Assert.True(solved >= 6);
    }

    [Theory]
    [MemberData(nameof(SmallProblems.ConvexObjectives), MemberType = typeof(SmallProblems))]
    public void Convex_problems_of_any_shape_end_with_a_proof(string objective)
    {
        foreach (var seed in SmallProblems.Seeds(120))
        {
            var random = Rng.For(seed, 3);
            var market = SmallProblems.Market(seed, 3 + random.Next(60), 8 + random.Next(seed % 2 == 0 ? 30 : 300));
            var options = SmallProblems.Limits(seed, market, objective, holdingLimits: false);
            options = seed % 7 == 0 ? options with { MaxWeight = 1.0 / (1 + random.Next(market.Count)) } : options;
            if (SmallProblems.TrySolve(market, options) is { } result)
            {
                Assert.True(result.IsOptimal || double.IsPositiveInfinity(result.Value), $"Seed {seed}: {result.Value} with the bound {result.Bound}");
                AssertHonest(market, options, result);
            }
        }
    }

    [ScipyTheory]
    [InlineData("cvar")]
    [InlineData("omega")]
    [InlineData("var")]
    public void Under_every_kind_of_limit_the_search_finds_what_HiGHS_proves(string objective)
    {
        var problems = SmallProblems.Seeds(objective == "cvar" ? 30 : 12).Select(seed =>
        {
            var market = SmallProblems.Market(seed, 6 + (seed % 5), objective == "var" ? 30 : 50);
            return (Market: market, Options: SmallProblems.Limits(seed, market, objective, holdingLimits: seed % 4 != 1));
        }).ToList();

        foreach (var ((market, options), proved) in problems.Zip(Highs.Solve(problems, gap: 0)))
        {
            foreach (var algorithm in new[] { "auto", "memetic" })
            {
                var result = SmallProblems.TrySolve(market, options with { Algorithm = algorithm });

                // The HiGHS of SciPy 1.10 at times stops short of the optimum, so a better answer passes if the plain formulas bear it out.
                var agrees = proved.Value is { } value
                    ? PlainFormulas.Cost(options, (result?.Value ?? double.NaN) - value) < 1e-7 + (1e-6 * Math.Abs(value))
                    : result is null or { Value: double.PositiveInfinity };
                Assert.True(agrees, $"Seed {options.Seed}, {algorithm}: {result?.Value} against {proved.Value}");
                if (result is not null)
                {
                    AssertHonest(market, options, result);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(SmallProblems.Objectives), MemberType = typeof(SmallProblems))]
    public void Every_heuristic_keeps_every_limit_and_stays_within_the_bound(string objective)
    {
        var solved = 0;
        foreach (var seed in SmallProblems.Seeds(15))
        {
            var market = SmallProblems.Market(seed, 8, 50);
            var options = SmallProblems.Limits(seed, market, objective, holdingLimits: seed % 2 == 0).With("pilot-runs", "1");
            if (SmallProblems.TrySolve(market, options) is { } best)
            {
                var result = Optimizer.Optimize(market, options with { Algorithm = new[] { "saipo", "taipo", "ta", "genpo", "memetic" }[solved++ % 5], Epochs = 6 }, 1);
                AssertHonest(market, options, result);
                Assert.False(PlainFormulas.Cost(options, result.Value) < PlainFormulas.Cost(options, best.Bound ?? best.Value) - 1e-9, $"Seed {seed}");
            }
        }

        Assert.True(solved >= 5);
    }

    [Theory]
    [MemberData(nameof(SmallProblems.Objectives), MemberType = typeof(SmallProblems))]
    public void A_search_gives_the_same_bits_on_more_threads_and_when_resumed_afresh(string objective)
    {
        var market = SmallProblems.Market(1, 30, 80);
        foreach (var algorithm in new[] { "memetic", "saipo" })
        {
            var options = new OptimizeOptions { Objective = objective, Algorithm = algorithm, MaxAssets = 6, MinWeight = 0.05, Epochs = 4 }.With("pilot-runs", "1");
            List<TeamSnapshot> snapshots = [];
            var whole = TeamRunner.Run(SearchPlan.Create(market, options).Open(1), new RunControl(1), observe: snapshots.Add);

            var resumed = TeamRunner.Run(SearchPlan.Create(market, options).Open(1), new RunControl(3), snapshots[Math.Min(1, snapshots.Count - 1)]);

            Assert.Equal(whole.Holdings, resumed.Holdings);
            Assert.Equal(whole.Evaluations, resumed.Evaluations);
        }
    }

    private static void AssertHonest(Market market, OptimizeOptions options, OptimizeResult result)
    {
        var weights = PlainFormulas.WeightsOf(market, result);
        var value = PlainFormulas.Value(market, options, weights);
        Assert.True(PlainFormulas.Allows(market, options, weights, 1e-9), $"Seed {options.Seed}");
        Assert.True(double.IsFinite(result.Value) ? Math.Abs(value - result.Value) <= 1e-9 * (1 + Math.Abs(value)) : value > 1e8, $"Seed {options.Seed}: {result.Value} is really {value}");
    }
}
