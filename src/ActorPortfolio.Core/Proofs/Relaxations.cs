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

    private static CappedSolver WhereCapsBind(Model model, IWeightSolver capped) =>
        new(model, WeightsOf(model.With(caps: [])), capped);
}
