using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>Makes a working set's weights meet the budget, which the active-set method starts from.</summary>
internal static class BudgetFit
{
    /// <summary>Weights on a breakpoint stay there if the others have room.</summary>
    /// <returns>False where the floors and caps do not allow the budget.</returns>
    public static bool Restore(WorkingSet set)
    {
        SpreadMissingWeight(set, interiorOnly: true);
        SpreadMissingWeight(set, interiorOnly: false);
        return Math.Abs(Missing(set)) <= 10 * Tolerances.Dust;
    }

    public static double Missing(WorkingSet set) => set.Model.Bounds.Budget - set.Total(Model.BudgetRow);

    /// <summary>Gives each variable the same share of its room.</summary>
    private static void SpreadMissingWeight(WorkingSet set, bool interiorOnly)
    {
        var missing = Missing(set);
        if (Math.Abs(missing) <= 1e-15)
        {
            return;
        }

        var weights = set.Weights;
        var room = 0.0;
        for (var variable = 0; variable < weights.Length; variable++)
        {
            room += Room(set, variable, missing > 0, interiorOnly);
        }

        var share = Math.Abs(missing) < Math.Abs(room) ? missing / room : 1;
        for (var variable = 0; variable < weights.Length; variable++)
        {
            var moved = weights[variable] + (share * Room(set, variable, missing > 0, interiorOnly));
            weights[variable] = Math.Clamp(moved, set.Floors[variable], set.Caps[variable]);
        }
    }

    private static double Room(WorkingSet set, int variable, bool upwards, bool interiorOnly)
    {
        if (interiorOnly && set.IsAtBreakpoint(variable))
        {
            return 0;
        }

        var end = upwards ? set.Caps[variable] : set.Floors[variable];
        return end - set.Weights[variable];
    }
}
