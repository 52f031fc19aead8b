using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Solvers;
using ActorPortfolio.Solvers.Quadratic;
using ActorPortfolio.Solvers.Scenarios;

namespace ActorPortfolio.Proofs;

/// <summary>Chooses the engine that bounds a model. Each solver serves one thread at a time.</summary>
internal static class Relaxations
{
    /// <summary>The exact solver of a model whose objective is convex.</summary>
    public static IRelaxation For(Model model) => (model.Objective, model.Bounds.Stances) switch
    {
        ({ IsConvex: true }, { } rules) => new StanceRelaxation(model, rules, WeightsOf(model)),
        (MomentObjective objective, null) => new QuadraticSolver(model, objective),
        (ScenarioObjective { IsConvex: true } objective, null) => new ScenarioRelaxation(model, objective),
        _ => throw new ArgumentException("Only a convex objective has a relaxation.", nameof(model)),
    };

    /// <summary>The quickest solver of a few assets' weights that keeps all of a model's limits.</summary>
    public static IWeightSolver WeightsOf(Model model) => (model.Objective, model.RiskCaps) switch
    {
        (MomentObjective objective, []) => new ActiveSetWeights(model, objective),
        (ScenarioObjective objective, []) => new WeightSolver(model, objective),
        (MomentObjective objective, _) when ActiveSetWeights.WithCap(model, objective) is { } capped =>
            new ActiveSetWeights(model, capped),
        (MomentObjective objective, _) => WhereCapsBind(model, new InteriorWeights(model, objective)),
        (ScenarioObjective objective, _) => WhereCapsBind(model, new WeightSolver(model, objective)),
        _ => throw new ArgumentException("No solver finds the weights of this objective.", nameof(model)),
    };

    /// <summary>
    /// A solver whose costs never exceed the true ones on feasible portfolios, but exceed them around the relaxed
    /// optimum. Null where there is none.
    /// </summary>
    public static IRelaxation? Tightened(Model model, Portfolio relaxed)
    {
        // Shorts cancel in the perspective term, and cash is in no count.
        if (model.Objective is not MomentObjective objective || !model.Bounds.IsPlain)
        {
            return null;
        }

        if (objective.Covariance.Factors is { } factors)
        {
            var isWorthTrying = factors.CanSpareDiagonal && relaxed.Assets.Length > model.Bounds.MaxAssets;
            return isWorthTrying ? TightestOf(model, objective, factors, relaxed) : null;
        }

        var covariance = PerspectiveCovariance.Create(objective.Covariance, relaxed.Assets, model.Bounds.MaxAssets);
        return covariance is null ? null : new QuadraticSolver(model, objective.With(covariance));
    }

    /// <summary>Each relaxation is made tight at a mean of the optima so far, and the best bound wins.</summary>
    private static QuadraticSolver? TightestOf(
        Model model, MomentObjective objective, FactorModel factors, Portfolio relaxed)
    {
        const int Rounds = 12;
        var weights = new double[objective.Covariance.Count];
        QuadraticSolver? tightest = null;
        var bestBound = double.NegativeInfinity;
        Portfolio? optimum = relaxed;
        for (var round = 0; round < Rounds && optimum is not null; round++)
        {
            FactorPerspective.Approach(weights, optimum, share: 2.0 / (round + 2));
            var covariance = FactorPerspective.Around(factors, weights, model.Bounds.MaxAssets);
            var solver = new QuadraticSolver(model, objective.With(covariance));
            (optimum, var bound, _) = solver.Relax([], [], round == 0 ? null : optimum);
            if (bound > bestBound)
            {
                tightest = solver;
                bestBound = bound;
            }
        }

        return tightest;
    }

    private static CappedSolver WhereCapsBind(Model model, IWeightSolver capped) =>
        new(model, WeightsOf(model.With(caps: [])), capped);
}
