using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// The exact solver of a convex measure, by column generation: solve a few assets, price the whole market, and admit
/// those that would help. The bound is the Lagrangian of the last duals, so it holds even if the iterations went wrong.
/// </summary>
internal sealed class ScenarioRelaxation(Model model, RiskMeasure measure) : IRelaxation
{
    private const int MostRounds = 1000;
    private const int MostRetries = 2;
    private const int FewestAdmitted = 8;

    private readonly WeightSolver solver = new(model, measure);
    private readonly double[] entryCosts = new double[model.Count];
    private readonly bool[] isOpen = new bool[model.Count];
    private long pricingWork;

    public long Work => solver.Method.Work + pricingWork;

    public Relaxed SolveSet(ReadOnlySpan<int> set, Portfolio? start)
    {
        Array.Clear(isOpen);
        return Solve(set, [.. solver.Variables(set, start)]);
    }

    public Relaxed Relax(ReadOnlySpan<int> held, ReadOnlySpan<int> barred, Portfolio? start)
    {
        Array.Fill(isOpen, true);
        foreach (var asset in (ReadOnlySpan<int>)[.. held, .. barred])
        {
            isOpen[asset] = false;
        }

        var likely = start?.Assets ?? model.HeldAssets().Union(Enumerable.Range(0, model.Bounds.MinAssets));
        var variables = solver.Variables([.. held, .. likely.Where(asset => isOpen[asset])], start);
        var relaxed = Solve(held, [.. variables.Select(WithoutFloorIfOpen)]);
        return IsUnbounded(relaxed.Portfolio) ? WithSafestUnbounded(relaxed, held, barred) : relaxed;
    }

    private Variable WithoutFloorIfOpen(Variable variable) =>
        isOpen[variable.Asset] ? variable with { Floor = 0 } : variable;

    private bool IsUnbounded(Portfolio? portfolio) =>
        measure is RatioMeasure && portfolio is { Cost: RatioMeasure.UnboundedCost };

    // Of all the portfolios with an unbounded ratio, the one whose worst period is best is clear of rounding.
    private Relaxed WithSafestUnbounded(Relaxed relaxed, ReadOnlySpan<int> held, ReadOnlySpan<int> barred)
    {
        var worstPeriod = new ScenarioRelaxation(model, new ConditionalValueAtRisk(measure.Table, 1));
        if (worstPeriod.Relax(held, barred, relaxed.Portfolio).Portfolio is not { } safest)
        {
            return relaxed;
        }

        var chosen = solver.Evaluate(safest.Assets, safest.Weights);
        return IsUnbounded(chosen) ? relaxed with { Portfolio = chosen } : relaxed;
    }

    private Relaxed Solve(ReadOnlySpan<int> held, List<Variable> variables)
    {
        solver.Method.Forget();
        var lowestCost = double.PositiveInfinity;
        var retries = 0;
        for (var round = 0; ; round++)
        {
            var portfolio = solver.Solve([.. variables]);
            if (IsUnbounded(portfolio))
            {
                return new Relaxed(portfolio, RatioMeasure.UnboundedCost);
            }

            var lagrangian = solver.Lagrangian();
            var lowest = PriceMarket(lagrangian, held);
            if (!solver.Method.IsFeasible && lowest > measure.Negligible)
            {
                return Relaxed.Infeasible;
            }

            var bound = BoundOf(portfolio, lagrangian, lowest);
            var admitted = Admissions(variables);
            retries += admitted.Length == 0 ? 1 : 0;
            var isClosed = portfolio?.Cost <= bound + (1e-10 * Math.Abs(bound)) + (measure.Negligible / 10);
            if (isClosed || round == MostRounds || retries > MostRetries)
            {
                return new Relaxed(portfolio, bound, CheapestEntrant(portfolio));
            }

            if (portfolio is not null)
            {
                // Assets leave only after a gain, so that no two working sets can take turns for ever.
                var gained = portfolio.Cost < lowestCost - (1e-9 * Math.Abs(portfolio.Cost));
                lowestCost = Math.Min(lowestCost, portfolio.Cost);
                variables = variables.ConvertAll(one => one with { Weight = portfolio.WeightOf(one.Asset) });
                if (gained)
                {
                    variables.RemoveAll(IsIdle);
                }
            }

            variables.AddRange(admitted.Select(asset => new Variable(asset, Floor: 0, Weight: 0)));
            variables.Sort((first, second) => first.Asset - second.Asset);
        }
    }

    private bool IsIdle(Variable variable) =>
        variable.Weight == 0 && isOpen[variable.Asset] && entryCosts[variable.Asset] > measure.Negligible;

    private double BoundOf(Portfolio? portfolio, Lagrangian lagrangian, double lowest)
    {
        if (portfolio is null)
        {
            return double.NegativeInfinity;
        }

        return measure.CostBound(lowest, lagrangian.Ratio, measure.ExcessOf(portfolio.Assets, portfolio.Weights));
    }

    /// <summary>Notes each open asset's cost of entry, and gives the least that the Lagrangian can be.</summary>
    private double PriceMarket(Lagrangian lagrangian, ReadOnlySpan<int> held)
    {
        var lowest = lagrangian.Constant;
        foreach (var asset in held)
        {
            lowest += lagrangian.LeastTerm(asset, lagrangian.SlopeOf(asset), model.Bounds.BuyIns[asset]);
        }

        for (var asset = 0; asset < entryCosts.Length; asset++)
        {
            entryCosts[asset] = double.PositiveInfinity;
            if (isOpen[asset])
            {
                var slope = lagrangian.SlopeOf(asset);
                entryCosts[asset] = lagrangian.Rows.Entry(asset, slope);
                lowest += lagrangian.LeastTerm(asset, slope, 0);
                pricingWork += measure.Table.Periods;
            }
        }

        return lowest;
    }

    private int[] Admissions(List<Variable> variables)
    {
        double[] scores = [.. entryCosts];
        foreach (var variable in variables)
        {
            scores[variable.Asset] = double.PositiveInfinity;
        }

        var admitted = new int[Math.Max(FewestAdmitted, variables.Count / 2)];
        var count = Ranking.Smallest(scores, -measure.Negligible / 100, admitted);
        return admitted[..count];
    }

    /// <summary>Null unless the portfolio has too few holdings.</summary>
    private int? CheapestEntrant(Portfolio? portfolio)
    {
        if (portfolio is null || portfolio.Assets.Length >= model.Bounds.MinAssets)
        {
            return null;
        }

        var outside = Enumerable.Range(0, model.Count).Where(asset => isOpen[asset] && portfolio.WeightOf(asset) == 0);
        return outside.OrderBy(asset => entryCosts[asset]).Cast<int?>().FirstOrDefault();
    }
}
