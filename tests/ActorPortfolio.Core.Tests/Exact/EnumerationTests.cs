using ActorPortfolio.Options;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Building;

namespace ActorPortfolio.Core.Tests.Exact;

public class EnumerationTests
{
    [Fact]
    public void Small_problems_match_enumeration_by_an_independent_solver() =>
        CompareAll(
            250,
            seed => RandomProblem.Create(seed, 2, 6),
            1e-6,
            problem => set => Enumeration.CostByOracle(problem, set));

    [Fact]
    public void Convex_problems_match_an_independent_solver() =>
        ForSeeds(150, seed =>
        {
            var (market, options) = RandomProblem.Create(seed, 7, 24);
            var convex = new RandomProblem(market, options with { MinAssets = null, MaxAssets = null, MinWeight = null });
            Compare(convex, Enumeration.CostByOracle(convex, [.. Enumerable.Range(0, market.Count)]), 1e-6);
        });

    // The weights of each set come from the product's solver here, which the tests above hold to the independent one.
    [Fact]
    public void Problems_of_up_to_14_assets_match_enumeration() =>
        CompareAll(300, seed => RandomProblem.Create(seed, 7, 14), 1e-8, problem =>
        {
            try
            {
                var solver = Relaxations.For(ModelBuilder.Build(problem.Market, problem.Options));
                return set => solver.SolveSet(set, null).Portfolio?.Cost is { } cost && (problem.Options.Objective != "sharpe" || cost < -1e-7) ? cost : double.PositiveInfinity;
            }
            catch (InputException)
            {
                return _ => double.PositiveInfinity;
            }
        });

    private static void CompareAll(int count, Func<int, RandomProblem> create, double tolerance, Func<RandomProblem, Func<int[], double>> costOfSet) =>
        ForSeeds(count, seed =>
        {
            var problem = create(seed);
            Compare(problem, Enumeration.LowestCost(problem, costOfSet(problem)), tolerance);
        });

    private static void ForSeeds(int count, Action<int> check) => Assert.All(Seeds.Repeated(count), check);

    private static void Compare(RandomProblem problem, double lowestCost, double tolerance)
    {
        var (market, options) = problem;
        if (double.IsInfinity(lowestCost))
        {
            Assert.DoesNotContain("could not prove", Assert.Throws<InputException>(() => Optimizer.Optimize(market, options, 1)).Message);
            return;
        }

        var sign = ObjectiveTable.Find(options.Objective).Maximises ? -1 : 1;
        var allowance = tolerance * Math.Max(Math.Abs(lowestCost), 0.01);
        var result = Optimizer.Optimize(market, options, 1);
        Assert.True(Math.Abs((sign * result.Value) - lowestCost) <= allowance, $"{options.Objective} gave {result.Value}, not {sign * lowestCost}");
        Assert.True(result.IsOptimal, $"{options.Objective} was left with a gap of {result.Gap} to {result.Bound}");

        // The tree alone, with no search to start it: it must get there too, and its bound must hold at every step.
        var solved = ModelBuilder.BuildProblem(market, options);
        var solver = Relaxations.For(solved.Model);
        var tree = new BranchAndBound(solver, solved.Bounds, solver.Relax([], [], null), solved.Anchor);
        for (; !tree.IsDone; tree.Step())
        {
            Assert.True(tree.Bound <= lowestCost + allowance, $"false bound {tree.Bound} on {lowestCost}");
        }

        Assert.True(Math.Abs(tree.Best!.Cost - lowestCost) <= allowance, $"the tree ended at {tree.Best.Cost}, not {lowestCost}");
    }
}
