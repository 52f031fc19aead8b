using ActorPortfolio.Modeling;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Runs;

/// <summary>An answer before it is checked and turned into a result.</summary>
/// <param name="Best">The portfolio.</param>
/// <param name="Bound">The proven lower bound on the cost, or −∞.</param>
/// <param name="Progress">The work that it took.</param>
internal sealed record Solution(Portfolio Best, double Bound, TeamProgress Progress)
{
    /// <summary>Whether the bound is within some share of the cost.</summary>
    public bool IsWithin(double share) => Best.Cost - Bound <= share * Math.Abs(Best.Cost);
}
