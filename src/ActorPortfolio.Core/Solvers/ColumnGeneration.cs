using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers;

/// <summary>
/// The exact solver of a convex objective with each asset in a range: solve a few assets, price the whole market, and
/// admit those that would help. The bound is the Lagrangian of the last duals, so it holds even if the iterations went
/// wrong.
/// </summary>
internal sealed class ColumnGeneration(Model model, IWeightSolver solver)
{
    private const int MostRounds = 1000;
    private const int MostRetries = 2;
    private const int FewestAdmitted = 8;

    private readonly double[] entryCosts = new double[model.Count];
    private long pricingWork;

    /// <summary>Each asset's least weight in the next solve.</summary>
    public double[] Floors { get; } = new double[model.Count];

    public double[] Caps { get; } = new double[model.Count];

    /// <summary>
    /// After a solve, what the first little of each asset costs; infinite where it has no such choice.
    /// </summary>
    public ReadOnlySpan<double> EntryCosts => entryCosts;

    public long Work => solver.Work + pricingWork;

    /// <summary>Whether an asset may be at zero, and may also leave it.</summary>
    public bool IsOpen(int asset) => Floors[asset] <= 0 && Caps[asset] >= 0 && Floors[asset] < Caps[asset];

    /// <param name="variables">To start from: ascending, at least one, and all that cannot be at zero.</param>
    public Relaxed Solve(List<Variable> variables)
    {
        solver.Forget();
        var lowestCost = double.PositiveInfinity;
        var retries = 0;
        for (var round = 0; ; round++)
        {
            var portfolio = solver.Solve([.. variables]);
            if (portfolio is not null && model.Objective.IsUnbounded(portfolio.Cost))
            {
                return new Relaxed(portfolio, portfolio.Cost);
            }

            var lagrangian = solver.Lagrangian();
            var lowest = PriceMarket(lagrangian);
            if (!solver.IsFeasible && lowest > lagrangian.Negligible)
            {
                return Relaxed.Infeasible;
            }

            var bound = portfolio is null ? double.NegativeInfinity : lagrangian.CostBound(lowest, portfolio);
            var admitted = Admissions(variables, lagrangian);
            retries += admitted.Length == 0 ? 1 : 0;
            var isClosed = portfolio?.Cost <= bound + (1e-10 * Math.Abs(bound)) + solver.CostRounding;
            if (isClosed || round == MostRounds || retries > MostRetries)
            {
                return new Relaxed(portfolio, double.IsNaN(bound) ? double.NegativeInfinity : bound);
            }

            if (portfolio is not null)
            {
                // Assets leave only after a gain, so that no two working sets can take turns for ever.
                var gained = portfolio.Cost < lowestCost - (1e-9 * Math.Abs(portfolio.Cost));
                lowestCost = Math.Min(lowestCost, portfolio.Cost);
                variables = variables.ConvertAll(one => one with { Weight = portfolio.WeightOf(one.Asset) });
                if (gained && portfolio.Assets.Length > 0)
                {
                    variables.RemoveAll(one => IsIdle(one, lagrangian));
                }
            }

            variables.AddRange(admitted.Select(asset => new Variable(asset, Floors[asset], Caps[asset], Weight: 0)));
            variables.Sort((first, second) => first.Asset - second.Asset);
        }
    }

    private bool IsIdle(Variable variable, Lagrangian lagrangian) =>
        variable.Weight == 0 && IsOpen(variable.Asset) && entryCosts[variable.Asset] > lagrangian.Negligible;

    /// <summary>Notes each open asset's cost of entry, and gives the least that the Lagrangian can be.</summary>
    private double PriceMarket(Lagrangian lagrangian)
    {
        Turns.Offer();
        var lowest = lagrangian.Constant;
        for (var asset = 0; asset < entryCosts.Length; asset++)
        {
            entryCosts[asset] = double.PositiveInfinity;
            var floor = Floors[asset];
            var cap = Caps[asset];
            if (floor == 0 && cap == 0)
            {
                continue;
            }

            var slope = lagrangian.SlopeOf(asset);
            lowest += lagrangian.LeastTerm(asset, slope, floor, cap);
            if (IsOpen(asset))
            {
                var buying = cap > 0 ? lagrangian.Rows.SlopeAbove(asset, slope, 0) : double.PositiveInfinity;
                var selling = floor < 0 ? -lagrangian.Rows.SlopeBelow(asset, slope, 0) : double.PositiveInfinity;
                entryCosts[asset] = Math.Min(buying, selling);
                pricingWork += lagrangian.WorkPerAsset;
            }
        }

        return lowest;
    }

    private int[] Admissions(List<Variable> variables, Lagrangian lagrangian)
    {
        double[] scores = [.. entryCosts];
        foreach (var variable in variables)
        {
            scores[variable.Asset] = double.PositiveInfinity;
        }

        var admitted = new int[Math.Max(FewestAdmitted, variables.Count / 2)];
        var count = Ranking.Smallest(scores, -lagrangian.Negligible / 100, admitted);
        return admitted[..count];
    }
}
