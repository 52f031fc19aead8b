using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers;

/// <summary>Finds the best weights of a few assets, each within a range. It serves one thread.</summary>
internal interface IWeightSolver
{
    /// <summary>The arithmetic done so far, in multiply-adds or so.</summary>
    long Work { get; }

    /// <summary>A difference in cost below this is rounding.</summary>
    double CostRounding { get; }

    /// <summary>Whether the last solve found that its assets can meet the limits.</summary>
    bool IsFeasible { get; }

    /// <param name="variables">At least one, ascending by asset.</param>
    /// <param name="toBeat">If even the best would cost more than this, any answer or none will do.</param>
    /// <returns>Null if these assets cannot meet the limits.</returns>
    Portfolio? Solve(ReadOnlySpan<Variable> variables, double toBeat = double.PositiveInfinity);

    /// <summary>
    /// Where the last solve ended; without an answer, the weights nearest to the limits. It has no cost.
    /// </summary>
    Portfolio Point();

    /// <summary>Of the last solve.</summary>
    Lagrangian Lagrangian();

    /// <summary>Drops what earlier solves left to speed up later ones, so that no answer depends on them.</summary>
    void Forget()
    {
    }

    /// <summary>Where one set has many local minima, makes the next solve look for another.</summary>
    /// <returns>False where it has only one.</returns>
    bool Shake(int holdings, ref Rng random) => false;
}
