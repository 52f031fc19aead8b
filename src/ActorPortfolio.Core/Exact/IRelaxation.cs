using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Exact;

/// <summary>
/// Solves a problem exactly once the choice of holdings is relaxed or settled. Every other limit holds in each answer.
/// An answer depends on the arguments alone, never on earlier calls.
/// </summary>
internal interface IRelaxation
{
    /// <summary>The arithmetic done so far, in units of about one multiply-add. Budgets count this rather than time.</summary>
    long Work { get; }

    /// <summary>The best portfolio when the counts are ignored, and the floor binds only the assets that must be held.</summary>
    /// <param name="held">The assets that must be held.</param>
    /// <param name="barred">The assets that must not be.</param>
    /// <param name="start">A nearby portfolio to start from; it need not be feasible.</param>
    Relaxed Relax(ReadOnlySpan<int> held, ReadOnlySpan<int> barred, Candidate? start);

    /// <summary>The best portfolio of just these assets, each between the floor and the cap.</summary>
    Relaxed SolveSet(ReadOnlySpan<int> set, Candidate? start);
}

/// <param name="Portfolio">The solution, or null where the limits cannot be met.</param>
/// <param name="Bound">A proven lower bound on the cost: +∞ for an infeasible problem, −∞ where nothing is proved.</param>
/// <param name="Entrant">With too few holdings, the open asset that is cheapest to add; −1 where unknown.</param>
internal readonly record struct Relaxed(Candidate? Portfolio, double Bound, int Entrant = -1)
{
    public static Relaxed Infeasible => new(null, double.PositiveInfinity);
}
