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

    /// <summary>Ends a statement that rests on it.</summary>
    public string Scope => IsProved ? "" : " as far as the search could tell";
}

/// <summary>Searches a model's limits alone, whatever its objective, within a counted budget.</summary>
internal static class FeasibilitySearch
{
    private const int RepairSteps = 4000;
    private const int Descents = 24;
    private const long MostWork = 4_000_000_000;

    /// <summary>Repairs a likely set; failing that, branch and bound finds one or proves there is none.</summary>
    public static Finding Any(Model model)
    {
        model = model.With(StandIn(model));
        var solver = Relaxations.For(model);
        var root = solver.Relax([], [], null);
        if (root.Portfolio is not { } relaxed)
        {
            return new Finding(null, IsProved: root == Relaxed.Infeasible);
        }

        if ((model.Bounds.Allows(relaxed) ? relaxed : Repaired(model, solver, relaxed)) is { } found)
        {
            return new Finding(found, IsProved: false);
        }

        var tree = new BranchAndBound(solver, model.Bounds, root, null);
        while (tree.Best is null && !tree.IsDone && tree.Work < MostWork)
        {
            tree.Step();
        }

        return new Finding(tree.Best, IsProved: tree.IsDone && double.IsPositiveInfinity(tree.Bound));
    }

    /// <summary>The portfolio of the highest return under some means, given one that is feasible.</summary>
    public static Finding Richest(Model model, double[] means, Portfolio feasible, TradePenalty? penalty = null) =>
        Best(model.With(MostReturn(model, means, penalty)), feasible);

    /// <summary>The portfolio of the least of some risk, given one that is feasible.</summary>
    public static Finding Safest(Model model, SquaredRisk risk, Portfolio feasible) =>
        Best(model.With(Least(risk)), feasible);

    /// <summary>An objective that is quick to solve, and under a cap also leads towards it.</summary>
    private static MomentObjective StandIn(Model model) => model switch
    {
        { Bounds.IsPlain: true } => MostReturn(model, model.Market.Means, penalty: null),
        { RiskCaps: [var cap, ..] } => Least(cap.Risk),
        _ => Least(new SquaredRisk(model.Market.Covariance)),
    };

    private static MomentObjective<ReturnCost> MostReturn(Model model, double[] means, TradePenalty? penalty) =>
        new(model.Market.Covariance, means, default) { Penalty = penalty };

    private static MomentObjective Least(SquaredRisk risk) =>
        MomentObjective.OfRisk(risk, new MeanVarianceCost(1), penalty: null);

    private static Finding Best(Model model, Portfolio feasible)
    {
        var solver = Relaxations.For(model);
        var root = solver.Relax([], [], null);
        var incumbent = model.Objective.Evaluate(feasible.Assets, feasible.Weights);
        if (model.Bounds.Stances is { } rules && root.Portfolio is { } relaxed && !rules.Allows(relaxed))
        {
            foreach (var found in Descended(model, new StanceDescent(model, rules), relaxed))
            {
                incumbent = found.Beats(incumbent) ? found : incumbent;
            }
        }

        var tree = new BranchAndBound(solver, model.Bounds, root, incumbent);
        while (!tree.IsDone && tree.Work < MostWork)
        {
            tree.Step();
        }

        return new Finding(tree.Best, tree.IsDone);
    }

    private static Portfolio? Repaired(Model model, IRelaxation solver, Portfolio relaxed)
    {
        if (model.Bounds.Stances is { } rules)
        {
            return Descended(model, new StanceDescent(model, rules) { OnlyRepairs = true }, relaxed).FirstOrDefault();
        }

        var random = Rng.For(0, 0);
        var rounded = AssetSets.Round(relaxed, model.Bounds, ref random);
        return new SetRepair(model, (QuadraticSolver)solver).Repair(rounded, RepairSteps, ref random);
    }

    /// <summary>
    /// Where descents end: from the relaxation's largest holdings, then with ever more of them replaced.
    /// </summary>
    private static IEnumerable<Portfolio> Descended(Model model, StanceDescent descent, Portfolio relaxed)
    {
        var random = Rng.For(0, 0);
        var rounded = AssetSets.Round(relaxed, model.Bounds, ref random);
        for (var attempt = 0; attempt < Descents; attempt++)
        {
            random.Shuffle(rounded.AsSpan());
            int[] kept = [.. rounded.Skip(rounded.Length * attempt / Descents).Order()];
            var size = model.Bounds.ClampCount(rounded.Length + (attempt % 3));
            var set = AssetSets.Grown(kept, size, model.Count, ref random);
            if (descent.Descend(set, relaxed, [], ref random) is { } found)
            {
                yield return found;
            }
        }
    }
}
