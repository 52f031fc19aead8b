using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>The weights of a measure of period returns, checked and costed.</summary>
internal sealed class WeightSolver(Model model, ScenarioObjective objective) : IWeightSolver
{
    // A second solve from the first one's answer clears whatever rounding has built up in the edges.
    private const int Attempts = 2;

    private readonly IRiskGauge gauge = objective.Measure.CreateGauge();
    private readonly double[] returns = new double[objective.Measure.Table.Periods];
    private readonly RiskSolver method = MethodFor(model, objective.Measure);
    private Subproblem subproblem = Subproblem.Empty;

    public long Work => method.Work;

    public double CostRounding => objective.Measure.Negligible / 10;

    public bool IsFeasible => method.IsFeasible;

    /// <summary>The assets of a set, all held. Newcomers share what the others leave of a nearby portfolio.</summary>
    public Variable[] Variables(ReadOnlySpan<int> set, Portfolio? near)
    {
        var bounds = model.Bounds;
        var variables = new Variable[set.Length];
        var kept = 0.0;
        var newcomers = 0;
        for (var i = 0; i < set.Length; i++)
        {
            var weight = near?.WeightOf(set[i]) ?? 0;
            variables[i] = new Variable(set[i], bounds.BuyIns[set[i]], bounds.Caps[set[i]], weight);
            kept += weight;
            newcomers += weight == 0 ? 1 : 0;
        }

        var share = newcomers > 0 ? Math.Max(bounds.SmallestBuyIn, (bounds.Budget - kept) / newcomers) : 0;
        var scale = kept > 0 ? (bounds.Budget - (share * newcomers)) / kept : 0;

        // Scaling by a hair would only take weights off their limits.
        if (Math.Abs(scale - 1) < Tolerances.Dust)
        {
            scale = 1;
        }

        foreach (ref var variable in variables.AsSpan())
        {
            variable = variable with { Weight = variable.Weight > 0 ? variable.Weight * scale : share };
        }

        Array.Sort(variables, (first, second) => first.Asset - second.Asset);
        return variables;
    }

    public Portfolio? Solve(ReadOnlySpan<Variable> variables, double toBeat = double.PositiveInfinity)
    {
        (subproblem, var start) = Subproblem.Of(model, variables);
        if (objective.Penalty?.Trades is { } trades)
        {
            var turnover = Vectors.Dot(subproblem.Purchases, start) + trades.Offset;
            var unreached = 1 + model.Bounds.MostGross + Math.Abs(trades.Offset);
            subproblem = subproblem.WithTurnover(objective.Measure.Table.TurnoverColumn, trades, unreached);
            start = [.. start, turnover];
        }

        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            if (!method.Solve(subproblem, start, toBeat))
            {
                return null;
            }

            var (assets, weights, _) = Point();
            if (model.IsMetBy(assets, weights))
            {
                return Evaluate(assets, weights);
            }

            start = method.Weights.ToArray();
        }

        return null;
    }

    public Portfolio Point()
    {
        var (assets, weights) = subproblem.Holdings(method.Weights, model.Bounds);
        return new Portfolio(assets, weights, 0);
    }

    public Portfolio Evaluate(int[] assets, double[] weights)
    {
        var excess = objective.Combine(assets, weights, returns);
        return new Portfolio(assets, weights, objective.Measure.CostOf(gauge.Risk(returns), excess));
    }

    /// <summary>Of the last solve.</summary>
    public ScenarioLagrangian Lagrangian() => new(model, objective, method.Duals());

    Lagrangian IWeightSolver.Lagrangian() => Lagrangian();

    public void Forget() => method.Forget();

    public bool Shake(int holdings, ref Rng random)
    {
        if (objective.IsConvex || method is not QuantileSolver quantile)
        {
            return false;
        }

        quantile.Shake(holdings, ref random);
        return true;
    }

    private static RiskSolver MethodFor(Model model, RiskMeasure measure)
    {
        var hasCaps = model.RiskCaps.Length > 0;
        if (hasCaps && measure is Sortino capped)
        {
            return new CappedSortinoSolver(model, capped);
        }

        RiskSolver method = measure switch
        {
            Sortino sortino => new SortinoSolver(sortino),
            Omega omega => new OmegaSolver(omega),
            ConditionalValueAtRisk tail => new TailSolver(tail.Table, tail.Mass),
            ValueAtRisk quantile => new QuantileSolver(quantile.Table, quantile.Beyond),
            Drawdown => new DrawdownSolver(measure.Table),
            _ => throw new ArgumentException("No method minimises this measure.", nameof(measure)),
        };
        if (hasCaps)
        {
            method.KeepCapsOf(model);
        }

        return method;
    }
}
