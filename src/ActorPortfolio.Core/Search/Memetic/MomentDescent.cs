using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Tabu;
using ActorPortfolio.Solvers.Quadratic;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Swap search for moment objectives: changes are ranked by <see cref="SwapModel"/> and solved exactly in that order.
/// With many holdings such a step is dear, so a <see cref="TabuWalk"/> goes first and leaves it only the last few.
/// </summary>
internal sealed class MomentDescent : ISetDescent
{
    private const int ChangesTried = 24;

    // Holdings on their buy-ins cannot give way as the estimates assume, so many more changes look like gains.
    private const int ChangesTriedWhenPacked = 96;
    private const int RepairSteps = 30;
    private const double SmallestGain = 1e-12;

    // A walk's step costs in proportion to its candidates, and beyond this its table leaves the processor's cache.
    private const int MostWalkCandidates = 1024;

    private readonly Model model;
    private readonly QuadraticSolver solver;
    private readonly SetRepair repair;
    private readonly SwapModel swaps;
    private readonly EntrantRanking entrants;
    private readonly SetChanges fewChanges = new(ChangesTried);
    private readonly SetChanges manyChanges = new(ChangesTriedWhenPacked);
    private readonly TabuWalk? walk;
    private long solves;

    public MomentDescent(Model model, MomentObjective objective)
    {
        this.model = model;
        solver = new QuadraticSolver(model, objective);
        repair = new SetRepair(model, solver);
        swaps = new SwapModel(model.Bounds, objective);
        entrants = new EntrantRanking(objective.Covariance);
        walk = TabuWalk.Suits(model) ? new TabuWalk(model, objective) : null;
    }

    public long Evaluations => solves + repair.Evaluations + (walk?.Evaluations ?? 0);

    public Portfolio? Descend(int[] set, Portfolio near, ReadOnlySpan<int> tabu, ref Rng random)
    {
        set = AssetSets.Fitted(set, model.Bounds, ref random);
        if (repair.Repair(set, RepairSteps, ref random, near) is not { } present)
        {
            return null;
        }

        var isPacked = model.Bounds.IsPacked(present.Assets);
        if (walk is null || isPacked || Walk(walk, present, near, tabu, ref random) is not { } walked)
        {
            return Descend(present, near, tabu, hasLeft: !near.HasAssets(set));
        }

        solves++;
        if (solver.SolveSet(walked, present).Portfolio is not { } solved)
        {
            return Evaluated(present);
        }

        // The walk has tried the swaps. Adds, drops and the rest of the market are worth trying only on a gain.
        return solved.Beats(near, SmallestGain) ? Descend(solved, near, [], hasLeft: true) : Evaluated(solved);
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

    /// <summary>A walk keeps its number of holdings, so it starts with as many as are likely to pay.</summary>
    /// <returns>A better set, or null if it found none.</returns>
    private int[]? Walk(TabuWalk walker, Portfolio present, Portfolio near, ReadOnlySpan<int> tabu, ref Rng random)
    {
        entrants.Price(solver);
        var size = model.Bounds.HasBuyIns ? near.Assets.Length : model.Bounds.MaxAssets;
        var missing = Math.Max(size - present.Assets.Length, 0);
        int[] set = [.. present.Assets, .. entrants.Best(missing, present.Assets, tabu)];
        Array.Sort(set);

        var start = new Portfolio(set, Array.ConvertAll(set, present.WeightOf), present.Cost);
        var candidates = entrants.AboutBest(MostWalkCandidates, set, tabu: []);
        return candidates.IsEmpty ? null : walker.Walk(start, candidates, tabu, ref random);
    }

    /// <summary>Takes the first change that gains until none does. The solver must be on the present set.</summary>
    private Portfolio Descend(Portfolio present, Portfolio near, ReadOnlySpan<int> tabu, bool hasLeft)
    {
        while (true)
        {
            // Back where it came from, whose neighbours have been tried.
            var isGain = present.Cost < near.Cost;
            if (hasLeft && !isGain && present.HasAssets(near.Assets))
            {
                return near;
            }

            swaps.Load(solver);
            entrants.Price(solver);
            var threshold = -solver.Method.Duals.Tolerance;
            var better = Improve(present, entrants.AboutBest(ShortlistSize(present), present.Assets, tabu), threshold);
            if (better is null && !tabu.IsEmpty)
            {
                better = Improve(present, entrants.Outside(present, tabu), threshold);
                tabu = [];
            }

            // The whole market is searched only from a portfolio that is a gain already.
            if (better is null && isGain && ShortlistSize(present) < model.Count)
            {
                better = Improve(present, entrants.AboutBest(model.Count, present.Assets, tabu: []), threshold);
            }

            if (better is null)
            {
                return Evaluated(present);
            }

            present = better;
        }
    }

    /// <summary>The first of the ranked changes that gains; the solver is then left on it.</summary>
    private Portfolio? Improve(Portfolio present, ReadOnlySpan<int> candidates, double threshold)
    {
        var changes = model.Bounds.IsPacked(present.Assets) ? manyChanges : fewChanges;
        changes.Clear(threshold);
        swaps.Offer(candidates, entrants.ReducedCosts, changes);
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

    /// <summary>With its cost by the plain formula, as every portfolio that members compare must have.</summary>
    private Portfolio Evaluated(Portfolio solved) => model.Objective.Evaluate(solved.Assets, solved.Weights);
}
