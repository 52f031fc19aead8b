using System.Runtime.CompilerServices;
using ActorPortfolio.Modeling;

namespace ActorPortfolio.Search.Tabu;

/// <summary>
/// Brings a tableau to the best weights of its holdings by pivoting on whichever condition it breaks most. That takes
/// a pivot or two after a swap. It can fail at a degenerate corner, which only ends a walk.
/// </summary>
internal sealed class PrincipalPivoting(Model model, Tableau tableau, double typicalVariance)
{
    private const double Tolerance = 1e-9;

    /// <summary>Frees the weights that are between their limits, imposes the budget, and settles the rest.</summary>
    public bool TryBegin()
    {
        for (var column = tableau.FirstHolding; column < tableau.FirstCandidate; column++)
        {
            var weight = tableau.Level(column);
            var isInside = weight > tableau[column].Floor && weight < tableau[column].Cap;
            if (isInside && !tableau.TryPivot(column, 0))
            {
                return false;
            }
        }

        return tableau.TryPivot(Model.BudgetRow, model.Bounds.Budget) && TrySettle();
    }

    /// <returns>Whether the weights now meet every limit and cannot be bettered.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySettle()
    {
        for (var round = 0; round < 2 * tableau.FirstCandidate; round++)
        {
            var worst = new Violation(Column: 0, Tolerance, Target: 0);
            for (var column = Model.BudgetRow + 1; column < tableau.FirstCandidate; column++)
            {
                var violation = column < tableau.FirstHolding ? OfRow(column) : OfHolding(column);
                if (violation.Size > worst.Size)
                {
                    worst = violation;
                }
            }

            if (worst.Size <= Tolerance)
            {
                return true;
            }

            if (!tableau.TryPivot(worst.Column, worst.Target))
            {
                return false;
            }
        }

        return false;
    }

    /// <summary>An active row must have a dual of the right sign, and any other must be met.</summary>
    private Violation OfRow(int column)
    {
        var row = model.Rows[column];
        var total = tableau.Slope(column);
        if (!tableau.IsBasic(column))
        {
            var nearest = Math.Clamp(total, row.Least, row.Most);
            return new Violation(column, Math.Abs(nearest - total), nearest);
        }

        var dual = tableau.Level(column) / typicalVariance;
        var gainFromRising = total < row.Most ? dual : 0;
        var gainFromFalling = total > row.Least ? -dual : 0;
        return new Violation(column, Math.Max(gainFromRising, gainFromFalling), Target: 0);
    }

    /// <summary>A free weight must be within its limits, and a fixed one must gain nothing from moving.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Violation OfHolding(int column)
    {
        ref readonly var holding = ref tableau[column];
        var weight = tableau.Level(column);
        if (tableau.IsBasic(column))
        {
            var nearest = holding.Clamp(weight);
            return new Violation(column, Math.Abs(nearest - weight), nearest);
        }

        var slope = tableau.Slope(column) / typicalVariance;
        var gainFromRising = weight < holding.Cap ? -slope : 0;
        var gainFromFalling = weight > holding.Floor ? slope : 0;
        return new Violation(column, Math.Max(gainFromRising, gainFromFalling), Target: 0);
    }

    /// <param name="Column">Whose condition is broken.</param>
    /// <param name="Size">By how much, as a weight.</param>
    /// <param name="Target">What its free side must be fixed at.</param>
    private readonly record struct Violation(int Column, double Size, double Target);
}
