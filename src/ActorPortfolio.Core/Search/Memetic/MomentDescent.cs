using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers.Quadratic;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Swap search for moment objectives: changes are ranked by <see cref="SwapModel"/> and solved exactly in that order.
/// </summary>
internal sealed class MomentDescent : ISetDescent
{
    private const int ChangesTried = 24;
    private const int RepairSteps = 30;
    private const double SmallestGain = 1e-12;

    private readonly Model model;
    private readonly QuadraticSolver solver;
    private readonly SetRepair repair;
    private readonly SwapModel swaps;
    private readonly SetChanges changes = new(ChangesTried);
    private readonly double[] inverseRisks;
    private readonly double[] reducedCosts;
    private readonly double[] scores;
    private readonly int[] entrants;
    private long solves;

    public MomentDescent(Model model, MomentObjective objective)
    {
        this.model = model;
        solver = new QuadraticSolver(model, objective);
        repair = new SetRepair(model, solver);
        swaps = new SwapModel(model.Bounds, objective);
        var smallest = 1e-12 * objective.Covariance.TypicalVariance;
        var variances = objective.Covariance.Variances;
        inverseRisks = Array.ConvertAll(variances, variance => 1 / Math.Sqrt(Math.Max(variance, smallest)));
        reducedCosts = new double[model.Count];
        scores = new double[model.Count];
        entrants = new int[model.Count];
    }

    public long Evaluations => solves + repair.Evaluations;

    public Portfolio? Descend(int[] set, Portfolio near, ReadOnlySpan<int> tabu, ref Rng random)
    {
        if (repair.Repair(set, RepairSteps, ref random, near) is not { } present)
        {
            return null;
        }

        var startedElsewhere = !near.HasAssets(set);
        while (true)
        {
            // Back where it came from, whose neighbours have been tried.
            var isGain = present.Cost < near.Cost;
            if (startedElsewhere && !isGain && present.HasAssets(near.Assets))
            {
                return near;
            }

            swaps.Load(solver);
            solver.PriceMarket(reducedCosts);
            var threshold = -solver.Method.Duals.Tolerance;
            var better = Improve(present, Cheapest(present, tabu, ShortlistSize(present)), threshold);
            if (better is null && !tabu.IsEmpty)
            {
                better = Improve(present, Outside(present, tabu), threshold);
                tabu = [];
            }

            // The whole market is searched only from a portfolio that is a gain already.
            if (better is null && isGain && ShortlistSize(present) < model.Count)
            {
                better = Improve(present, Cheapest(present, [], model.Count), threshold);
            }

            if (better is null)
            {
                return model.Objective.Evaluate(present.Assets, present.Weights);
            }

            present = better;
        }
    }

    private static int ShortlistSize(Portfolio present) => 48 + (2 * present.Assets.Length);

    // The newcomer starts with the leaver's weight, so that the other holdings stay on their limits.
    private static Portfolio StartOf(Portfolio present, SetChange change)
    {
        if (change.Leaving == AssetSets.None || change.Entering == AssetSets.None)
        {
            return present;
        }

        int[] assets = [.. present.Assets];
        double[] weights = [.. present.Weights];
        assets[Array.BinarySearch(assets, change.Leaving)] = change.Entering;
        Array.Sort(assets, weights);
        return new Portfolio(assets, weights, 0);
    }

    /// <summary>The first of the ranked changes that gains; the solver is then left on it.</summary>
    private Portfolio? Improve(Portfolio present, ReadOnlySpan<int> candidates, double threshold)
    {
        changes.Clear(threshold);
        swaps.Offer(candidates, reducedCosts, changes);
        foreach (var change in changes.Kept)
        {
            solves++;
            var set = AssetSets.Swapped(present.Assets, change.Leaving, change.Entering);
            var solved = solver.SolveSet(set, StartOf(present, change)).Portfolio;
            if (solved is not null && solved.Beats(present, SmallestGain))
            {
                return solved;
            }
        }

        return null;
    }

    private ReadOnlySpan<int> Outside(Portfolio present, ReadOnlySpan<int> assets)
    {
        var count = 0;
        foreach (var asset in assets)
        {
            if (present.WeightOf(asset) == 0)
            {
                entrants[count++] = asset;
            }
        }

        return entrants.AsSpan(0, count);
    }

    /// <summary>About so many assets outside the portfolio, whose reduced cost is lowest for their risk.</summary>
    private ReadOnlySpan<int> Cheapest(Portfolio present, ReadOnlySpan<int> tabu, int wanted)
    {
        Vectors.Multiply(scores, reducedCosts, inverseRisks);
        foreach (var asset in present.Assets)
        {
            scores[asset] = double.PositiveInfinity;
        }

        foreach (var asset in tabu)
        {
            scores[asset] = double.PositiveInfinity;
        }

        return entrants.AsSpan(0, Ranking.AboutSmallest(scores, wanted, entrants));
    }
}
