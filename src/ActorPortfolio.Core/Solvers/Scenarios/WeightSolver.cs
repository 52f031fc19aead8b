using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>Solves the weights of a few assets, and checks and costs the answer. It serves one thread.</summary>
internal sealed class WeightSolver(Model model, RiskMeasure measure)
{
    // A second solve from the first one's answer clears whatever rounding has built up in the edges.
    private const int Attempts = 2;

    private readonly IRiskGauge gauge = measure.CreateGauge();
    private readonly double[] returns = new double[measure.Table.Periods];

    public RiskSolver Method { get; } = MethodFor(measure);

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
            variables[i] = new Variable(set[i], bounds.BuyIns[set[i]], weight);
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

    /// <param name="variables">Ascending by asset.</param>
    /// <param name="toBeat">The answer need not be the best if even that would cost more than this.</param>
    /// <returns>Null if these assets cannot meet the limits.</returns>
    public Portfolio? Solve(ReadOnlySpan<Variable> variables, double toBeat = double.PositiveInfinity)
    {
        var (subproblem, start) = Subproblem.Of(model, variables);
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            if (!Method.Solve(subproblem, start, toBeat))
            {
                return null;
            }

            var (assets, weights) = subproblem.Holdings(Method.Weights, model.Bounds);
            if (model.MeetsRows(assets, weights, Tolerances.SolvedBreach))
            {
                return Evaluate(assets, weights);
            }

            start = Method.Weights.ToArray();
        }

        return null;
    }

    public Portfolio Evaluate(int[] assets, double[] weights)
    {
        measure.Table.Combine(assets, weights, returns);
        return new Portfolio(assets, weights, measure.CostOf(gauge.Risk(returns), measure.ExcessOf(assets, weights)));
    }

    /// <summary>Of the last solve.</summary>
    public Lagrangian Lagrangian() => new(model, measure, Method.Duals());

    private static RiskSolver MethodFor(RiskMeasure measure) => measure switch
    {
        Sortino sortino => new SortinoSolver(sortino),
        Omega omega => new OmegaSolver(omega),
        ConditionalValueAtRisk tail => new TailSolver(tail.Table, tail.Mass),
        ValueAtRisk quantile => new QuantileSolver(quantile.Table, quantile.Beyond),
        Drawdown => new DrawdownSolver(measure.Table),
        _ => throw new ArgumentException("No method minimises this measure.", nameof(measure)),
    };
}
