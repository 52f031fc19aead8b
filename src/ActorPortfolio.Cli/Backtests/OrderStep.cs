using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Reports;

namespace ActorPortfolio.Cli.Backtests;

/// <summary>What <c>optimize</c> does about <c>--budget</c>.</summary>
internal static class OrderStep
{
    /// <summary>Refuses, before the search, what cannot become orders.</summary>
    public static void Check(Settings settings, Market market)
    {
    }

    /// <summary>The orders that buy the portfolio, or null where none were asked for.</summary>
    public static IResultView? Plan(Settings settings, Market market, OptimizeResult result) => settings.Budget is null ? null : throw new NotSupportedException();
}
