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
    public static IRelaxation For(Model model) => model.Objective switch
    {
        MomentObjective objective => new QuadraticSolver(model, objective),
        ScenarioObjective { IsConvex: true } objective => new ScenarioRelaxation(model, objective.Measure),
        _ => throw new ArgumentException("Only a convex objective has a relaxation.", nameof(model)),
    };

    /// <summary>
    /// A solver whose costs never exceed the true ones on feasible portfolios, but exceed them around the relaxed
    /// optimum. Null where there is none.
    /// </summary>
    public static IRelaxation? Tightened(Model model, Portfolio relaxed)
    {
        if (model.Objective is not MomentObjective objective)
        {
            return null;
        }

        var covariance = PerspectiveCovariance.Create(objective.Covariance, relaxed.Assets, model.Bounds.MaxAssets);
        return covariance is null ? null : new QuadraticSolver(model, objective.With(covariance));
    }
}
