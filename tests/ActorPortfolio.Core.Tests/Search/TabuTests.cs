using ActorPortfolio.Core.Tests.Modeling;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Search;
using ActorPortfolio.Search.Tabu;
using ActorPortfolio.Solvers.Quadratic;

namespace ActorPortfolio.Core.Tests.Search;

/// <summary>The walk's tableau is a fast path, and the exact solver is its plain version.</summary>
public class TabuTests
{
    [Fact]
    public void After_every_swap_the_tableau_holds_what_a_fresh_solve_gives()
    {
        var compared = 0;
        Assert.All(Enumerable.Range(1, 60), seed =>
        {
            var model = RandomModel.Create(seed, count: 40, mostHeld: 12, periods: 90);
            var (tableau, pivoting, solver) = Begin(model);
            var scan = new SwapScan(tableau);
            var isSettled = pivoting.TryBegin();
            var freeFrom = new double[tableau.Responses.Length];
            for (var step = 1; step <= 50 && isSettled && scan.Best(freeFrom, step) is { } swap; step++)
            {
                freeFrom[swap.Entrant] = step + 8;
                isSettled = tableau.TrySwap(swap.Leaver, swap.Entrant) && pivoting.TrySettle();
                if (isSettled)
                {
                    AssertMatchesSolver(model, tableau, solver);
                    compared++;
                }
            }
        });
        Assert.True(compared > 1500, $"only {compared} swaps settled");
    }

    [Fact]
    public void The_scan_finds_the_best_of_all_swaps_where_no_weight_meets_a_limit()
    {
        var compared = 0;
        for (var seed = 1; seed <= 20; seed++)
        {
            var market = SyntheticMarket.Estimated(27, 400, seed);
            var model = ModelBuilder.Build(market, new OptimizeOptions { Objective = "variance", MaxAssets = 4 });
            var (tableau, pivoting, solver) = Begin(model);
            Assert.True(pivoting.TryBegin());
            int[] set = [.. tableau.Holdings];
            var swaps =
                from leaving in set
                from entering in Enumerable.Range(0, model.Count).Except(set)
                select solver.SolveSet(AssetSets.Swapped(set, leaving, entering), null).Portfolio!;
            var best = swaps.MinBy(portfolio => portfolio.Cost)!;

            var swap = new SwapScan(tableau).Best(new double[tableau.Responses.Length], step: 1)!.Value;
            var promised = tableau.Cost() + swap.Change;
            Assert.True(tableau.TrySwap(swap.Leaver, swap.Entrant));
            if (WeightsOf(tableau).Weights.All(weight => weight > 0))
            {
                Assert.Equal(best.Assets, WeightsOf(tableau).Assets);
                Assert.Equal(best.Cost / 2, promised, 1e-12);
                compared++;
            }
        }

        Assert.True(compared > 15);
    }

    [Fact]
    public void The_search_with_walks_ends_at_the_proved_optimum() => Assert.All(Enumerable.Range(1, 12), seed =>
    {
        var market = SyntheticMarket.Estimated(30, 150, seed);
        var options = new OptimizeOptions
        {
            Objective = "variance",
            MaxAssets = 11 + (seed % 3),
            MinWeight = seed % 2 == 0 ? 0.06 : null,
            MinReturn = seed % 4 == 0 ? market.Means.Average() : null,
        };
        var searched = Optimizer.Optimize(market, options with { Algorithm = "memetic" }, threads: 1);
        var proved = Optimizer.Optimize(market, options with { Algorithm = "exact", Seed = 2 }, threads: 1);
        Assert.True(TabuWalk.Suits(ModelBuilder.Build(market, options)));
        Assert.True(proved.IsOptimal);
        Assert.Equal(proved.Value, searched.Value, 1e-12);
    });

    /// <summary>Loads the best weights of some feasible set that is as large as the model allows.</summary>
    private static (Tableau Tableau, PrincipalPivoting Pivoting, QuadraticSolver Solver) Begin(Model model)
    {
        var objective = (MomentObjective)model.Objective;
        var solver = new QuadraticSolver(model, objective);
        var random = Rng.For(1, 1);
        var anchor = FeasibleStart.Find(model, marr: null);
        var grown = AssetSets.Grown(anchor.Assets, model.Bounds.MaxAssets, model.Count, ref random);
        var start = solver.SolveSet(grown, null).Portfolio ?? solver.SolveSet(anchor.Assets, null).Portfolio!;
        var candidates = Enumerable.Range(0, model.Count).Except(start.Assets);

        var tableau = new Tableau(model, objective);
        tableau.Load(start, [.. candidates.Where(asset => Column.Of(model, asset, 0).MayLeave)]);
        return (tableau, new PrincipalPivoting(model, tableau, objective.Covariance.TypicalVariance), solver);
    }

    private static Portfolio WeightsOf(Tableau tableau)
    {
        int[] assets = [.. tableau.Holdings];
        double[] weights = [.. Enumerable.Range(tableau.FirstHolding, assets.Length).Select(tableau.Level)];
        Array.Sort(assets, weights);
        return new Portfolio(assets, weights, tableau.Cost());
    }

    private static void AssertMatchesSolver(Model model, Tableau tableau, QuadraticSolver solver)
    {
        var objective = (MomentObjective)model.Objective;
        var walked = WeightsOf(tableau);
        var (assets, weights, _) = walked;
        var variance = objective.Covariance.VarianceOf(assets, weights);
        var gain = objective.Formula.FixedTradeoff!.Value * Vectors.SparseDot(objective.Means, assets, weights);
        RandomModel.AssertFeasible(model, walked);
        Assert.Equal((variance / 2) - gain, walked.Cost, 1e-11);

        // Under a turnover limit a walk keeps each weight on one side of its holding, so the solver may do better.
        var shortfall = objective.Cost(assets, weights) - solver.SolveSet(assets, null).Portfolio!.Cost;
        Assert.InRange(shortfall, -1e-10, model.HasKinks ? double.PositiveInfinity : 1e-10);
    }
}
