using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>A model's optimum without its limits on holdings and trades.</summary>
/// <param name="Relaxed">The portfolio and its bound.</param>
/// <param name="Duals">What its limits cost; null unless the model is convex.</param>
/// <param name="Seconds">The time that it took.</param>
internal sealed record RootSolution(Relaxed Relaxed, Lagrangian? Duals, double Seconds)
{
    /// <param name="model">Its objective is convex.</param>
    public static RootSolution Of(Model model)
    {
        if (model.Objective is RuleObjective rule)
        {
            var portfolio = rule.Portfolio();
            return new RootSolution(new Relaxed(portfolio, portfolio.Cost), Duals: null, Seconds: 0);
        }

        var solver = Relaxations.For(model);
        var started = Turns.Clock;
        var relaxed = solver.Relax([], [], null);
        var seconds = (Turns.Clock - started).TotalSeconds;
        var hasOptimum = relaxed.Portfolio is { } found && !model.Objective.IsUnbounded(found.Cost);
        return new RootSolution(relaxed, hasOptimum && model.Bounds.IsConvex ? solver.Lagrangian() : null, seconds);
    }
}
