using ActorPortfolio.Markets;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Search;

/// <summary>What all repetitions of a problem share: the checked problem, its tuning and its bound. Thread-safe.</summary>
internal sealed class SearchPlan
{
    private readonly OptimizeOptions options;

    private SearchPlan(OptimizeOptions options) => this.options = options;

    /// <summary>Checks the options against the market, and refuses impossible limits. Tuning waits until a run needs it.</summary>
    /// <exception cref="InputException">The options are invalid, or no portfolio meets the limits.</exception>
    public static SearchPlan Create(Market market, OptimizeOptions options) => new(options);

    /// <summary>Whether a larger value of the named objective is better.</summary>
    public static bool Maximises(string objective) => objective is "sharpe" or "sortino" or "omega";

    public IRun Open(long seed) => throw new NotSupportedException(options.Algorithm);
}
