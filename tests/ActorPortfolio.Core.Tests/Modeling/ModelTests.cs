using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Search;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Core.Tests.Modeling;

/// <summary>Every engine reads the model alone, so each must honour limits that no option builds.</summary>
public class ModelTests
{
    [Theory]
    [InlineData(false, 120)]
    [InlineData(true, 20)]
    public void Branch_and_bound_matches_enumeration_on_any_model(bool ofScenarios, int problems)
    {
        var feasible = 0;
        Assert.All(Enumerable.Range(1, problems), seed =>
        {
            var model = RandomModel.Create(seed, count: 5, mostHeld: 2 + (seed % 3), ofScenarios);
            var lowest = RandomModel.LowestCost(model);
            if (double.IsInfinity(lowest))
            {
                var refusal = Assert.Throws<InputException>(() => FeasibleStart.Find(model, marr: null));
                Assert.DoesNotContain("could not prove", refusal.Message, StringComparison.Ordinal);
                return;
            }

            feasible++;
            var solver = Relaxations.For(model);
            var anchor = FeasibleStart.Find(model, marr: null);
            var tree = new BranchAndBound(solver, model.Bounds, solver.Relax([], [], null), anchor);
            for (; !tree.IsDone; tree.Step())
            {
                Assert.True(tree.Bound <= lowest + 1e-7, $"false bound {tree.Bound} on {lowest}");
            }

            RandomModel.AssertFeasible(model, anchor);
            RandomModel.AssertFeasible(model, tree.Best!);
            Assert.Equal(lowest, tree.Best!.Cost, 1e-7);
        });
        Assert.InRange(feasible, problems / 3, problems - 1);
    }

    [Theory]
    [InlineData("memetic", false)]
    [InlineData("memetic", true)]
    [InlineData("saipo", false)]
    [InlineData("ta", true)]
    public void Chains_and_islands_keep_the_limits_of_any_model(string algorithm, bool ofScenarios)
    {
        var parameters = new SearchParameters { PilotRuns = 1, Thresholds = 50, Population = 10, MoveSize = 0.02 };
        var definition = AlgorithmTable.Find(algorithm);
        var problems = FeasibleProblems(ofScenarios).ToList();
        Assert.True(problems.Count > 15);
        foreach (var problem in problems)
        {
            var relaxation = new Once<Relaxed?>(() => Relaxations.For(problem.Model).Relax([], [], null));
            var inputs = new SearchInputs(problem, parameters, relaxation, Threads: 1);
            foreach (var search in new[] { definition.Chain.Build(inputs), definition.Island.Build(inputs) })
            {
                var state = search.Advance(search.Start(Rng.For(1, 1), leads: false));
                Portfolio[] kept = [state.Best, .. state.Population];
                Assert.All(kept, portfolio => RandomModel.AssertFeasible(problem.Model, portfolio));
            }
        }
    }

    private static IEnumerable<Problem> FeasibleProblems(bool ofScenarios) =>
        from seed in Enumerable.Range(1, 24)
        let model = RandomModel.Create(seed, count: 20, mostHeld: 4 + (seed % 10), ofScenarios)
        where FeasibilitySearch.Any(model).Found is not null
        select new Problem(model, FeasibleStart.Find(model, marr: null));
}
