using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;

namespace ActorPortfolio.Runs;

/// <summary>Moves along a model's frontier by a floor on return, which every engine honours.</summary>
internal static class ReturnFloors
{
    // As a share of the spread of returns. It is above what the engines take for rounding in a row.
    private const double ClimbTolerance = 1e-10;

    public static double ReturnOf(this Model model, Portfolio portfolio) =>
        Vectors.SparseDot(model.Market.Means, portfolio.Assets, portfolio.Weights);

    /// <summary>What steps in return are measured against: from the worst asset's to the best one's.</summary>
    public static double ReturnSpread(this Model model)
    {
        // Among nearly equal returns, a step must still stand clear of rounding.
        var means = model.Market.Means;
        return Math.Max(means.Max() - means.Min(), Vectors.LargestSize(means) / 10);
    }

    /// <summary>A return that no portfolio exceeds.</summary>
    public static double ReturnCeiling(this Model model) =>
        model.Bounds.MostGross * Vectors.LargestSize(model.Market.Means);

    /// <summary>The model with this floor in place of any that it has.</summary>
    public static Model WithFloor(this Model model, double floor)
    {
        var row = Row.Scaled(RowKind.Return, "--min-return", model.Market.Means, floor, double.PositiveInfinity);
        return model.WithLimits([row, .. model.Limits.Where(limit => limit.Kind != RowKind.Return)]);
    }

    /// <summary>
    /// The highest return within a cap on a convex risk. Under holding limits it keeps the assets of the start, so the
    /// least risk is a convex function of the floor, and the secant method finds where it meets the cap.
    /// </summary>
    /// <param name="model">The risk and the limits.</param>
    /// <param name="start">A portfolio within the cap.</param>
    /// <param name="overCap">How far a cost is above the cap; at most zero within it.</param>
    /// <param name="cancellation">Ends the climb where it is.</param>
    public static Portfolio Climb(
        this Model model, Portfolio start, Func<double, double> overCap, CancellationToken cancellation)
    {
        var best = start;
        var tolerance = ClimbTolerance * model.ReturnSpread();
        var bracket = new Bracket(model.ReturnOf(start), overCap(start.Cost), model.ReturnCeiling());
        while (bracket.Width > tolerance && !cancellation.IsCancellationRequested)
        {
            var floor = bracket.Next(margin: tolerance / 2);
            var solver = Relaxations.For(model.WithFloor(floor));
            var relaxed = model.Bounds.IsConvex ? solver.Relax([], [], best) : solver.SolveSet(start.Assets, best);
            if (relaxed.Portfolio is not { } solved)
            {
                bracket.Narrow(floor, double.PositiveInfinity);
                continue;
            }

            // The climb ends at the very edge of the cap, so it goes by the cost that the result will show.
            var found = model.Objective.Evaluate(solved.Assets, solved.Weights);
            var over = overCap(found.Cost);
            bracket.Narrow(floor, over);
            best = over <= 0 ? found : best;
        }

        return best;
    }
}
