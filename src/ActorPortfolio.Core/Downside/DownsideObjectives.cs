using ActorPortfolio.Downside.Measures;
using ActorPortfolio.Markets;
using ActorPortfolio.Objectives;

namespace ActorPortfolio.Downside;

/// <summary>The objectives that need the history of returns.</summary>
internal static class DownsideObjectives
{
    public static ObjectiveDefinition[] All =>
    [
        Define("sortino", (table, market, options) => new Sortino(table, market, options.Marr), isRatio: true),
        Define("omega", (table, market, options) => new Omega(table, options.Marr / market.Summary.PeriodsPerYear), isRatio: true),
        Define("cvar", (table, _, options) => ConditionalValueAtRisk.At(table, options.Confidence)),
        Define("var", (table, _, options) => new ValueAtRisk(table, options.Confidence)),
        Define("drawdown", (table, _, _) => new Drawdown(table)),
    ];

    private static ObjectiveDefinition Define(string name, Func<ReturnTable, Market, OptimizeOptions, RiskMeasure> measure, bool isRatio = false) =>
        new(name, (market, options) => new DownsideObjective(measure(HistoryOf(market, name), market, options)), Maximises: isRatio, NeedsExcessReturn: isRatio);

    private static ReturnTable HistoryOf(Market market, string objective) =>
        market.Returns is { } returns ? new ReturnTable(returns, market.Count)
        : throw new InputException(market.Summary.Periods == 0
            ? $"--objective {objective} needs a history of returns, and this data holds only means and covariances. Give a file of prices or returns, or use --objective sharpe or variance."
            : $"--objective {objective} needs every asset's return in every period, and --missing pairwise keeps the gaps. Use another --missing.");
}
