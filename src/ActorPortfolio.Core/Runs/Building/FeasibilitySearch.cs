using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Search;
using ActorPortfolio.Search.Memetic;
using ActorPortfolio.Solvers;
using ActorPortfolio.Solvers.Quadratic;

namespace ActorPortfolio.Runs.Building;

/// <summary>What a search for a portfolio came to.</summary>
/// <param name="Found">The portfolio, whose cost is not the model's; null if there was none.</param>
/// <param name="IsProved">Whether the search was exhaustive.</param>
internal readonly record struct Finding(Portfolio? Found, bool IsProved)
{
    public bool IsImpossible => Found is null && IsProved;
}

/// <summary>Searches a model's limits alone, whatever its objective, within a counted budget.</summary>
internal static class FeasibilitySearch
{
    private const int RepairSteps = 4000;
    private const long MostWork = 4_000_000_000;

    /// <summary>Repairs a likely set; failing that, branch and bound finds one or proves there is none.</summary>
    public static Finding Any(Model model)
    {
        var solver = MostReturn(model, model.Market.Means);
        var root = solver.Relax([], [], null);
        if (root.Portfolio is not { } relaxed)
        {
            return new Finding(null, IsProved: root == Relaxed.Infeasible);
        }

        if (model.Bounds.Allows(relaxed))
        {
            return new Finding(relaxed, IsProved: false);
        }

        var random = Rng.For(0, 0);
        var rounded = AssetSets.Round(relaxed, model.Bounds, ref random);
        if (new SetRepair(model, solver).Repair(rounded, RepairSteps, ref random) is { } repaired)
        {
            return new Finding(repaired, IsProved: false);
        }

        var tree = new BranchAndBound(solver, model.Bounds, root, null);
        while (tree.Best is null && !tree.IsDone && tree.Work < MostWork)
        {
            tree.Step();
        }

        return new Finding(tree.Best, tree.IsDone);
    }

    /// <summary>The portfolio of the highest return under some means, given one that is feasible.</summary>
    public static Finding Richest(Model model, double[] means, Portfolio feasible)
    {
        var solver = MostReturn(model, means);
        var incumbent = feasible with { Cost = -Vectors.SparseDot(means, feasible.Assets, feasible.Weights) };
        var tree = new BranchAndBound(solver, model.Bounds, solver.Relax([], [], null), incumbent);
        while (!tree.IsDone && tree.Work < MostWork)
        {
            tree.Step();
        }

        return new Finding(tree.Best, tree.IsDone);
    }

    private static QuadraticSolver MostReturn(Model model, double[] means) =>
        new(model, new MomentObjective<MeanVarianceCost>(model.Market.Covariance, means, new MeanVarianceCost(0)));
}
