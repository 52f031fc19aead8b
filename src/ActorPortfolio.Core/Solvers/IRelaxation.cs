using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;

namespace ActorPortfolio.Solvers;

/// <summary>
/// Solves a model exactly once the choice of holdings is relaxed or settled. Every row holds in each answer.
/// An answer depends on the arguments alone, never on earlier calls.
/// </summary>
internal interface IRelaxation
{
    /// <summary>The arithmetic done so far, in multiply-adds or so. Budgets count this rather than time.</summary>
    long Work { get; }

    /// <summary>The matrix that best says which assets can stand in for each other.</summary>
    CovarianceMatrix Covariance { get; }

    /// <summary>The best portfolio when the counts are ignored, and buy-ins bind only what must be held.</summary>
    /// <param name="held">The assets that must be held.</param>
    /// <param name="barred">The assets that must not be.</param>
    /// <param name="start">A nearby portfolio to start from; it need not be feasible.</param>
    Relaxed Relax(ReadOnlySpan<int> held, ReadOnlySpan<int> barred, Portfolio? start);

    /// <summary>The best portfolio of just these assets, each between its buy-in and its cap.</summary>
    Relaxed SolveSet(ReadOnlySpan<int> set, Portfolio? start);

    /// <summary>Of the last solve; null where that found no portfolio.</summary>
    Lagrangian? Lagrangian();
}

/// <param name="Portfolio">The solution, or null where none was found.</param>
/// <param name="Bound">A proven lower bound on the cost: +∞ for an infeasible problem, −∞ without proof.</param>
/// <param name="Entrant">With too few holdings, the open asset that is cheapest to add.</param>
internal readonly record struct Relaxed(Portfolio? Portfolio, double Bound, int? Entrant = null)
{
    public static Relaxed Infeasible => new(null, double.PositiveInfinity);

    /// <summary>The solver gave up, with neither a portfolio nor a proof that there is none.</summary>
    public static Relaxed Unknown => new(null, double.NegativeInfinity);
}
