using ActorPortfolio.Modeling;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>
/// Solves and splits the parts of a problem. A part is the stances that are still open to each asset.
/// </summary>
internal interface IBranching
{
    /// <inheritdoc cref="IRelaxation.Work"/>
    long Work { get; }

    static IBranching For(IRelaxation solver, Bounds bounds) =>
        solver is StanceRelaxation ofStances ? new StanceBranching(ofStances) : new HoldingBranching(solver, bounds);

    /// <summary>The whole problem, in a new array.</summary>
    Stance[] AllOpen();

    /// <summary>Narrows a part to what its counts imply.</summary>
    /// <returns>False where they cannot be met.</returns>
    bool Propagate(Stance[] open);

    /// <summary>Whether a wider part's answer is also this one's.</summary>
    bool StillHolds(Relaxed relaxed, Stance[] open);

    Relaxed Solve(Stance[] open, Portfolio? start);

    /// <summary>An asset to split a part on, and the stances of the first half; null where it has no choice.</summary>
    (int Asset, Stance First)? Choose(Relaxed relaxed, Stance[] open);
}
