using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// The memetic algorithm's local search. An answer depends on the arguments alone, never on earlier calls.
/// </summary>
internal interface ISetDescent
{
    /// <summary>The portfolios evaluated so far.</summary>
    long Evaluations { get; }

    /// <summary>Solves the weights of a set, then adds, drops and swaps assets while that pays.</summary>
    /// <param name="set">Ascending, and of an allowed size. It may be unable to meet the other limits.</param>
    /// <param name="near">The feasible portfolio that the set came from: a warm start, and the cost to beat.</param>
    /// <param name="tabu">Assets to keep out for a while, so that the descent does not just walk back.</param>
    /// <param name="random">The generator.</param>
    /// <returns>A feasible portfolio, or null if none was found from this set.</returns>
    Portfolio? Descend(int[] set, Portfolio near, ReadOnlySpan<int> tabu, ref Rng random);
}
