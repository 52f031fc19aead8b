using ActorPortfolio.Core.Tests.Exact;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Search;
using ActorPortfolio.Search.Chains;

namespace ActorPortfolio.Core.Tests.Search;

public class KernelTests
{
    [Fact]
    public void Incremental_costs_follow_the_plain_formula()
    {
        var (market, random) = (SyntheticMarket.Estimated(23, 100), Rng.For(1, 1));
        int[] assets = [.. Enumerable.Range(0, market.Count)];
        double[] weights = [.. assets.Select(_ => 1.0 / market.Count)];
        var bounds = Bounds.Uniform(market.Count, buyIn: 0, cap: 1, minAssets: 1, maxAssets: market.Count);
        var sharpe = new SharpeCost(0.02, market.Covariance, bounds);
        var moves = new MomentMoves<SharpeCost>(MomentObjective.Of(market, sharpe), sharpe);
        moves.Load(assets, weights);
        for (var move = 0; move < 5000; move++)
        {
            int seller = random.Next(market.Count), buyer = (seller + 1 + random.Next(market.Count - 1)) % market.Count;
            var amount = weights[seller] * random.NextDouble();
            var cost = moves.Trial(seller, buyer, amount);
            moves.Accept(seller, buyer, amount);
            (weights[seller], weights[buyer]) = (weights[seller] - amount, weights[buyer] + amount);

            var variance = assets.Sum(i => assets.Sum(j => weights[i] * weights[j] * market.Covariance[i, j]));
            Assert.Equal((0.02 - assets.Sum(i => weights[i] * market.Means[i])) / Math.Sqrt(variance), cost, 1e-11);
        }
    }

    [Fact]
    public void The_move_loop_allocates_nothing()
    {
        var options = new OptimizeOptions { MaxAssets = 8, MinWeight = 0.02, MinReturn = 0.05 };
        var problem = ModelBuilder.BuildProblem(SyntheticMarket.Estimated(30, 100), options);
        var (kernel, rule, random) = (ChainKernels.For(problem.Model), default(MetropolisRule), Rng.For(1, 1));
        kernel.Load(problem.Anchor.Assets, problem.Anchor.Weights, problem.Anchor.Cost);
        kernel.Run(ref rule, 0.01, 0.001, 1000, ref random);

        var before = GC.GetAllocatedBytesForCurrentThread();
        kernel.Run(ref rule, 0.01, 0.001, 100_000, ref random);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void Every_move_and_every_repair_keeps_every_limit() => Assert.All(FeasibleProblems(200), given =>
    {
        var problem = ModelBuilder.BuildProblem(given.Market, given.Options);
        var random = Rng.For(given.Options.Seed, 1);
        var repair = new PortfolioRepair(problem);
        var working = new WorkingPortfolio(problem.Model);
        void Check(int[] assets, double[] weights) =>
            Assert.Empty(FeasibilityCheck.Breaches(given.Market, given.Options, [.. assets.Zip(weights, (asset, weight) => new Holding(given.Market.Assets[asset], weight, 0))]));

        var start = repair.Random(ref random);
        working.Load(start.Assets, start.Weights);
        for (var move = 0; move < 300; move++)
        {
            int seller = working.Held[random.Next(working.HeldCount)], buyer = random.Next(problem.Count);
            if (seller != buyer && working.Feasible(seller, buyer, move % 2 == 0 ? 0.05 : random.NextDouble() / 3) is > 0 and var amount)
            {
                working.Move(seller, buyer, amount);
            }

            var (assets, weights) = working.Snapshot();
            Check(assets, weights);
            if (move % 10 == 0)
            {
                int[] genes = [.. Enumerable.Range(0, problem.Count).Where(_ => random.Next(2) == 0)];
                var repaired = repair.Repair(genes, Array.ConvertAll(genes, _ => 1 - random.NextDouble()), start, ref random);
                Check(repaired.Assets, repaired.Weights);
            }
        }
    });

    // Optimize itself withholds an answer that fails the feasibility check.
    [Theory]
    [InlineData("saipo")]
    [InlineData("taipo")]
    [InlineData("ta")]
    [InlineData("genpo")]
    [InlineData("memetic")]
    public void Under_any_limits_the_bound_and_the_value_enclose_the_optimum(string algorithm) => Assert.All(FeasibleProblems(80), given =>
    {
        var sign = ObjectiveTable.Find(given.Options.Objective).Maximises ? -1 : 1;
        var optimum = sign * Optimizer.Optimize(given.Market, given.Options, 1).Value;
        var result = Optimizer.Optimize(given.Market, (given.Options with { Algorithm = algorithm }).With("pilot-runs", "1").With("thresholds", "100").With("generations", "10"), 1);
        Assert.InRange(optimum, (sign * result.Bound!.Value) - 1e-9, (sign * result.Value) + 1e-9);
    });

    private static IEnumerable<RandomProblem> FeasibleProblems(int tries) => Enumerable.Range(1, tries)
        .Select(seed => RandomProblem.Create(seed, 2, 14))
        .Where(given => Record.Exception(() => ModelBuilder.BuildProblem(given.Market, given.Options)) is null);
}
