using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;

namespace ActorPortfolio.Solvers;

/// <summary>The exact solver of a model with stances: each asset may take any weight between those left open.</summary>
internal sealed class StanceRelaxation(Model model, StanceRules rules, IWeightSolver solver) : IRelaxation
{
    // Beyond this a start with every asset would factorise more than a few rounds of pricing leave out.
    private const int MostOpening = 1024;

    private readonly ColumnGeneration columns = new(model, solver);

    public StanceRules Rules => rules;

    public long Work => columns.Work;

    public CovarianceMatrix Covariance => model.Market.Covariance;

    /// <param name="open">For each asset, the allowed stances that it may take; at least one.</param>
    /// <param name="start">A nearby portfolio to start from; it need not be feasible.</param>
    public Relaxed Relax(ReadOnlySpan<Stance> open, Portfolio? start)
    {
        var weights = start is null ? model.Held : Dense(start);
        var opening = start is null && HoldsNearlyAll() ? MostOpening : 0;
        List<Variable> variables = [];
        for (var asset = 0; asset < open.Length; asset++)
        {
            var (floor, cap) = rules.RangeOf(asset, open[asset]);
            columns.Floors[asset] = floor;
            columns.Caps[asset] = cap;
            var weight = Math.Clamp(weights[asset], floor, cap);
            if (weight != 0 || (floor < 0 && variables.Count < opening))
            {
                variables.Add(new Variable(asset, floor, cap, weight));
            }
        }

        if (variables is [])
        {
            variables.Add(new Variable(0, columns.Floors[0], columns.Caps[0], Weight: 0));
        }

        return columns.Solve(variables);
    }

    public Relaxed Relax(ReadOnlySpan<int> held, ReadOnlySpan<int> barred, Portfolio? start)
    {
        Stance[] open = [.. rules.Allowed];
        foreach (var asset in held)
        {
            open[asset] &= ~Stance.Out;
        }

        foreach (var asset in barred)
        {
            open[asset] &= Stance.Out;
        }

        return open.Contains(Stance.None) ? Relaxed.Infeasible : Relax(open, start);
    }

    /// <summary>
    /// Each asset of the set keeps its stance in the start. A newcomer is long, unless it has no buy-in.
    /// </summary>
    public Relaxed SolveSet(ReadOnlySpan<int> set, Portfolio? start)
    {
        var stances = rules.Of(new Portfolio([], [], 0));
        foreach (var asset in set)
        {
            var weight = start?.WeightOf(asset) ?? 0;
            stances[asset] = rules.Widened(asset, weight == 0 ? Stance.Long : rules.Of(asset, weight));
        }

        var isAllowed = stances.Zip(rules.Allowed).All(pair => (pair.First & ~pair.Second) == Stance.None);
        var relaxed = isAllowed ? Relax(stances, start) : Relaxed.Infeasible;
        return relaxed.Portfolio is { } found && !rules.Allows(found) ? Relaxed.Unknown : relaxed;
    }

    public Lagrangian? Lagrangian() => solver.IsFeasible ? solver.Lagrangian() : null;

    /// <summary>With shorts and no price on size or trades, nothing holds a weight at zero.</summary>
    private bool HoldsNearlyAll() => model.Objective is MomentObjective && !model.HasKinks;

    private double[] Dense(Portfolio portfolio)
    {
        var weights = new double[model.Count];
        foreach (var (asset, weight) in portfolio.Assets.Zip(portfolio.Weights))
        {
            weights[asset] = weight;
        }

        return weights;
    }
}
