using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>The weights of a moment objective within any ranges, by the active-set method.</summary>
internal sealed class ActiveSetWeights : IWeightSolver
{
    private readonly Model model;
    private readonly MomentObjective objective;
    private readonly WorkingSet set;
    private readonly ActiveSetMethod method;
    private bool metBudget;
    private long loadingWork;

    /// <param name="model">The limits.</param>
    /// <param name="objective">What to minimise, with the model's cap on risk in its formula if there is one.</param>
    public ActiveSetWeights(Model model, MomentObjective objective)
    {
        this.model = model;
        this.objective = objective;
        set = new WorkingSet(model, objective);
        method = new ActiveSetMethod(set, objective);
    }

    public long Work => loadingWork + method.Work;

    public double CostRounding => Tolerances.CostRounding * objective.Scale;

    public bool IsFeasible { get; private set; }

    /// <summary>
    /// The objective with the model's cap in its formula; null where the cap is no point of a frontier.
    /// </summary>
    public static MomentObjective? WithCap(Model model, MomentObjective objective)
    {
        if (model.RiskCaps is not [{ Risk.Slopes: null } cap] || !CappedCost.Suits(objective.Formula))
        {
            return null;
        }

        var sharesMatrix = objective.Formula.IsLinear || ReferenceEquals(cap.Risk.Matrix, objective.Covariance);
        var formula = new CappedCost(objective.Formula, cap.MostSquared);
        var capped = new MomentObjective<CappedCost>(cap.Risk.Matrix, objective.Means, formula)
        {
            Offset = objective.Offset,
            Penalty = objective.Penalty,
        };
        return sharesMatrix ? capped : null;
    }

    public Portfolio? Solve(ReadOnlySpan<Variable> variables, double toBeat = double.PositiveInfinity)
    {
        set.Load(variables);
        loadingWork += 2L * set.Count * set.Count;
        metBudget = BudgetFit.Restore(set);
        IsFeasible = false;
        if (!metBudget)
        {
            return null;
        }

        method.Begin(mayLeap: true);
        method.Run();
        var variance = Variance();
        var isOverCap = variance > objective.Formula.MostVariance * (1 + Tolerances.SolvedBreach);
        IsFeasible = method.Infeasibility == 0 && !isOverCap;
        if (!IsFeasible)
        {
            return null;
        }

        // An active row is taken for met, which rounding on a singular face can make untrue.
        var cost = objective.Formula.Of(variance, objective.GainOf(set.Assets, set.Weights));
        var portfolio = Portfolio.WithoutDust(set.Assets, set.Weights, cost);
        return model.IsMetBy(portfolio.Assets, portfolio.Weights) ? portfolio : null;
    }

    public Portfolio Point() => Portfolio.WithoutDust(set.Assets, set.Weights, 0);

    public Lagrangian Lagrangian() => new MomentLagrangian(model, objective, metBudget ? Duals() : DualsOfBudget());

    private double Variance() => Math.Max(Vectors.Dot(set.Gradient, set.Weights), 0);

    private MomentDuals Duals()
    {
        var duals = method.Duals.Snapshot();
        var isOverCap = !IsFeasible && duals is { RiskWeight: > 0, GainWeight: 0 };

        // The variance lies above its tangent, so the plane then measures half the excess over the cap.
        var most = objective.Formula.MostVariance.GetValueOrDefault();
        var constant = isOverCap ? -(Variance() + most) / 2 : 0;
        var provesNothing = !IsFeasible && duals.GainWeight != 0;
        return duals with { Constant = provesNothing ? double.NegativeInfinity : constant };
    }

    private MomentDuals DualsOfBudget()
    {
        var rows = new double[model.Rows.Length];
        rows[Model.BudgetRow] = Math.Sign(BudgetFit.Missing(set));
        return new MomentDuals(Point(), RiskWeight: 0, GainWeight: 0, rows, Negligible: Tolerances.Dust);
    }
}
