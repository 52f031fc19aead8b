using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>The exact solver of a convex measure under plain bounds.</summary>
internal sealed class ScenarioRelaxation : IRelaxation
{
    private readonly Model model;
    private readonly ScenarioObjective objective;
    private readonly WeightSolver solver;
    private readonly ColumnGeneration columns;

    public ScenarioRelaxation(Model model, ScenarioObjective objective)
    {
        this.model = model;
        this.objective = objective;
        solver = new WeightSolver(model, objective);
        columns = new ColumnGeneration(model, solver);
    }

    public long Work => columns.Work;

    public CovarianceMatrix Covariance => model.Market.Covariance;

    public Relaxed SolveSet(ReadOnlySpan<int> set, Portfolio? start)
    {
        Array.Clear(columns.Floors);
        Array.Clear(columns.Caps);
        Hold(set);
        return columns.Solve([.. solver.Variables(set, start)]);
    }

    public Relaxed Relax(ReadOnlySpan<int> held, ReadOnlySpan<int> barred, Portfolio? start)
    {
        Array.Clear(columns.Floors);
        model.Bounds.Caps.CopyTo(columns.Caps, 0);
        Hold(held);
        foreach (var asset in barred)
        {
            columns.Caps[asset] = 0;
        }

        var likely = start?.Assets ?? model.HeldAssets().Union(Enumerable.Range(0, model.Bounds.MinAssets));
        var variables = solver.Variables([.. held, .. likely.Except([.. held, .. barred])], start);
        var relaxed = columns.Solve([.. variables.Select(one => one with { Floor = columns.Floors[one.Asset] })]);
        return IsUnbounded(relaxed.Portfolio)
            ? WithSafestUnbounded(relaxed, held, barred)
            : relaxed with { Entrant = CheapestEntrant(relaxed.Portfolio, [.. held]) };
    }

    public Lagrangian? Lagrangian() => solver.IsFeasible ? solver.Lagrangian() : null;

    private void Hold(ReadOnlySpan<int> assets)
    {
        foreach (var asset in assets)
        {
            columns.Floors[asset] = model.Bounds.BuyIns[asset];
            columns.Caps[asset] = model.Bounds.Caps[asset];
        }
    }

    private bool IsUnbounded(Portfolio? portfolio) => portfolio is not null && objective.IsUnbounded(portfolio.Cost);

    // Of all the portfolios with an unbounded ratio, the one whose worst period is best is clear of rounding.
    private Relaxed WithSafestUnbounded(Relaxed relaxed, ReadOnlySpan<int> held, ReadOnlySpan<int> barred)
    {
        var worstLoss = new ScenarioObjective(new ConditionalValueAtRisk(objective.Measure.Table, 1));
        var worstPeriod = new ScenarioRelaxation(model.With(worstLoss), worstLoss);
        if (worstPeriod.Relax(held, barred, relaxed.Portfolio).Portfolio is not { } safest)
        {
            return relaxed;
        }

        var chosen = solver.Evaluate(safest.Assets, safest.Weights);
        return IsUnbounded(chosen) ? relaxed with { Portfolio = chosen } : relaxed;
    }

    /// <summary>Null unless the portfolio has too few holdings.</summary>
    private int? CheapestEntrant(Portfolio? portfolio, int[] held)
    {
        if (portfolio is null || portfolio.Assets.Length >= model.Bounds.MinAssets)
        {
            return null;
        }

        var outside = Enumerable.Range(0, model.Count).Where(columns.IsOpen).Except([.. held, .. portfolio.Assets]);
        return outside.OrderBy(asset => columns.EntryCosts[asset]).Cast<int?>().FirstOrDefault();
    }
}
