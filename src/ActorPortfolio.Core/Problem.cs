using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Objectives;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio;

/// <summary>What a search works on. Assets are numbered within <paramref name="Market"/>.</summary>
/// <param name="Market">The assets that may be held: the user's market after the MARR screen.</param>
/// <param name="Limits">The limits on them.</param>
/// <param name="Objective">What to minimise.</param>
/// <param name="Anchor">A feasible portfolio, for searches to start from or fall back on.</param>
internal sealed record Problem(Market Market, PortfolioLimits Limits, Objective Objective, Candidate Anchor)
{
    public int Count => Market.Count;

    /// <exception cref="InputException">The options do not suit the market, or no portfolio meets the limits.</exception>
    public static Problem Create(Market market, OptimizeOptions options)
    {
        var definition = ObjectiveTable.Find(options.Objective);
        var universe = options.MarrScreen ? MarrScreen.Apply(market, options.Marr) : market;
        var limits = LimitsResolver.Resolve(market, universe, options);
        var objective = definition.Create(universe, options);
        var marr = definition.NeedsExcessReturn ? options.Marr : (double?)null;
        Candidate? anchor = null;
        if (objective.RatioMeans(universe) is { } means)
        {
            // --min-return is about the market's means, so the two floors on return are checked one after the other.
            var found = FeasibleStart.Find(new Market([.. universe.Assets], means, universe.Covariance, universe.Summary), limits.WithoutMinimumReturn(), marr);
            anchor = limits.MeetsLinkedLimits(found.Assets, found.Weights) ? found : FeasibleStart.Find(universe, limits, null);
        }

        anchor ??= FeasibleStart.Find(universe, limits, marr);
        return new Problem(universe, limits, objective, objective.Evaluate(anchor.Assets, anchor.Weights));
    }
}
